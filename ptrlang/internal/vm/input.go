package vm

import (
	"errors"
	"math"
	"math/big"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/bignum"
)

// This file puts the host's values in the heap. Each assignment is all or nothing, and succeeds if
// and only if the data reachable after it is within the limits.

// An Input is a value from the host: Big if that is not nil, and otherwise Small, which
// is an integer, a live address, or what [NewAddress] gave.
type Input struct {
	Small gc.Value
	Big   *bignum.Number
}

// Objects are the cells of some objects that are yet to be allocated. All are reachable from the
// first. Equal big numbers among the cells are the same pointer.
type Objects [][]Input

// NewAddress returns a placeholder for the address of Objects[i]. The placeholder has id 0, which
// no real object has.
func NewAddress(i int) gc.Value { return gc.Address(0, i+1) }

// newIndex is the inverse of NewAddress.
func newIndex(v gc.Value) (i int, isNew bool) {
	return v.Offset() - 1, v.IsAddress() && v.ID() == 0
}

// setInput stores the value of in, which must not be from NewAddress, in *root.
func (m *Machine) setInput(root *gc.Value, in Input) *Fault {
	if in.Big == nil {
		*root = in.Small
		return nil
	}
	m.UseFuel(sharingPrice(&in.Big.Int))
	if handle, ok := m.shared.find(m, in.Big); ok {
		*root = handle
		return nil
	}
	if f := m.setBig(root, in.Big); f != nil {
		return f
	}
	m.shared.add(m, in.Big, *root)
	return nil
}

// setObjects allocates the objects, and puts the address of the first in register r. It may modify
// the elements of objects.
func (m *Machine) setObjects(r int32, objects Objects) *Fault {
	defer m.kept.clear()
	need, f := m.measure(objects)
	if f != nil {
		return f
	}

	if len(objects) == 1 && need.numberBytes == 0 { // one allocation is all or nothing anyway
		if err := m.Heap.AllocInto(&m.regs[r], need.cells, gc.Value{}); err != nil {
			return m.refusal(err, need, r)
		}
		return m.fill(objects, m.regs[r:r+1])
	}

	if err := m.internals.MakeRoom(&m.regs[r], need.cells, need.numberBytes); err != nil {
		return m.refusal(err, need, r)
	}
	m.shared.grow(m, need.numbers)
	return m.uninterrupted(func() *Fault { return m.build(r, objects) })
}

// A need is the room that some new objects take.
type need struct {
	cells       int
	numbers     int
	numberBytes int64
}

// measure returns the room that the objects need. It adds to m.kept the existing objects and big
// numbers that they refer to, and replaces each such number in objects with its handle.
func (m *Machine) measure(objects Objects) (total need, f *Fault) {
	counted := make(map[*bignum.Number]bool)
	for _, cells := range objects {
		total.cells += min(len(cells), math.MaxInt-total.cells)
		for i, in := range cells {
			if in.Big == nil {
				if _, isNew := newIndex(in.Small); in.Small.IsAddress() && !isNew {
					m.kept.add(m.Heap, in.Small)
				}
				continue
			}

			switch handle, isKnown := m.shared.find(m, in.Big); {
			case isKnown:
				cells[i] = Input{Small: handle}
				m.kept.add(m.Heap, handle)
			case in.Big.BitLen() > m.config.MaxNumberBits:
				return total, m.tooManyBits(in.Big.BitLen())
			case !counted[in.Big]:
				counted[in.Big] = true
				total.numbers++
				total.numberBytes += int64(numberBytes(in.Big))
			}
		}
	}
	return total, nil
}

// refusal explains why the heap has no room for new objects in register r.
func (m *Machine) refusal(err error, n need, r int32) *Fault {
	if errors.Is(err, gc.ErrOutOfMemory) || errors.Is(err, gc.ErrHostLimit) {
		s := m.shortage(big.NewInt(int64(n.cells)), r, m.kept.all)
		if n.cells > m.cellLimit()-s.Reachable {
			return s.fault()
		}
		return m.tooManyNumberBytes()
	}
	return m.heapFault(err)
}

// build allocates and fills the objects, and puts the address of the first in register r. The
// caller must have made room for them all.
func (m *Machine) build(r int32, objects Objects) *Fault {
	addresses := make([]gc.Value, len(objects))
	for i, cells := range objects {
		if err := m.Heap.AllocInto(&addresses[i], len(cells), gc.Value{}); err != nil {
			return m.heapFault(err)
		}
		m.kept.add(m.Heap, addresses[i])
	}
	m.regs[r] = addresses[0]
	return m.fill(objects, addresses)
}

// fill stores the cells of objects, which have been allocated at the given addresses.
func (m *Machine) fill(objects Objects, addresses []gc.Value) *Fault {
	for i, cells := range objects {
		for k, in := range cells {
			var v gc.Value
			if index, isNew := newIndex(in.Small); isNew {
				v = addresses[index]
			} else if f := m.setInput(&v, in); f != nil {
				return f
			}
			if err := m.Heap.Store(addresses[i], k, v); err != nil {
				return m.heapFault(err)
			}
		}
	}
	return nil
}

// uninterrupted runs f, which must not be left half done. While f runs, MaxWorkPerCell is not
// enforced, and a panic in Config.Heap.Record is put off until callHooks.
func (m *Machine) uninterrupted(f func() *Fault) *Fault {
	if m.mustFinish {
		return f()
	}
	m.mustFinish = true
	m.internals.SuspendWorkBound(true)
	defer func() {
		m.mustFinish = false
		m.internals.SuspendWorkBound(false)
	}()
	return f()
}
