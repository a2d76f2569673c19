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
	// lookInterval is how many steps the fast loop runs between checks for a hot region.
	lookInterval = 1 << 12

	// A region is compiled once it has run for heatToCompile steps, plus heatPerInstr for each of
	// its instructions, which is several times as long as compiling takes. Stale code is
	// recompiled after as many steps again. The wait doubles every compilesPerDoubling compiles.
	heatToCompile, heatPerInstr, compilesPerDoubling = 1 << 16, 1 << 10, 4

	// exitCost is how many steps must run natively to make up for entering and leaving the code. A
	// shorter visit adds its shortfall to region.loss. Once that passes maxLoss, the code is not
	// entered for a while: twice as long as the last time, up to maxBackoff steps.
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

	// These settings are for tests. resetTiers keeps them.
	forcedHeat   int64 // see ForceNative
	checkBeliefs bool
}

// A regionKey identifies a region. A loop is compiled once for each write barrier, since a nearly
// full heap may switch back and forth between barriers.
type regionKey struct {
	loop    int32 // an index in Program.Loops
	barrier layout.Barrier
}

// A region is a loop that is compiled as a whole, with the loops inside it. An instruction's
// region is the largest loop around it that has at most native.MaxInstrs instructions.
type region struct {
	compile.Loop
	key          regionKey
	code         *native.Code
	stale        bool // the code rests on outdated hints or traits
	failedTraits native.FailedTraits

	heat     int64 // steps run while the region had no code, or stale code
	compiles int
	loss     int64
	backoff  int64
}

// ForceNative is for tests. It compiles every loop after the given number of steps in it,
// and runs the code whether or not that pays.
func (in Internals) ForceNative(after int64) { in.m.tiers.forcedHeat = max(after, 1) }

// CheckBeliefs is for tests. It makes native code verify, before each instruction, all that its
// compiler assumed about the variables there. A run panics if an assumption is false.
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

// noteVisit records that one visit to r's code ran that many steps. It returns how many steps to
// wait before entering the code again, which is 0 unless recent visits were too short.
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

// regionAt returns the region of the instruction at pc, for the heap's current write barrier. It
// returns nil if even the innermost loop around pc is too long to compile.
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

// stepInLoop calls step, and records the kinds of the instruction's operands and result as hints
// for native code. It marks the instruction's node as ready to be specialised.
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

// markStale marks the code that contains pc for recompiling, since pc has gained a hint.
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
