package vm

import (
	"iter"
	"math/big"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// Names returns the name of each register. The caller must not change them.
func (m *Machine) Names() []string { return m.names }

// Register returns the value in a register.
func (m *Machine) Register(r int32) gc.Value { return m.regs[r] }

// Variables yields the variables that have come into being.
func (m *Machine) Variables() iter.Seq2[string, gc.Value] {
	return func(yield func(string, gc.Value) bool) {
		for r, name := range m.names {
			if m.defined[r] && !yield(name, m.regs[r]) {
				return
			}
		}
	}
}

// Get returns a variable, and whether it has come into being.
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

// An Input is a value from the host: Big if that is not nil, and otherwise
// Value, which is an integer or a live address.
type Input struct {
	Value gc.Value
	Big   *big.Int
}

// Set assigns to a variable.
func (m *Machine) Set(name string, in Input) *Fault {
	return m.assign(name, func(r int32) *Fault { return m.setInput(&m.regs[r], in) })
}

// SetCells assigns a new object to a variable, as alloc would. Cells with the same
// Big share one number.
func (m *Machine) SetCells(name string, cells []Input) *Fault {
	return m.assign(name, func(r int32) *Fault {
		// Root every address before anything is allocated.
		m.temps = make([]gc.Value, len(cells))
		for i, in := range cells {
			m.temps[i] = in.Value
		}
		made := make(map[*big.Int]gc.Value)
		for i, in := range cells {
			if in.Big == nil {
				continue
			}
			if _, ok := made[in.Big]; !ok {
				if f := m.setNumber(&m.temps[i], in.Big); f != nil {
					return f
				}
				made[in.Big] = m.temps[i]
			}
			m.temps[i] = made[in.Big]
		}
		if err := m.Heap.AllocInto(&m.regs[r], len(cells), gc.Value{}); err != nil {
			return m.allocFault(err, gc.Int(len(cells)), r)
		}
		for i, v := range m.temps {
			if err := m.Heap.Store(m.regs[r], i, v); err != nil {
				return heapFault(err)
			}
		}
		return nil
	})
}

func (m *Machine) setInput(root *gc.Value, in Input) *Fault {
	if in.Big != nil {
		return m.setNumber(root, in.Big)
	}
	*root = in.Value
	return nil
}

// assign has write fill the named variable's register.
func (m *Machine) assign(name string, write func(r int32) *Fault) *Fault {
	if !syntax.IsName(name) {
		return faultf(syntax.ErrSyntax, syntax.Whole, "got %q, want a name: a letter, then letters, digits and underscores", syntax.Shorten(name))
	}
	return m.exclusively(func() *Fault {
		m.loop.forget() // it may have taken the variable for a constant, and it points into regs
		r, ok := m.lookup(name)
		if !ok {
			if m.extra == nil {
				m.extra = make(map[string]int32)
			}
			r = int32(len(m.regs))
			m.extra[name] = r
			m.names, m.regs, m.defined = append(m.names, name), append(m.regs, gc.Value{}), append(m.defined, false)
		}
		f := write(r)
		if f == nil {
			m.defined[r] = true
		} else if !ok {
			delete(m.extra, name)
			m.names, m.regs, m.defined = m.names[:r], m.regs[:r], m.defined[:r]
		}
		return f
	})
}
