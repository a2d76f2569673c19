package vm

import (
	"cmp"
	"context"
	"math"

	"github.com/ptrlang/ptrgc/internal/layout"
	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	"github.com/ptrlang/ptrgc/ptrlang/internal/native"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// This file decides when to compile a loop to native code, and when to run that
// code. It affects speed and nothing else. All its measures are in steps.

const (
	// lookInterval is how long the fast loop runs between looks for a hot region.
	lookInterval = 1 << 12

	// A region is compiled once it has run for several times as long as compiling
	// takes. Stale code waits as long again, and the wait doubles every few compiles.
	heatToCompile, heatPerInstr, compilesPerDoubling = 1 << 16, 1 << 10, 4

	// exitCost is how many steps must run natively to pay for leaving and coming back.
	// Code that falls maxDebt behind gets a rest, twice as long as its last.
	exitCost, maxLoss, maxBackoff = 64, 16 * exitCost, 1 << 20

	// maxRegions bounds the pieces of code that one machine holds.
	maxRegions = 256
)

// tiers is the state of native code, for the outermost loop that is running.
type tiers struct {
	regions            map[regionKey]*region
	last               *region
	compiled           int
	lastLook, nextLook int64

	// These are for tests, and outlast the loop.
	forcedHeat   int64 // see ForceNative
	checkBeliefs bool
}

// A loop has a region for each write barrier, since a full heap may change to and fro.
type regionKey struct {
	loop    int32 // an index in Program.Loops
	barrier layout.Barrier
}

// A region is a loop that is compiled as a whole: the largest around some
// instruction that is not too long.
type region struct {
	compile.Loop
	key          regionKey
	code         *native.Code
	stale        bool // more is known now than when it was compiled
	failedTraits native.FailedTraits

	heat     int64 // steps without code, or with stale code
	compiles int
	loss     int64
	backoff  int64
}

// ForceNative is for tests. It compiles every loop after the given number of steps in it,
// and runs the code whether or not that pays.
func (in Internals) ForceNative(after int64) { in.m.tiers.forcedHeat = max(after, 1) }

// CheckBeliefs is for tests. It makes native code verify, before each instruction, all
// that its compiler believed there. A run panics if any of that is false.
func (in Internals) CheckBeliefs() { in.m.tiers.checkBeliefs = true }

// resetTiers discards all native code.
func (m *Machine) resetTiers() {
	t := &m.tiers
	for _, r := range t.regions {
		if r.code != nil {
			r.code.Free()
		}
	}
	*t = tiers{
		lastLook:     m.Steps,
		nextLook:     m.Steps + lookInterval,
		forcedHeat:   t.forcedHeat,
		checkBeliefs: t.checkBeliefs,
	}
	if m.config.NoNative || !native.Available() {
		t.nextLook = math.MaxInt64
	} else if t.forcedHeat > 0 {
		t.lastLook, t.nextLook = m.Steps-1, m.Steps
	}
}

// runNative executes at most budget steps in native code, perhaps none. It reports
// whether it stopped at an instruction that needs step.
func (m *Machine) runNative(budget int64) (needsStep bool) {
	t, r := &m.tiers, m.regionAt(m.pc)
	elapsed := m.Steps - t.lastLook
	t.lastLook, t.nextLook = m.Steps, m.Steps+lookInterval
	if t.forcedHeat > 0 {
		t.nextLook = m.Steps + 1
	}
	if r == nil {
		return false
	}
	state := native.State{Heap: m.Heap, Window: m.internals, Vars: m.regs}
	if r.code == nil || r.stale {
		r.heat += elapsed
		if r.heat>>(r.compiles/compilesPerDoubling) >= t.heatNeeded(r) {
			m.compileRegion(r, state)
		}
	}
	var steps int64
	switch {
	case r.code == nil:
		return false
	case !r.code.Enters(m.pc): // the fast loop will stop at the next branch
		t.nextLook = m.Steps + 1
		return false
	case !r.code.Suits(m.pc, state):
		r.stale = true
	default:
		m.pc, steps, needsStep = r.code.Run(m.pc, min(budget, pollSteps), m.allowed.cells, state)
		m.Steps += steps
		m.NativeSteps += steps
	}
	t.nextLook = m.Steps + 1
	if steps > 0 && !needsStep {
		t.nextLook = m.Steps
	}
	if t.forcedHeat == 0 {
		t.nextLook += r.noteVisit(steps)
	}
	return needsStep
}

func (t *tiers) heatNeeded(r *region) int64 {
	return cmp.Or(t.forcedHeat, heatToCompile+heatPerInstr*int64(r.End-r.Start))
}

// charge accounts for one visit to r's code, and returns how long it must now rest.
func (r *region) noteVisit(steps int64) (backoff int64) {
	r.loss = max(r.loss+exitCost-steps, 0)
	if steps > maxBackoff/lookInterval*exitCost {
		r.backoff = 0
	}
	if r.loss <= maxLoss {
		return 0
	}
	r.loss, r.backoff = 0, min(max(2*r.backoff, lookInterval), maxBackoff)
	return r.backoff
}

// regionAt returns nil if even the innermost loop around pc is too long.
func (m *Machine) regionAt(pc int) *region {
	t, loops := &m.tiers, m.Program.Loops
	barrier := m.internals.Barrier()
	if t.last != nil && t.last.Contains(pc) && t.last.key.barrier == barrier {
		return t.last
	}
	index := compile.NoLoop
	for i := m.Program.Code[pc].Loop; i != compile.NoLoop; i = loops[i].Parent {
		if loops[i].End-loops[i].Start > native.MaxInstrs {
			break
		}
		index = i
	}
	if index == compile.NoLoop {
		return nil
	}
	key := regionKey{index, barrier}
	t.last = t.regions[key]
	if t.last == nil {
		if t.regions == nil {
			t.regions = make(map[regionKey]*region)
		}
		t.last = &region{Loop: loops[index], key: key, failedTraits: make(native.FailedTraits)}
		t.regions[key] = t.last
	}
	return t.last
}

func (m *Machine) compileRegion(r *region, state native.State) {
	t := &m.tiers
	if r.code != nil {
		r.code.Free()
		t.compiled--
	}
	*r = region{Loop: r.Loop, key: r.key, failedTraits: r.failedTraits, compiles: r.compiles + 1}
	if t.compiled < maxRegions && native.Available() {
		src := native.Source{
			Program:      m.Program,
			Loop:         r.Loop,
			Hints:        m.hintsAt,
			FailedTraits: r.failedTraits,
			IsConstant:   m.isConstant,
			CheckBeliefs: t.checkBeliefs,
		}
		r.code = native.Compile(src, state)
	}
	if r.code != nil {
		t.compiled++
	}
}

func (m *Machine) hintsAt(pc int) native.Hints { return m.nodeAt(int32(pc)).hints }

func (m *Machine) operandHints(in *compile.Instr) (h native.Hints) {
	if in.B == syntax.None {
		return 0
	}
	if a := m.regs[in.A]; a.IsAddress() {
		h |= native.AddressA
		if a.Offset() > 0 {
			h |= native.InsideA
		}
	}
	if m.regs[in.B].IsAddress() {
		h |= native.AddressB
	}
	return h
}

// stepInLoop is step, and notes what it sees for the faster ways of running.
func (m *Machine) stepInLoop(ctx context.Context) *Fault {
	pc, in := m.pc, &m.Program.Code[m.pc]
	hints := native.HasRun | m.operandHints(in)
	if f := m.step(ctx); f != nil {
		return f
	}
	if in.Op == syntax.Add && m.regs[in.Dst].IsInt() {
		hints |= native.NumberResult
	}
	n := m.nodeAt(int32(pc))
	if m.tiers.compiled > 0 && hints&^n.hints != 0 {
		m.markStale(pc)
	}
	n.hints |= hints
	if n.op == opCold {
		n.op = opWarm
	}
	return nil
}

// markStale says that more is known of an instruction than when it was compiled.
func (m *Machine) markStale(pc int) {
	current := m.regionAt(pc)
	if current == nil {
		return
	}
	for barrier := range layout.Barriers {
		if r := m.tiers.regions[regionKey{current.key.loop, barrier}]; r != nil {
			r.stale = true
		}
	}
}
