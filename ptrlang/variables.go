package ptrlang

import (
	"slices"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/vm"
)

// Names returns every variable that the program mentions, in order of first
// mention, and then any others that the host has set.
func (m *Machine) Names() []string { return slices.Clone(m.readable().Names()) }

// Vars returns a copy of the variables that exist. A variable exists once the host has set it, or
// a statement that reads or writes it has run. The result holds [ErrorVar] if the last run failed,
// but not if a budget or its context stopped it.
func (m *Machine) Vars() Vars {
	vars := make(Vars)
	for name, v := range m.readable().Variables() {
		vars[name] = m.export(v)
	}
	if m.readable().Failed {
		vars[ErrorVar] = Int(m.vm.Next().Line)
	}
	return vars
}

// Get returns a variable, and whether it exists, in the sense of [Machine.Vars].
func (m *Machine) Get(name string) (Value, bool) {
	v, ok := m.readable().Get(name)
	return m.export(v), ok
}

// Set assigns a number, or one of this machine's addresses, to a variable, while the machine is
// not running. On an error the variable keeps its value. To give a finished program new inputs,
// call [Machine.Reset] first.
func (m *Machine) Set(name string, v Value) error {
	if m.vm == nil {
		return errZeroMachine
	}
	in, err := m.input(v)
	if err != nil {
		return err
	}
	return m.hostError(m.vm.Set(name, in))
}

// SetCells allocates an object that holds the given values, and assigns its address to a variable,
// as [Machine.Set] does. The object counts against memSize like one from alloc, so it may use the
// cells that were reachable only from the variable's old value. On an error nothing has been
// allocated.
func (m *Machine) SetCells(name string, cells []Value) error {
	if m.vm == nil {
		return errZeroMachine
	}
	inputs, err := (&converter{m: m}).cells(cells)
	if err != nil {
		return err
	}
	return m.hostError(m.vm.SetCells(name, inputs))
}

// Len returns the number of cells in the object that addr points into.
//
// An address is valid for as long as its object lives, across any number of runs. An address whose
// object has been collected, or one from another machine, gives [ErrStale].
func (m *Machine) Len(addr Value) (int, error) {
	v, err := m.address(addr)
	if err != nil {
		return 0, err
	}
	return m.vm.Heap.Len(v)
}

// Load returns the value k cells from addr, as the language's get operation does.
func (m *Machine) Load(addr Value, k int) (Value, error) {
	cell, err := m.cell(addr, k)
	if err != nil {
		return Value{}, err
	}
	v, _ := m.vm.Heap.TryLoad(cell, 0)
	return m.export(v), nil
}

// cell returns the address of the cell k cells from addr.
func (m *Machine) cell(addr Value, k int) (gc.Value, error) {
	v, err := m.address(addr)
	if err != nil {
		return v, err
	}
	v, ok := m.vm.Heap.Add(v, k)
	if !ok {
		return v, m.noSuchCell(addr, k)
	}
	return v, nil
}

func (m *Machine) noSuchCell(addr Value, k int) error {
	return m.hostErrorf(ErrBounds, "there is no cell at %d from %v", k, addr)
}

// Cells returns all the cells of the object that addr points into, from its
// first. It does not follow addresses, so cycles do no harm.
func (m *Machine) Cells(addr Value) ([]Value, error) {
	v, err := m.address(addr)
	if err != nil {
		return nil, err
	}
	view := m.vm.Heap.View(v)
	cells := make([]Value, len(view))
	for i, cell := range view {
		cells[i] = m.export(cell)
	}
	return cells, nil
}

// address checks that addr points to a live object of m, and returns it as a gc.Value. If a Func
// is running, the object is kept alive until the Func returns.
func (m *Machine) address(addr Value) (gc.Value, error) {
	switch {
	case !addr.word.IsAddress():
		return gc.Value{}, m.hostErrorf(ErrType, "got a number, want an address")
	case addr.fresh != nil:
		return gc.Value{}, m.hostErrorf(ErrStale,
			"got a stand-in from NewObject, which is good only as the result of its own call, "+
				"or in another new object of that call")
	case !m.isLive(addr):
		return gc.Value{}, m.hostErrorf(ErrStale,
			"%v has been collected, or is from another machine", addr)
	}
	m.vm.KeepInCall(addr.word)
	return addr.word, nil
}

func (m *Machine) isLive(addr Value) bool {
	v, _ := m.readable().Heap.Strong(addr.object)
	return v == addr.word
}

func (m *Machine) input(v Value) (in vm.Input, err error) {
	if v.word.IsAddress() {
		_, err = m.address(v)
	}
	return vm.Input{Small: v.word, Big: v.big.Number()}, err
}

func (m *Machine) export(v gc.Value) (out Value) {
	m.exportTo(&out, v)
	return out
}

// exportTo converts v to a Value, and stores it in *out. It does not return the Value, which is
// large enough that copying it is slow.
func (m *Machine) exportTo(out *Value, v gc.Value) {
	*out = Value{word: v}
	switch {
	case v.IsHost():
		*out = Value{big: m.vm.Export(v).Key()}
	case v.IsAddress() && !m.detached:
		out.object = m.vm.Heap.Weak(v)
		m.vm.KeepInCall(v)
	}
}
