package ptrlang

import (
	"fmt"
	"slices"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
	"github.com/ptrlang/ptrgc/ptrlang/internal/vm"
)

// Names returns every variable that the program mentions, in order of first
// mention, and then any others that the host has set.
func (m *Machine) Names() []string { return slices.Clone(m.vm.Names()) }

// Vars returns a snapshot of the variables that have come into being. It holds
// [ErrorVar] if the last run failed, but not if that was merely stopped.
func (m *Machine) Vars() Vars {
	vars, e := make(Vars), exporter{m: m}
	for name, v := range m.vm.Variables() {
		vars[name] = e.export(v)
	}
	if m.errorLine != 0 {
		vars[ErrorVar] = Int(m.errorLine)
	}
	return vars
}

// Get returns a variable, and whether it has come into being.
func (m *Machine) Get(name string) (Value, bool) {
	v, ok := m.vm.Get(name)
	return m.export(v), ok
}

// Set assigns a number, or one of this machine's addresses, to a variable,
// before a run or between two. On an error the variable keeps its value.
func (m *Machine) Set(name string, v Value) error {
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
	inputs := make([]vm.Input, len(cells))
	bigs := make(map[Value]vm.Input)
	for i, v := range cells {
		in, converted := bigs[v]
		if !converted {
			var err error
			if in, err = m.input(v); err != nil {
				return fmt.Errorf("cell %d: %w", i, err)
			}
		}
		if inputs[i] = in; in.Big != nil {
			bigs[v] = in
		}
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
	v, err := m.address(addr)
	if err != nil {
		return Value{}, err
	}
	cell, ok := m.vm.Heap.TryLoad(v, k)
	if !ok {
		return Value{}, newError(ErrBounds, syntax.Pos{}, fmt.Sprintf("there is no cell at %d from %v", k, addr))
	}
	return m.export(cell), nil
}

// Cells returns all the cells of the object that addr points into, from its
// first. It does not follow addresses, so cycles do no harm.
func (m *Machine) Cells(addr Value) ([]Value, error) {
	v, err := m.address(addr)
	if err != nil {
		return nil, err
	}
	view := m.vm.Heap.View(v)
	cells, e := make([]Value, len(view)), exporter{m: m}
	for i, cell := range view {
		cells[i] = e.export(cell)
	}
	return cells, nil
}

// address checks that addr is a live address of m's.
func (m *Machine) address(addr Value) (gc.Value, error) {
	if !addr.word.IsAddress() {
		return gc.Value{}, newError(ErrType, syntax.Pos{}, "got a number, want an address")
	}
	if v, _ := m.vm.Heap.Strong(addr.object); v != addr.word {
		return gc.Value{}, newError(ErrStale, syntax.Pos{}, addr.String()+" has been collected, or is from another machine")
	}
	return addr.word, nil
}

func (m *Machine) input(v Value) (in vm.Input, err error) {
	switch {
	case v.word.IsAddress():
		in.Value, err = m.address(v)
	case v.magnitude != "":
		in.Big = v.BigInt()
	default:
		in.Value = v.word
	}
	return in, err
}

func (m *Machine) export(v gc.Value) Value {
	switch {
	case v.IsHost():
		return BigInt(m.vm.Big(v))
	case v.IsAddress() && !m.detached:
		return Value{word: v, object: m.vm.Heap.Weak(v)}
	}
	return Value{word: v}
}

// An exporter copies each big number once, however many places share it, so
// that a result is no larger than the memory that the run was allowed.
type exporter struct {
	m    *Machine
	bigs map[gc.Value]Value
}

func (e *exporter) export(v gc.Value) Value {
	if !v.IsHost() {
		return e.m.export(v)
	}
	if e.bigs == nil {
		e.bigs = make(map[gc.Value]Value)
	}
	if _, ok := e.bigs[v]; !ok {
		e.bigs[v] = e.m.export(v)
	}
	return e.bigs[v]
}
