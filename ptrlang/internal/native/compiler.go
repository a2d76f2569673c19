package native

// This file goes through a loop's instructions in order, and emits its control flow. It is the
// only file that changes the belief.State. The templates emit the assignments.

import (
	"cmp"
	"github.com/ptrlang/ptrgc/internal/layout"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	x86 "github.com/ptrlang/ptrgc/ptrlang/internal/native/amd64"
	"github.com/ptrlang/ptrgc/ptrlang/internal/native/belief"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// maxPasses is the number of passes after which the compiler gives up all traits at joins, so that
// the next pass is the last.
const maxPasses = 8

// A compiler compiles one loop, with those inside it.
type compiler struct {
	src     Source
	state   State // the machine's state at the time of compiling
	barrier layout.Barrier
	instrs  []instr
	blocks  []*block
	outer   *plan
	plans   []*plan  // outer is among them
	checker *checker // or nil

	// The state of a pass.
	emitter
	beliefs    *belief.State
	plan       *plan // the plan in force
	reachable  bool  // control can come here from the code above
	lostTraits bool  // a back edge has disproved what was believed at the head of its loop
}

func newCompiler(src Source, s State) *compiler {
	c := &compiler{src: src, state: s, barrier: s.Window.Barrier(), instrs: instrsOf(src)}
	uses := src.usesIn(c.instrs)

	// The guess is that each variable keeps the traits that it has now.
	assumed := make([]belief.Fact, len(uses))
	for i, u := range uses {
		traits := belief.TraitsOf(s.Vars[u.variable], s.Heap) &^ src.FailedTraits[u.variable]
		assumed[i] = belief.Fact{Variable: u.variable, Traits: traits}
	}
	c.beliefs = belief.New(assumed, variableRegs[:])

	c.makePlans(uses)
	if src.CheckBeliefs {
		c.checker = newChecker(src.Program, uses)
	}
	return c
}

// makePlans gives every block its plan and its join.
func (c *compiler) makePlans(uses []use) {
	c.outer = outerPlan(uses)
	c.plans = []*plan{c.outer}

	inner := make(map[int32]*plan) // each innermost loop's plan, by index in Program.Loops
	lastHead := 0                  // the index of the first instruction of the latest loop to start
	for _, in := range c.instrs {
		switch {
		case in.closesLoop() && in.ifTrue == lastHead: // an innermost loop
			body := c.instrs[lastHead : in.index+1]
			inner[in.Loop] = innerPlan(c.src.usesIn(body), c.outer)
			c.plans = append(c.plans, inner[in.Loop])
		case in.Op == syntax.While && !in.closesLoop():
			lastHead = in.ifTrue
		}
	}

	for _, in := range c.instrs {
		b := in.block
		if b == nil {
			continue
		}
		b.plan = cmp.Or(inner[in.Loop], c.outer)
		b.join = c.beliefs.NewJoin(b.plan.Plan)
		c.blocks = append(c.blocks, b)
	}
}

// compile returns a Code that has no executable memory yet, and the machine code to put in that
// memory. The machine code is nil if it could not be assembled.
func (c *compiler) compile() (*Code, []byte) {
	// Joins only lose traits, so the passes reach a fixed point. Widen forces one after maxPasses.
	c.pass()
	for passes := 1; c.lostTraits; passes++ {
		if passes == maxPasses {
			for _, b := range c.blocks {
				b.join.Widen()
			}
		}
		c.pass()
	}

	c.emitColdPaths()
	for _, p := range c.plans {
		c.emitEpilogue(p)
		c.emitPrologue(p)
	}
	if c.checker != nil {
		c.checker.finish(&c.emitter)
	}

	code := &Code{
		frame:        append(make([]int64, slotCount), c.constants...),
		start:        c.src.Loop.Start,
		entries:      c.entries(),
		failedTraits: c.src.FailedTraits,
		checker:      c.checker,
	}
	text, _ := c.Finish()
	return code, text
}

// entries returns, by instruction, the places where Go may enter the code: the start of every
// block that has been executed.
func (c *compiler) entries() []entry {
	entries := make([]entry, len(c.instrs))
	for i, in := range c.instrs {
		if in.block == nil || !in.hints.has(HasRun) {
			continue
		}
		entries[i] = entry{
			exists:   true,
			prologue: c.Offset(in.block.plan.prologue),
			target:   c.Offset(in.block.paid),
			charge:   int64(in.prepaid),
			facts:    in.block.join.Facts(),
		}
	}
	return entries
}

// pass emits the usual path through the whole loop, and discards the code of any earlier pass. If
// it sets c.lostTraits, its own code is wrong, and another pass is needed.
func (c *compiler) pass() {
	c.startPass()
	for i := range c.instrs {
		in := &c.instrs[i]
		if in.block != nil {
			c.beginBlock(in)
		}
		if c.reachable {
			c.instruction(in)
		}
	}
	if c.reachable {
		c.emitExit(exit{index: len(c.instrs), epilogue: c.outer.epilogue})
	}
}

func (c *compiler) startPass() {
	c.reset()
	c.reachable = false
	c.lostTraits = false
	for _, b := range c.blocks {
		b.unpaid = c.NewLabel()
		b.paid = c.NewLabel()
	}
	for _, p := range c.plans {
		p.prologue = c.NewLabel()
		p.epilogue = c.NewLabel()
	}
	if c.checker != nil {
		c.checker.startPass(&c.emitter)
	}
}

// beginBlock emits what comes before in, the first instruction of a block.
func (c *compiler) beginBlock(in *instr) {
	b := in.block
	switch {
	case !c.reachable:
		c.beliefs.Merge(b.join)
	case b.plan != c.plan && b.plan != c.outer:
		c.preheader(in)
	default:
		b.join.Add(c.beliefs)
		c.beliefs.Merge(b.join)
	}
	c.plan = b.plan
	c.reachable = true

	c.Bind(b.unpaid)
	if due := stepsDue(c.instrs, in.index); due != 0 {
		outOfSteps := exit{index: in.index, refund: in.prepaid, epilogue: c.plan.epilogue}
		c.Imm(x86.SUB, x86.W64, x86.R(budgetReg), int32(due))
		c.JumpIf(x86.Sign, c.sideExit(outOfSteps))
	}
	c.Bind(b.paid)
}

// preheader emits the way into the innermost loop that starts at head. It checks once
// the traits that hold all round the loop, and sets up its plan. The back edge lands
// after this.
func (c *compiler) preheader(head *instr) {
	b := head.block
	t := template{
		emitter:  &c.emitter,
		fallback: exit{index: head.index, epilogue: c.plan.epilogue},
	}

	var proved []belief.Fact
	for _, v := range b.plan.inputs {
		x := c.variableOperand(v)
		t.guardTraits(x, b.join.Expected(v))
		proved = append(proved, belief.Fact{Variable: v, Traits: x.traits})
	}

	c.loadPlan(b.plan, b.plan.inherited)
	c.beliefs.EnterLoop(b.join, proved)
}

func (c *compiler) instruction(in *instr) {
	if c.checker != nil {
		c.checker.emitCheckpoint(&c.emitter, in, c.beliefs, c.constantsOf(in))
	}

	switch {
	case !in.hints.has(HasRun):
		c.Jump(c.sideExit(c.exitToStep(in)))
		c.reachable = false
	case in.Op.IsHeader():
		c.branch(in)
	default:
		c.assignment(in)
	}
}

// exitToStep returns an exit that goes back to Go without executing in, so that the VM's step
// method executes it.
func (c *compiler) exitToStep(in *instr) exit {
	return exit{index: in.index, needsStep: true, refund: in.prepaid, epilogue: c.plan.epilogue}
}

// assignment emits an instruction that is not a branch. The template sees only copies
// of what is believed, and what it finds out comes back through Assign.
func (c *compiler) assignment(in *instr) {
	t := template{
		emitter:     &c.emitter,
		hints:       in.hints,
		barrier:     c.barrier,
		fallback:    c.exitToStep(in),
		target:      ax,
		feedsBranch: c.feedsBranch(in),
	}
	if dst := c.beliefs.Of(in.Dst); dst.Storage == belief.InRegister {
		t.target = dst.Register
	}

	var r result
	if in.Op == syntax.Const {
		r = t.number(c.src.Program.Consts[in.A])
		c.beliefs.Assign(in.Dst, r.Value)
	} else {
		a, b := c.operands(in)
		r = t.operation(in.Op, a, b)
		provedA := belief.Fact{Variable: in.A, Traits: a.traits}
		provedB := belief.Fact{Variable: in.B, Traits: b.traits}
		c.beliefs.Assign(in.Dst, r.Value, provedA, provedB)
	}

	dst := c.beliefs.Of(in.Dst)
	if dst.Flags.Only {
		return
	}
	c.store(storage(in.Dst, dst), r.in)
	if dst.Storage == belief.InBoth {
		c.load(dst.Register, x86.R(r.in))
	}
}

// feedsBranch reports whether the instruction after in is a branch on its result, and
// can be reached only from in.
func (c *compiler) feedsBranch(in *instr) bool {
	next := &c.instrs[in.index+1] // there is one, since a loop ends with a branch
	return next.Op.IsHeader() && next.A == in.Dst && next.block == nil && next.hints.has(HasRun)
}

// branch emits an if, or the test at the top or bottom of a loop. The test at the bottom jumps if
// its variable is true, and the other two jump if it is false.
func (c *compiler) branch(in *instr) {
	tested := c.beliefs.Of(in.A)
	isTrue := tested.Flags.Cond
	if !tested.Flags.Valid {
		c.Imm(x86.CMP, x86.W64, nearest(in.A, tested), 0)
		isTrue = x86.NotEqual
	}

	cond, to := isTrue.Not(), c.jumpTarget(in)
	ifTaken, ifNotTaken := gc.Int(0), gc.Int(1)
	if in.closesLoop() {
		cond = isTrue
		ifTaken, ifNotTaken = ifNotTaken, ifTaken
	}

	lost := to.join.Add(c.beliefs)
	if lost && in.closesLoop() {
		c.lostTraits = true
	}

	label := to.paid
	if in.Op == syntax.While { // steps are never prepaid past a while, so each round checks the budget
		label = to.unpaid
	}

	// A comparison that was left in the flags is stored now, as a constant for each way.
	if tested.Flags.Only {
		c.Imm(x86.MOV, x86.W64, storage(in.A, tested), int32(ifTaken.Bits()))
	}
	c.JumpIf(cond, label)
	if tested.Flags.Only {
		c.Imm(x86.MOV, x86.W64, storage(in.A, tested), int32(ifNotTaken.Bits()))
	}

	if in.closesLoop() {
		c.spill(c.plan)
	}
}

// jumpTarget returns the block that the branch in jumps to.
func (c *compiler) jumpTarget(in *instr) *block {
	if in.closesLoop() {
		return c.instrs[in.ifTrue].block
	}
	return c.instrs[in.ifFalse].block
}

// operands returns the operands of an operation. If they are one variable they are one
// operand, so that a check of either counts for both.
func (c *compiler) operands(in *instr) (a, b *operand) {
	a = c.operand(in.A, in.WritesA)
	if in.B == in.A {
		return a, a
	}
	return a, c.operand(in.B, in.WritesB)
}

// operand returns v, to which the loop makes the given writes, as an operand.
func (c *compiler) operand(v variable, writes compile.Writes) *operand {
	x := c.variableOperand(v)
	if c.src.IsConstant(v, writes) {
		return constantOperand(x.at, c.state.Vars[v])
	}
	return x
}

func (c *compiler) variableOperand(v variable) *operand {
	b := c.beliefs.Of(v)
	return &operand{at: nearest(v, b), traits: b.Traits, object: b.Object}
}

// constantsOf returns the values that in's template builds in for its operands.
func (c *compiler) constantsOf(in *instr) map[variable]gc.Value {
	if in.B == syntax.None {
		return nil
	}
	constants := make(map[variable]gc.Value)
	a, b := c.operands(in)
	if a.isConstant {
		constants[in.A] = a.value
	}
	if b.isConstant {
		constants[in.B] = b.value
	}
	return constants
}

// storage returns where v is assigned, given what is believed of it.
func storage(v variable, b belief.Belief) x86.Operand {
	if b.Storage == belief.InRegister {
		return x86.R(b.Register)
	}
	return home(v)
}

// nearest returns the quickest place to read v from, given what is believed of it.
func nearest(v variable, b belief.Belief) x86.Operand {
	if b.Storage == belief.InMemory {
		return home(v)
	}
	return x86.R(b.Register)
}
