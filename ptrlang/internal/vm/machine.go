// Package vm runs compiled ptr programs on a gc.Heap.
//
// There are three ways of running, called tiers. The step method can execute any instruction, and
// defines what each means. The fast loop (runFast) interprets the common cases of the instructions
// inside loops. Native code runs the common cases of hot loops. Both leave every other case to
// step.
package vm

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/codec"
	"github.com/ptrlang/ptrgc/internal/lend"
	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	"github.com/ptrlang/ptrgc/ptrlang/internal/fault"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// Config sets up a Machine. No field has a default.
type Config struct {
	MemSize       int
	MaxNumberBits int
	NoNative      bool
	Funcs         []Func // one for each name in the program's Options.Funcs

	// Heap.Roots is ignored, and Heap.MaxHostBytes limits the big numbers.
	Heap gc.Config

	// OnStep, if set, is called after each step with the instruction executed.
	OnStep func(*compile.Instr)
}

// A Machine is the state of one run.
type Machine struct {
	Program     *compile.Program
	Heap        *gc.Heap
	Steps       int64
	NativeSteps int64 // how many of Steps ran as native code
	Failed      bool  // the last run failed, at the statement that is still next

	// A register holds an integer, an address, or a host handle to a *bignum.Number.
	regs    []gc.Value
	pc      int
	loop    loop
	tiers   tiers
	profile *profile // or nil
	fuel    fuelMeter
	allowed allowance

	// A variable is defined once it has been read or written, and until then its register holds 0.
	// definedList lets Reset and Variables skip the undefined variables.
	defined     []bool  // by register
	definedList []int32 // in any order

	// Variables that the host has set and the program lacks have registers too.
	names []string
	extra map[string]int32

	internals heapInternals // what Heap offers beyond its API
	pending   pendingHooks

	// The state of host function calls, and of values that come from the host.
	calling    callState
	kept       keptSet
	shared     sharedNumbers
	mustFinish bool // see uninterrupted

	x, y, z, remainder big.Int // scratch
	config             Config
	busy               bool // a hook may be running
}

// New returns a machine at the start of p.
func New(p *compile.Program, config Config) (*Machine, error) {
	names := slices.Clip(p.File.Names)
	m := &Machine{
		Program:     p,
		regs:        make([]gc.Value, len(names)),
		defined:     make([]bool, len(names)),
		definedList: make([]int32, 0, len(names)),
		names:       names,
		config:      config,
	}
	h, err := gc.New(config.MemSize, m.heapConfig())
	if err != nil {
		return nil, err
	}
	m.setHeap(h)
	return m, nil
}

// heapConfig returns Config.Heap, with m's roots and hooks.
func (m *Machine) heapConfig() gc.Config {
	heap := m.config.Heap
	heap.Roots = func(visit func([]gc.Value)) { visit(m.regs) }
	if heap.Record != nil {
		heap.Record = m.guardRecord
	}
	if heap.OnCollect != nil {
		// The hook waits for the end of the step, so that a panic cannot split one.
		heap.OnCollect = func(c gc.Collection) { m.pending.collections = append(m.pending.collections, c) }
	}
	return heap
}

func (m *Machine) setHeap(h *gc.Heap) { m.Heap, m.internals = h, lend.From(h) }

// pollSteps is how many steps the fast loop or native code runs between checks of the context.
// That many take a few milliseconds even if every step misses the cache.
const pollSteps = 1 << 15

// Run executes steps until the budget is used, and returns nil if the program has ended.
// Whatever stops it, the machine is left before a step, and can be run again.
func (m *Machine) Run(ctx context.Context, budget Budget) *Fault {
	return m.exclusively(func() *Fault {
		m.startMeter(budget.Fuel)
		defer m.stopMeter()
		return m.run(ctx, saturatingAdd(m.Steps, budget.Steps))
	})
}

func (m *Machine) run(ctx context.Context, lastStep int64) *Fault {
	m.Failed = false
	for !m.Ended() {
		// Control comes back to this check after every collection, large alloc and operation on
		// big numbers.
		if err := codec.Stopped(ctx); err != nil {
			return faultf(err, syntax.Whole, "stopped after %d steps", m.Steps)
		}
		steps := lastStep - m.Steps
		if steps <= 0 {
			return faultf(fault.ErrStepLimit, syntax.Whole, "stopped after %d steps", m.Steps)
		}
		if m.fuel.limited {
			steps = min(steps, m.shareFuel())
		}
		if steps <= 0 {
			return faultf(fault.ErrOutOfFuel, syntax.Whole,
				"stopped after %d steps and %d units of fuel", m.Steps, m.Fuel())
		}
		if f := m.advance(ctx, m.Steps+steps); f != nil {
			// A Func that returns ctx's error has been stopped, and has not failed.
			m.Failed = ctx.Err() == nil || !errors.Is(f.Kind, ctx.Err())
			return f
		}
		m.callHooks()
	}
	m.forgetLoop()
	return nil
}

// advance runs for a short while, and not past lastStep, in the fastest tier that can handle the
// next instruction.
func (m *Machine) advance(ctx context.Context, lastStep int64) *Fault {
	if m.config.OnStep != nil {
		in := &m.Program.Code[m.pc]
		f := m.step(ctx)
		if f == nil {
			m.pending.step = in
		}
		return f
	}
	if !m.enterLoop() {
		return m.runToLoop(ctx, min(lastStep-m.Steps, pollSteps))
	}
	if before := m.Steps; before >= m.tiers.nextLook {
		if m.runNative(lastStep - before) {
			return m.stepInLoop(ctx)
		} else if m.Steps > before {
			return nil
		}
	}
	if needsStep, f := m.runLoop(ctx, lastStep-m.Steps); !needsStep || m.Steps == lastStep {
		return f
	}
	return m.stepInLoop(ctx)
}

// runToLoop executes at most budget steps, until it comes to a loop. It also stops after a step
// that may have taken long, or used more than one unit of fuel.
func (m *Machine) runToLoop(ctx context.Context, budget int64) *Fault {
	code := m.Program.Code
	m.fuel.charged = false
	for ; budget > 0 && m.pc < len(code) && code[m.pc].Loop == compile.NoLoop; budget-- {
		op := code[m.pc].Op
		f := m.step(ctx)
		if f != nil || m.fuel.charged || op == syntax.Alloc || op == syntax.Call {
			return f
		}
		if op == syntax.Set {
			m.allowed.stores--
		}
		if m.allowed.stores < 0 {
			break
		}
	}
	return nil
}

// Reset returns the machine to the state that New gave it, but keeps its memory for reuse. It does
// nothing if a hook or a Func calls it.
func (m *Machine) Reset() {
	if m.busy {
		return
	}
	m.clearVariables()
	m.pc, m.Steps, m.NativeSteps, m.Failed = 0, 0, 0, false
	m.fuel = fuelMeter{}
	m.pending = pendingHooks{}
	m.loop.volatile = nil
	m.shared = sharedNumbers{}
	m.kept.release()
	m.forgetLoop()
	m.internals.Reset()
}

// Ended reports whether the program has run to its end.
func (m *Machine) Ended() bool { return m.pc == len(m.Program.Code) }

// Collect runs a full collection, and gives back the memory that is not in use.
func (m *Machine) Collect() *Fault {
	return m.exclusively(func() *Fault {
		m.trimVariables()
		m.kept.release()
		if err := m.Heap.Collect(); err != nil {
			return m.heapFault(err)
		}
		m.shared.rebuild(m, 0)
		return nil
	})
}

// Pos returns the position of a part of the statement that is next to run.
// The program must not have ended.
func (m *Machine) Pos(part syntax.Part) syntax.Pos {
	return m.Program.File.Pos(m.Next(), part)
}
