package ptrlang

import (
	"fmt"
	"slices"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/bignum"
	"github.com/ptrlang/ptrgc/ptrlang/internal/vm"
)

// Names returns every variable that the program mentions, in order of first
// mention, and then any others that the host has set.
func (m *Machine) Names() []string { return slices.Clone(m.readable().Names()) }

// Vars returns a snapshot of the variables that have come into being. It holds
// [ErrorVar] if the last run failed, but not if that was merely stopped.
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

// Get returns a variable, and whether it has come into being.
func (m *Machine) Get(name string) (Value, bool) {
	v, ok := m.readable().Get(name)
	return m.export(v), ok
}

// Set assigns a number, or one of this machine's addresses, to a variable,
// before a run or between two. On an error the variable keeps its value.
// To give a finished program new inputs, call [Machine.Reset] first.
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

// SetCells is [Machine.Set] with the address of a new object that holds the
// given values. The object counts against memSize like one from alloc. Its big
// numbers have to fit beside those that the variable's old value holds.
func (m *Machine) SetCells(name string, cells []Value) error {
	if m.vm == nil {
		return errZeroMachine
	}
	inputs, err := m.inputs(cells)
	if err != nil {
		return err
	}
	return m.hostError(m.vm.SetCells(name, inputs))
}

// Len returns the number of cells in the object that addr points into.
//
// An address works for as long as its object lives, across any number of runs.
// Once that has been collected, and on any other machine, it gives [ErrStale].
func (m *Machine) Len(addr Value) (int, error) {
	v, err := m.address(addr)
	if err != nil {
		return 0, err
	}
	return m.vm.Heap.Len(v)
}

// Load returns the value k cells from addr, as get does.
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
		return v, m.hostErrorf(ErrBounds, "there is no cell at %d from %v", k, addr)
	}
	return v, nil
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

// address checks that addr is a live address of m's.
func (m *Machine) address(addr Value) (gc.Value, error) {
	if !addr.word.IsAddress() {
		return gc.Value{}, m.hostErrorf(ErrType, "got a number, want an address")
	}
	if v, _ := m.readable().Heap.Strong(addr.object); v != addr.word {
		return gc.Value{}, m.hostErrorf(ErrStale, "%v has been collected, or is from another machine", addr)
	}
	return addr.word, nil
}

func (m *Machine) input(v Value) (in vm.Input, err error) {
	if in = (vm.Input{Small: v.word, Big: v.big.Number()}); v.word.IsAddress() {
		_, err = m.address(v)
	}
	return in, err
}

// inputs converts the cells of an object. Equal numbers become one.
func (m *Machine) inputs(cells []Value) ([]vm.Input, error) {
	inputs := make([]vm.Input, len(cells))
	bigs := make(map[bignum.Key]vm.Input)
	for i, v := range cells {
		in, converted := bigs[v.big]
		if !converted {
			var err error
			if in, err = m.input(v); err != nil {
				return nil, fmt.Errorf("cell %d: %w", i, err)
			}
		}
		if inputs[i] = in; in.Big != nil {
			bigs[v.big] = in
		}
	}
	return inputs, nil
}

func (m *Machine) export(v gc.Value) (out Value) {
	m.exportTo(&out, v)
	return out
}

// exportTo works in place, since a Value is large enough that copying it is slow.
func (m *Machine) exportTo(out *Value, v gc.Value) {
	*out = Value{word: v}
	switch {
	case v.IsHost():
		*out = Value{big: m.vm.Big(v).Key()}
	case v.IsAddress() && !m.detached:
		out.object = m.vm.Heap.Weak(v)
	}
}
