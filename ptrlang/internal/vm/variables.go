package vm

import (
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang/internal/fault"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// Names returns the name of each register. The caller must not change them.
func (m *Machine) Names() []string { return m.names }

// Register returns the value in a register.
func (m *Machine) Register(r int32) gc.Value { return m.regs[r] }

// Variables yields the defined variables, in the order of their registers.
func (m *Machine) Variables() iter.Seq2[string, gc.Value] {
	return func(yield func(string, gc.Value) bool) {
		for _, r := range m.definedRegisters() {
			if !yield(m.names[r], m.regs[r]) {
				return
			}
		}
	}
}

// definedRegisters returns the registers of the defined variables, in rising order.
func (m *Machine) definedRegisters() []int32 {
	slices.Sort(m.definedList)
	return m.definedList
}

// define notes that register r has been read or written.
func (m *Machine) define(r int32) {
	if !m.defined[r] {
		m.defined[r] = true
		m.definedList = append(m.definedList, r)
	}
}

// Get returns a variable, and whether it is defined.
func (m *Machine) Get(name string) (gc.Value, bool) {
	if r, ok := m.lookup(name); ok {
		return m.regs[r], m.defined[r]
	}
	return gc.Value{}, false
}

func (m *Machine) lookup(name string) (int32, bool) {
	r, ok := m.Program.File.Index[name]
	if !ok {
		r, ok = m.extra[name]
	}
	return r, ok
}

// Set assigns to a variable.
func (m *Machine) Set(name string, in Input) *Fault {
	return m.assign(name, func(r int32) *Fault { return m.setInput(&m.regs[r], in) })
}

// SetCells assigns a new object to a variable, as alloc would.
func (m *Machine) SetCells(name string, cells []Input) *Fault {
	return m.assign(name, func(r int32) *Fault { return m.setObjects(r, Objects{cells}) })
}

// assign calls write with the named variable's register, which it adds if the program has no such
// variable. If write succeeds, the variable is defined.
func (m *Machine) assign(name string, write func(r int32) *Fault) *Fault {
	if !syntax.IsName(name) {
		return faultf(fault.ErrSyntax, syntax.Whole, "got %q, want a name: a letter, then letters, digits and underscores", text.Shorten(name))
	}
	return m.exclusively(func() *Fault {
		r, ok := m.lookup(name)
		if !ok {
			r = m.addVariable(name)
			defer func() { // deferred, so that it runs if a hook panics
				if !m.defined[r] {
					m.dropVariables(r)
				}
			}()
		}
		if f := write(r); f != nil {
			return f
		}
		m.define(r)
		if int(r) < len(m.Program.File.Names) {
			m.hostChanges(r)
		}
		return nil
	})
}

// addVariable gives a register to a variable that the program lacks.
func (m *Machine) addVariable(name string) int32 {
	if m.extra == nil {
		m.extra = make(map[string]int32)
	}
	if len(m.regs) == cap(m.regs) {
		m.forgetLoop() // the loop's nodes point into regs, which is about to move
	}
	name = strings.Clone(name) // so as not to keep alive a long text that name is part of
	m.extra[name] = int32(len(m.regs))
	m.names = append(m.names, name)
	m.regs = append(m.regs, gc.Value{})
	m.defined = append(m.defined, false)
	return m.extra[name]
}

// dropVariables removes the added variables from register first on. None may be defined.
func (m *Machine) dropVariables(first int32) {
	for _, name := range m.names[first:] {
		delete(m.extra, name)
	}
	clear(m.names[first:])
	m.names = m.names[:first]
	m.regs = m.regs[:first]
	m.defined = m.defined[:first]
}

// clearVariables leaves only the program's variables, and none of them defined.
func (m *Machine) clearVariables() {
	for _, r := range m.definedList {
		m.regs[r] = gc.Value{}
		m.defined[r] = false
	}
	m.definedList = m.definedList[:0]
	m.dropVariables(int32(len(m.Program.File.Names)))
}

// trimVariables releases the memory of variables that the host added, if most have been removed.
func (m *Machine) trimVariables() {
	const few = 64
	if cap(m.regs) <= 2*len(m.regs)+few {
		return
	}
	m.forgetLoop() // the loop's nodes point into regs
	m.names = slices.Clone(m.names)
	m.regs = slices.Clone(m.regs)
	m.defined = slices.Clone(m.defined)
	m.definedList = slices.Clone(m.definedList)
	m.extra = maps.Collect(maps.All(m.extra)) // since a map never shrinks
}
