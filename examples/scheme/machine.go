package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"sync/atomic"

	"github.com/ptrlang/ptrgc/gc"
)

//go:embed prelude.scm
var prelude string

type options struct {
	cells  int   // the most that the script may have reachable
	steps  int64 // the most that it may take
	stress bool  // see gc.Config.Stress
	out    io.Writer
}

// A machine runs one script.
type machine struct {
	options
	program
	heap       *gc.Heap
	primitives []primitive
	script     *namespace // the names of the script's globals, once it runs

	// The roots. See eval.go.
	globals *gc.Stack // the value of each global variable
	stack   *gc.Stack // the operands of the running procedure, and Go code's temporaries
	env     gc.Value  // the innermost environment
	frames  gc.Value  // the calls that wait for a result

	pc            int // the index in code of the next instruction
	stepsLeft     int64
	interrupted   atomic.Bool
	openResources int
	hasTables     bool // the script has made a weak table
	isTidyDue     bool // see onCollect

	// For the message, if the script fails.
	pos     position   // of the last call or variable that was reached in the script
	running *primitive // or nil

	// Kept only so that Go need not allocate them each time.
	scratchRoots [2]gc.Value
	scratchSlots []gc.Value
}

func newMachine(o options) (*machine, error) {
	m := &machine{options: o, primitives: allPrimitives(), pos: nowhere}
	config := gc.Config{Roots: m.roots, OnCollect: m.onCollect, Stress: o.stress}
	heap, err := gc.New(gc.MaxCells, config)
	if err != nil {
		return nil, err
	}
	m.heap = heap
	m.globals = heap.NewStack()
	m.stack = heap.NewStack()
	return m, nil
}

// run runs a script until it ends, fails or ctx is done. It then closes the resources that
// are still open. A script's failure is a *scriptError.
func run(ctx context.Context, src string, o options) error {
	m, err := newMachine(o)
	if err != nil {
		return err
	}
	defer m.heap.Close()

	stop := context.AfterFunc(ctx, func() { m.interrupted.Store(true) })
	defer stop()

	err = m.catch(func() {
		builtIns := m.loadPrelude()
		m.stepsLeft = o.steps
		names := newNamespace(builtIns)
		m.hideRedefinedForms(src, names)
		m.runSource(src, names)
	})
	closeErr := m.catch(m.closeAll)
	if err != nil {
		return err
	}
	return closeErr
}

// loadPrelude defines the primitives and the prelude's procedures, and then sets the heap's
// limit. What they hold lives for as long as the script does, so adding it to the limit
// leaves the script exactly m.cells.
func (m *machine) loadPrelude() *namespace {
	names := newNamespace(nil)
	for i, p := range m.primitives {
		m.globals.Set(m.global(names, p.name), immediate(kindPrimitive, i))
	}
	m.stepsLeft = math.MaxInt64
	m.runSource(prelude, names)

	check(m.heap.Collect())
	check(m.heap.SetLimit(m.heap.Stats().UsedCells + min(m.cells, gc.MaxCells)))
	return names
}

// runSource reads, compiles and runs each top-level form in turn.
func (m *machine) runSource(src string, names *namespace) {
	if !names.isPrelude() {
		m.script = names
	}
	r := reader{src: src}
	for r.more() {
		m.eval(m.compile(r.read(), names))
	}
}

// A namespace gives global variables their slots in machine.globals.
//
// The prelude and the script have one each. The script's variables start with the values of
// the prelude's, so it can redefine any of them and the prelude is none the worse. Names that
// start with % are the prelude's alone.
type namespace struct {
	slots    map[string]int
	builtIns *namespace // nil in the prelude's own
}

func newNamespace(builtIns *namespace) *namespace {
	return &namespace{slots: make(map[string]int), builtIns: builtIns}
}

func (n *namespace) isPrelude() bool { return n.builtIns == nil }

// global returns a variable's slot, and makes one if this is its first mention.
func (m *machine) global(names *namespace, name string) int {
	if slot, ok := names.slots[name]; ok {
		return slot
	}
	value := undefined
	if !names.isPrelude() && !strings.HasPrefix(name, "%") {
		if slot, ok := names.builtIns.slots[name]; ok {
			value = m.globals.At(slot)
		}
	}
	names.slots[name] = m.globals.Len()
	m.globals.Push(value)
	return names.slots[name]
}

var (
	errSteps       = errors.New("step limit reached")
	errInterrupted = errors.New("interrupted")
)

// step is called in every loop that a script can make endless.
func (m *machine) step() {
	m.stepsLeft--
	if m.stepsLeft < 0 {
		check(errSteps)
	}
	if m.interrupted.Load() {
		check(errInterrupted)
	}
}

// A position is a byte offset in the script.
type position int

const nowhere position = -1

// A scriptError is why a script stopped, and where. The interpreter panics with one, as far
// as catch, so that it need not test for an error after every allocation.
type scriptError struct {
	pos position
	err error
}

func (e *scriptError) Error() string { return e.err.Error() }
func (e *scriptError) Unwrap() error { return e.err }

// failAt stops the script because of what is written at pos.
func failAt(pos position, format string, args ...any) {
	panic(&scriptError{pos, fmt.Errorf(format, args...)})
}

// failf stops the script at the place that it has reached.
func failf(format string, args ...any) { failAt(nowhere, format, args...) }

func check(err error) {
	if err != nil {
		panic(&scriptError{nowhere, err})
	}
}

// catch calls f, and returns the *scriptError that it panics with, if any.
func (m *machine) catch(f func()) (err error) {
	defer func() {
		r := recover()
		if r == nil {
			return
		}
		failure, ok := r.(*scriptError)
		if !ok {
			panic(r)
		}
		if failure.pos == nowhere {
			failure.pos = m.pos
		}
		if m.running != nil && m.running.isNamedInErrors() {
			failure.err = fmt.Errorf("%s: %w", strings.TrimPrefix(m.running.name, "%"), failure.err)
		}
		m.running = nil
		err = failure
	}()
	f()
	return nil
}
