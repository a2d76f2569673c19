// Package vm runs compiled ptr programs on a gc.Heap.
//
// The step method is the whole semantics. The fast loop runs the common cases
// of the instructions inside loops, and hands everything else to step.
package vm

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// Config sets up a Machine. No field has a default.
type Config struct {
	MemSize       int
	MaxNumberBits int

	// Heap.Roots is ignored, and Heap.MaxHostBytes limits the big numbers.
	Heap gc.Config

	// OnStep, if set, is called after each step with the instruction executed.
	OnStep func(*compile.Instr)
}

// A Machine is the state of one run.
type Machine struct {
	Program *compile.Program
	Heap    *gc.Heap
	Steps   int64

	// A register holds an integer, an address, or a host handle to a *big.Int.
	// That is never changed, and never fits a gc.Value.
	regs    []gc.Value
	defined []bool // which variables have come into being
	pc      int
	loop    loop

	// Variables that the host has set and the program lacks have registers too.
	names []string
	extra map[string]int32

	temps              []gc.Value      // more roots, while the host builds an object
	x, y, z, remainder big.Int         // scratch
	collections        []gc.Collection // not yet given to config.Heap.OnCollect
	config             Config
	busy               bool // a hook may be running
}

// New returns a machine at the start of p.
func New(p *compile.Program, config Config) (*Machine, error) {
	names := slices.Clip(p.File.Names)
	m := &Machine{
		Program: p,
		regs:    make([]gc.Value, len(names)),
		defined: make([]bool, len(names)),
		names:   names,
		config:  config,
	}
	heap := config.Heap
	heap.Roots = func(visit func([]gc.Value)) {
		visit(m.regs)
		if len(m.temps) > 0 {
			visit(m.temps)
		}
	}
	if heap.OnCollect != nil {
		// The hook waits for the end of the step, so that a panic cannot split one.
		heap.OnCollect = func(c gc.Collection) { m.collections = append(m.collections, c) }
	}
	var err error
	m.Heap, err = gc.New(config.MemSize, heap)
	return m, err
}

// pollSteps is how long the fast loop runs between looks at the context. It is
// a few milliseconds' worth even if every step misses the cache.
const pollSteps = 1 << 15

// Run executes at most budget steps, and returns nil if the program has ended.
// Whatever stops it, the machine is left before a step, and can be run again.
func (m *Machine) Run(ctx context.Context, budget int64) *Fault {
	return m.exclusively(func() *Fault { return m.run(ctx, m.Steps+min(budget, math.MaxInt64-m.Steps)) })
}

func (m *Machine) run(ctx context.Context, lastStep int64) *Fault {
	code := m.Program.Code
	for m.pc < len(code) {
		// There is a poll after every collection, large fill and big-number operation.
		if err := ctx.Err(); err != nil {
			return faultf(err, syntax.Whole, "stopped after %d steps", m.Steps)
		}
		if m.config.OnStep == nil {
			needsStep, f := m.runLoop(ctx, lastStep-m.Steps)
			if f != nil {
				return f
			}
			if !needsStep {
				m.reportCollections()
				continue
			}
		}
		if m.Steps >= lastStep {
			return faultf(ErrStepLimit, syntax.Whole, "stopped after %d steps", m.Steps)
		}
		pc := m.pc
		if f := m.step(); f != nil {
			return f
		}
		m.loop.stepped(pc)
		m.reportCollections()
		if m.config.OnStep != nil {
			m.config.OnStep(&code[pc])
		}
	}
	return nil
}

// exclusively runs f, which may allocate and call hooks, unless the caller is
// itself a hook.
func (m *Machine) exclusively(f func() *Fault) *Fault {
	if m.busy {
		return faultf(gc.ErrBusy, syntax.Whole, "a hook may only read the machine")
	}
	m.busy = true
	defer func() { m.busy, m.temps = false, nil }()
	fault := f()
	m.reportCollections()
	return fault
}

func (m *Machine) reportCollections() {
	for len(m.collections) > 0 {
		c := m.collections[0]
		m.collections = slices.Delete(m.collections, 0, 1)
		m.config.Heap.OnCollect(c)
	}
}

// Collect runs a full collection.
func (m *Machine) Collect() *Fault {
	return m.exclusively(func() *Fault { return heapFault(m.Heap.Collect()) })
}

// Pos returns the position of a part of the statement that is next to run.
// The program must not have ended.
func (m *Machine) Pos(part syntax.Part) syntax.Pos {
	f := m.Program.File
	return f.Pos(&f.Stmts[m.Program.Code[m.pc].Stmt], part)
}
