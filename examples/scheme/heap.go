package main

import (
	"errors"
	"fmt"
	"io"
	"math/big"
	"unicode/utf8"

	"github.com/ptrlang/ptrgc/gc"
)

type options struct {
	cells  int
	steps  int64
	stress bool
	out    io.Writer
}

// A machine holds every value that must outlive an allocation in a register, or in
// temps. A value in a Go variable is safe only as that allocation's own argument.
type machine struct {
	options
	heap *gc.Heap

	expr, env, val, cont gc.Value // see eval.go
	symbols              gc.Value // a weak table
	globals              gc.Value // a list of the symbols that have been defined
	temps                []gc.Value

	openResources int
	x, y          big.Int // scratch
}

func (m *machine) roots(visit func([]gc.Value)) {
	visit([]gc.Value{m.expr, m.env, m.val, m.cont, m.symbols, m.globals})
	visit(m.temps)
}

// keep makes v a root until the result is called, as in "defer m.keep(v)()".
// Handles never change, so the Go variable stays good.
func (m *machine) keep(v gc.Value) (release func()) {
	m.temps = append(m.temps, v)
	return func() { m.temps = m.temps[:len(m.temps)-1] }
}

// A failure unwinds the interpreter, as far as run.
type failure struct{ error }

func failf(format string, args ...any) { panic(failure{fmt.Errorf(format, args...)}) }

func check(err error) {
	if err != nil {
		panic(failure{err})
	}
}

// run runs a script, and closes the resources that it leaves open.
func run(src string, o options) (err error) {
	if !utf8.ValidString(src) {
		return errors.New("the source is not UTF-8; save it as that")
	}
	m := &machine{options: o, globals: gc.Nil()}
	if m.heap, err = gc.New(o.cells, gc.Config{Roots: m.roots, Stress: o.stress}); err != nil {
		return err
	}
	defer m.heap.Close()
	defer m.closeAll()
	defer func() {
		if r := recover(); r != nil {
			f, ok := r.(failure)
			if !ok {
				panic(r)
			}
			err = f.error
		}
	}()
	m.symbols = m.newTable()
	for r := (reader{m, src}); r.more(); {
		m.eval(r.read(0))
	}
	return nil
}

// alloc makes an object. If memory runs out, some of what the heap counts may be the
// machine's to let go of. So a script fails only if its own data does not fit.
func (m *machine) alloc(tag uint8, try func() (gc.Value, error)) gc.Value {
	v, err := try()
	for errors.Is(err, gc.ErrOutOfMemory) && m.finalize()+m.pruneTables() > 0 {
		v, err = try()
	}
	if check(err); tag != tagPair {
		check(m.heap.SetTag(v, tag))
	}
	return v
}

func (m *machine) newObject(tag uint8, cells ...gc.Value) gc.Value {
	return m.alloc(tag, func() (gc.Value, error) { return m.heap.AllocOf(cells...) })
}

func (m *machine) newFilled(tag uint8, n int, init gc.Value) gc.Value {
	return m.alloc(tag, func() (gc.Value, error) { return m.heap.Alloc(n, init) })
}

func (m *machine) newBytes(tag uint8, n int) gc.Value {
	return m.alloc(tag, func() (gc.Value, error) { return m.heap.AllocBytes(n) })
}

func (m *machine) load(addr gc.Value, k int) gc.Value {
	v, ok := m.heap.TryLoad(addr, k)
	if !ok {
		_, err := m.heap.Load(addr, k)
		check(err)
	}
	return v
}

func (m *machine) store(addr gc.Value, k int, v gc.Value) {
	if !m.heap.TryStore(addr, k, v) {
		check(m.heap.Store(addr, k, v))
	}
}

// cell returns the address of a cell that exists.
func (m *machine) cell(addr gc.Value, k int) gc.Value {
	cell, _ := m.heap.Add(addr, k)
	return cell
}

// open returns a resource, which stands for something like a file.
func (m *machine) open(name gc.Value) gc.Value {
	v := m.newObject(tagResource, m.want(name, tagString, "a string"))
	check(m.heap.Finalize(v))
	m.openResources++
	return v
}

// finalize closes the resources that have been found unreachable, and counts them.
// Each is whole, so its name can still be read.
func (m *machine) finalize() (n int) {
	for v, ok := m.heap.NextFinalized(); ok; v, ok = m.heap.NextFinalized() {
		name, _ := m.heap.TryLoad(v, 0)
		fmt.Fprintf(m.out, "closed %s\n", m.heap.Bytes(name))
		m.openResources--
		n++
	}
	return n
}

// closeAll drops every root, so that every resource is found unreachable.
func (m *machine) closeAll() {
	*m = machine{options: m.options, heap: m.heap}
	if m.heap.Collect() == nil {
		m.finalize()
	}
}
