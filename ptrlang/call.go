package ptrlang

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang/internal/vm"
)

// A Func is a function of the host's, which "x = name a b" calls in one step. It
// returns a number, a live address, or what [Call.NewObject] gave it. It may read its
// machine, but gets [ErrBusy] if it runs it or sets a variable.
//
// If it returns an error, the run fails at that line with an error that wraps it. If
// it panics, so does the run. Either way, what it has stored stays, and running again
// calls it again. That is how a program waits for something.
type Func func(ctx context.Context, c *Call) (Value, error)

// A Call is one call of a [Func], and is good until that returns. So is every address
// that the function gets from it.
type Call struct {
	A, B Value // the operands

	m       *Machine // nil once the call is over
	objects [][]Value
	made    int // stand-ins, by earlier calls
}

// Len is [Machine.Len].
func (c *Call) Len(addr Value) (int, error) { return c.machine().Len(addr) }

// Load is [Machine.Load].
func (c *Call) Load(addr Value, k int) (Value, error) { return c.machine().Load(addr, k) }

// Cells is [Machine.Cells].
func (c *Call) Cells(addr Value) ([]Value, error) { return c.machine().Cells(addr) }

// Store puts a number or a live address in the cell k cells from addr.
func (c *Call) Store(addr Value, k int, v Value) error {
	m := c.machine()
	cell, err := m.cell(addr, k)
	if err != nil {
		return err
	}
	in, err := m.input(v)
	if err != nil {
		return err
	}
	return m.hostError(m.vm.StoreInCall(cell, in))
}

// NewObject returns a stand-in for the address of a new object that holds the given
// values. It is good only as the function's result. The object is made then, and
// counts against memSize just as if the statement had been an alloc. Its big numbers
// have to fit beside those that the target's old value holds.
func (c *Call) NewObject(cells ...Value) Value {
	c.objects = append(c.objects, slices.Clone(cells))
	return Value{word: gc.Address(0, c.made+len(c.objects))}
}

// machine returns one for which every address is stale, if the call is over.
func (c *Call) machine() *Machine {
	if c.m == nil {
		return new(Machine)
	}
	return c.m
}

// bind returns the functions for each of p's names, in order.
func (m *Machine) bind(p *Program, funcs map[string]Func) ([]vm.Func, error) {
	file := p.code.File
	if len(file.Options.Funcs) == 0 {
		return nil, nil
	}
	m.call = new(Call)
	bound := make([]vm.Func, len(file.Options.Funcs))
	for i, name := range file.Options.Funcs {
		if f := funcs[name]; f != nil {
			bound[i] = func(ctx context.Context, a, b gc.Value) (vm.Input, []vm.Input, error) {
				return m.invoke(ctx, f, a, b)
			}
		} else if file.Calls[i] {
			hint := ""
			if near := text.Nearest(name, slices.Sorted(maps.Keys(funcs))); near != "" && near != name {
				hint = fmt.Sprintf("; is %q meant to be it?", near)
			}
			return nil, fmt.Errorf("%w: the program calls %q, which Config.Funcs lacks%s", ErrConfig, text.Shorten(name), hint)
		}
	}
	return bound, nil
}

func (m *Machine) invoke(ctx context.Context, f Func, a, b gc.Value) (result vm.Input, object []vm.Input, err error) {
	c := m.call
	c.m = m
	m.exportTo(&c.A, a)
	m.exportTo(&c.B, b)
	defer func() { c.m, c.objects, c.made = nil, nil, (c.made+len(c.objects))%gc.MaxCells }()
	v, err := f(ctx, c)
	if err != nil {
		return result, nil, err
	}
	if id, i, isAddress := v.Address(); isAddress && id == 0 && c.made < i && i <= c.made+len(c.objects) {
		object, err = m.inputs(c.objects[i-1-c.made])
	} else {
		result, err = m.input(v)
	}
	return result, object, err
}
