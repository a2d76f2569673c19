package vm

import (
	"errors"
	"maps"
	"slices"

	"github.com/ptrlang/ptrgc/gc"
)

// Clone returns a machine in m's state, under another Config. It only reads m. The clone builds
// its own fast loop and native code, since those of m point into m's registers.
func (m *Machine) Clone(config Config) (*Machine, *Fault) {
	c := &Machine{
		Program:     m.Program,
		Steps:       m.Steps,
		NativeSteps: m.NativeSteps,
		Failed:      m.Failed,
		regs:        slices.Clone(m.regs),
		pc:          m.pc,
		fuel:        fuelMeter{used: m.Fuel()},
		defined:     slices.Clone(m.defined),
		definedList: slices.Clone(m.definedList),
		names:       slices.Clip(m.Program.File.Names),
		extra:       maps.Clone(m.extra),
		shared:      sharedNumbers{slices.Clone(m.shared.slots), m.shared.used},
		config:      config,
	}
	c.names = append(c.names, m.names[len(c.names):]...)

	f := c.cloneHeap(m)
	if f == nil && config.MaxNumberBits < m.config.MaxNumberBits {
		f = c.checkNumberBits()
	}
	if f != nil {
		return nil, f
	}
	return c, nil
}

// cloneHeap gives m a copy of the original's heap, under m's own limits.
func (m *Machine) cloneHeap(original *Machine) *Fault {
	want, config := m.config, m.heapConfig()
	var h *gc.Heap
	var err error
	if original.Heap.Stats().ObjectsAllocated == 0 && want.MemSize != original.MemSize() {
		// A new heap will do for an empty one, and needs no collection to lower its limit.
		h, err = gc.New(want.MemSize, config)
	} else {
		h, err = original.Heap.Clone(config)
	}

	mustCollect := errors.Is(err, gc.ErrHostLimit) // the excess may be garbage
	if mustCollect {
		config.MaxHostBytes = original.config.Heap.MaxHostBytes
		h, err = original.Heap.Clone(config)
	}
	if errors.Is(err, gc.ErrBusy) {
		return Busy
	}
	if err != nil {
		return m.heapFault(err)
	}
	m.setHeap(h)

	// Setting the limits may collect. The hooks are turned off meanwhile, since the host does not
	// have the clone yet.
	if mustCollect || h.Limit() != m.cellLimit() {
		m.config.MemSize = original.MemSize()
		m.config.Heap.Record = func(gc.Collection) bool { return false }
		m.config.Heap.OnCollect = func(gc.Collection) {}
		f := m.SetLimits(want.MemSize, want.Heap.MaxHostBytes)
		m.config = want
		return f
	}
	return nil
}

// checkNumberBits fails if a reachable number is longer than Config.MaxNumberBits.
func (m *Machine) checkNumberBits() *Fault {
	for id := range m.reachableIDs() {
		n := m.numberWithID(int32(id))
		if n != nil && n.BitLen() > m.config.MaxNumberBits {
			return m.tooManyBits(n.BitLen())
		}
	}
	return nil
}
