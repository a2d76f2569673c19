package ptrlang

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
	"github.com/ptrlang/ptrgc/ptrlang/internal/vm"
)

// A Func is a Go function that a program calls, in one step, with "x = name a b". It returns a
// number, a live address, or a value from [Call.NewObject]. It may read its machine, but gets
// [ErrBusy] if it runs the machine, or sets a variable or memSize.
//
// If a Func returns an error, the run fails at that line, with the error in [Error.FuncErr]. If it
// panics, so does the run. The run also fails if the result does not fit in memory. In each case
// the Func's stores stay in effect, and resuming the run calls the Func again, so a Func can make
// a program wait by returning an error. A Func that must not be repeated calls [Call.Reserve]
// first.
type Func func(ctx context.Context, c *Call) (Value, error)

// A Call is one call of a [Func], and is valid until the Func returns. Every address that the Func
// is given, reads, or uses without an error is valid for as long: its object stays alive even if
// the Func overwrites the last reference to it.
type Call struct {
	A, B Value // the operands

	m       *Machine // nil once the call is over
	objects []*newObject
}

// Len is like [Machine.Len], but also accepts an address from [Call.NewObject].
func (c *Call) Len(addr Value) (int, error) {
	if c.made(addr) {
		return len(addr.fresh.cells), nil
	}
	return c.machine().Len(addr)
}

// Load is like [Machine.Load], but also accepts an address from [Call.NewObject].
func (c *Call) Load(addr Value, k int) (Value, error) {
	if !c.made(addr) {
		return c.machine().Load(addr, k)
	}
	if k < 0 || k >= len(addr.fresh.cells) {
		return Value{}, c.m.noSuchCell(addr, k)
	}
	return addr.fresh.cells[k], nil
}

// Cells is like [Machine.Cells], but also accepts an address from [Call.NewObject].
func (c *Call) Cells(addr Value) ([]Value, error) {
	if c.made(addr) {
		return slices.Clone(addr.fresh.cells), nil
	}
	return c.machine().Cells(addr)
}

// Store puts v, a number or a live address, in the cell k cells from addr. The value v may come
// from [Call.NewObject] only if addr does too.
func (c *Call) Store(addr Value, k int, v Value) error {
	if c.made(addr) {
		return c.storeInNew(addr, k, v)
	}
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

func (c *Call) storeInNew(addr Value, k int, v Value) error {
	if k < 0 || k >= len(addr.fresh.cells) {
		return c.m.noSuchCell(addr, k)
	}
	if v.word.IsAddress() && !c.made(v) {
		if _, err := c.m.address(v); err != nil {
			return err
		}
	}
	addr.fresh.cells[k] = v
	return nil
}

// NewObject returns a stand-in for the address of a new object that holds the given
// values. The stand-in can be the function's result, or a cell of another new object, and
// it works with the methods of c. An object that is in the heap already cannot hold it.
//
// When the function returns, the new objects that are reachable from its result are allocated: all
// of them, or none. They count against memSize just as if the statement had been an alloc: in "x =
// f a b", they may use the cells of objects that were reachable only from x.
func (c *Call) NewObject(cells ...Value) Value {
	word := vm.NewAddress(len(c.objects))
	o := &newObject{cells: slices.Clone(cells), index: unlisted}
	if c.m != nil {
		o.call = c
		c.objects = append(c.objects, o)
		for _, v := range cells {
			if v.word.IsAddress() && c.m.isLive(v) {
				c.m.vm.KeepInCall(v.word)
			}
		}
	}
	return Value{word: word, fresh: o}
}

// Reserve returns nil if new objects of that many cells in all will fit as the result.
// A function calls it before it does what cannot be undone, such as taking a message off a
// queue. If the function returns Reserve's error, the run is out of memory just as if the
// objects had been refused, and can go on after [Machine.SetMemSize].
//
// In "x = f a b", Reserve assumes that the objects reachable only from x are about to be garbage,
// unless an object from [Call.NewObject] refers to them. If the result is to hold the old value of
// x, pass that value to NewObject before calling Reserve. Big numbers have a limit of their own,
// [Config.MaxNumberBytes], which Reserve does not check.
func (c *Call) Reserve(cells int) error {
	if c.m == nil {
		return new(Machine).hostErrorf(ErrStale, "the call is over")
	}
	f := c.m.vm.Reserve(cells, c.heldByNewObjects)
	if f == nil {
		return nil
	}
	e := faultError(f, syntax.Pos{})
	e.givenTo, e.fromReserve = c, true
	return e
}

// UseFuel adds to the fuel that the call costs: see [Machine.Fuel]. A function should declare 20
// for the call itself, and a unit for every few nanoseconds of its work, computed from its
// operands and not from a clock.
//
// The function is not interrupted, and the fuel stays used even if it then fails. A negative
// amount counts as 0, and so does any amount once the call is over.
func (c *Call) UseFuel(fuel int64) {
	if c.m != nil {
		c.m.vm.UseFuel(fuel)
	}
}

// heldByNewObjects yields the live addresses in the cells of the new objects.
func (c *Call) heldByNewObjects(yield func(gc.Value) bool) {
	for _, o := range c.objects {
		for _, v := range o.cells {
			if v.word.IsAddress() && c.m.isLive(v) && !yield(v.word) {
				return
			}
		}
	}
}

// made reports whether c.NewObject returned v. It reports false if c is nil.
func (c *Call) made(v Value) bool { return c != nil && v.fresh != nil && v.fresh.call == c }

// end invalidates c, and the addresses that c.NewObject has returned.
func (c *Call) end() {
	for _, o := range c.objects {
		*o = newObject{}
	}
	c.m, c.objects = nil, nil
}

// machine returns the calling machine. Once the call is over it returns a zero Machine, for which
// every address is stale.
func (c *Call) machine() *Machine {
	if c.m == nil {
		return new(Machine)
	}
	return c.m
}

// bind returns a vm.Func for each function name that p was compiled with, in order. It fails if p
// calls a function that funcs lacks.
func (m *Machine) bind(p *compile.Program, funcs map[string]Func) ([]vm.Func, error) {
	file := p.File
	if len(file.Options.Funcs) == 0 {
		return nil, nil
	}
	m.call = new(Call)
	m.config.Funcs = make(map[string]Func) // the host may change its own map
	bound := make([]vm.Func, len(file.Options.Funcs))
	for i, name := range file.Options.Funcs {
		if f := funcs[name]; f != nil {
			m.config.Funcs[name] = f
			bound[i] = func(ctx context.Context, a, b gc.Value) (vm.Input, vm.Objects, error) {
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

func (m *Machine) invoke(ctx context.Context, f Func, a, b gc.Value) (vm.Input, vm.Objects, error) {
	c := m.call
	c.m = m
	defer c.end()
	m.exportTo(&c.A, a)
	m.exportTo(&c.B, b)

	v, err := f(ctx, c)
	if err != nil {
		return vm.Input{}, nil, err
	}
	if c.made(v) {
		objects, err := (&converter{m: m, call: c}).objects(v.fresh)
		return vm.Input{}, objects, err
	}
	result, err := m.input(v)
	return result, nil, err
}
