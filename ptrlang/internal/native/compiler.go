package native

import (
	"slices"

	"github.com/ptrlang/ptrgc/internal/lend"
	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	x86 "github.com/ptrlang/ptrgc/ptrlang/internal/native/amd64"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// maxPasses bounds the search for facts that hold round every loop.
const maxPasses = 8

// A compiler emits a loop's code, and learns the facts as it goes. It starts by
// assuming that the variables keep the traits that they have now. If a back edge
// breaks an assumption, it emits the code again without that one.
type compiler struct {
	x86.Assembler
	Source
	State
	code *Code

	instrs  []compile.Instr
	blocks  []*block       // by instruction; nil unless one starts there
	whole   plan           // for the whole of the code
	plans   map[int32]plan // by innermost loop
	factOf  map[int32]int  // by tracked variable: its index in a facts
	assumed facts
	paid    []int // by instruction: the steps from there on that have been charged, on reaching it

	// The state of a pass.
	i         int // an index in instrs
	known     facts
	plan      plan
	copied    []int32          // the variables that this block has put in spare registers, in order
	objects   map[int32]object // by variable: its object, if it is an address
	flagsVar  int32            // the variable that the flags can tell the truth of, or None
	flagsCond x86.Cond
	flagsOnly bool      // it has yet to be assigned
	exitLabel x86.Label // of the present instruction, or noLabel
	leave     x86.Label // stores the plan's registers, and returns
	asides    []func()  // the code for unusual cases, which goes last
	broken    bool      // an assumption
}

const noLabel x86.Label = -1

// A block is a run of instructions that is entered only at its start.
type block struct {
	unpaid, paid x86.Label // before and after its steps are charged
	facts        facts
}

func newCompiler(src Source, s State) *compiler {
	instrs := src.Program.Code[src.Loop.Start:src.Loop.End]
	c := &compiler{
		Source: src, State: s, instrs: instrs,
		blocks: make([]*block, len(instrs)), plans: make(map[int32]plan), factOf: make(map[int32]int),
		code: &Code{start: src.Loop.Start, entries: make([]entry, len(instrs)), doubts: src.Doubts, checked: lend.From(s.Heap).ChecksStores()},
	}
	uses := src.uses(src.Loop)
	c.whole, c.blocks[0] = planFor(uses, false, plan{}), &block{facts: unreached()}
	c.code.tracked = []int32{untracked: syntax.None}
	for _, u := range uses[:min(len(uses), len(facts{})-1)] {
		i := len(c.code.tracked)
		c.code.tracked, c.factOf[u.variable] = append(c.code.tracked, u.variable), i
		c.assumed[i] = traitsOf(s.Regs[u.variable], s.Heap) &^ src.Doubts[u.variable]
	}
	lastStart := 0 // of the loop that was entered last
	for i, in := range instrs {
		if !in.Op.IsHeader() {
			continue
		}
		ifTrue, ifFalse := int(in.IfTrue)-src.Loop.Start, int(in.IfFalse)-src.Loop.Start
		if ifFalse < len(instrs) {
			c.blocks[ifFalse] = &block{facts: unreached()}
		}
		if ifTrue > i {
			c.blocks[ifTrue] = &block{facts: unreached()}
		} else if ifTrue == lastStart {
			c.plans[in.Loop] = planFor(src.uses(src.Program.Loops[in.Loop]), true, c.whole)
		}
		if ifTrue > i && in.Op == syntax.While {
			lastStart = ifTrue
		}
	}
	c.findCharges()
	return c
}

// findCharges pays ahead as far as the next test of a loop, as if each if were false.
// So only the body of a loop or an if, and what follows a loop, has anything to pay.
func (c *compiler) findCharges() {
	c.paid = make([]int, len(c.instrs))
	for i, in := range slices.Backward(c.instrs) {
		switch in.Op {
		case syntax.While:
			c.paid[i] = 1
		case syntax.If:
			c.paid[i] = 1 + c.paid[int(in.IfFalse)-c.Loop.Start]
		default:
			c.paid[i] = 1 + c.paid[i+1]
		}
	}
}

func (c *compiler) compile() ([]byte, bool) {
	for passes := 1; !c.pass(); passes++ {
		for _, b := range c.blocks {
			if passes >= maxPasses && b != nil {
				b.facts = facts{}
			}
		}
	}
	return c.Finish()
}

// pass emits all the code, and reports whether its assumptions held.
func (c *compiler) pass() bool {
	c.Reset()
	c.code.frame, c.asides, c.broken = make([]int64, slotCount), c.asides[:0], false
	for _, b := range c.blocks {
		if b != nil {
			b.unpaid, b.paid = c.NewLabel(), c.NewLabel()
		}
	}
	c.known = unreached()
	c.usePlan(plan{})
	for c.i = range c.instrs {
		c.exitLabel = noLabel
		if b := c.blocks[c.i]; b != nil {
			c.beginBlock(b)
		}
		switch in := &c.instrs[c.i]; {
		case !c.hasRun(c.i):
			if c.blocks[c.i] != nil || c.hasRun(c.i-1) {
				c.Jump(c.exit())
			}
			c.known = unreached()
		case in.Op.IsHeader():
			c.branch(in)
		default:
			c.assignment(in)
		}
		if c.endsLoop(c.i) {
			c.storeRegs(c.plan)
			c.usePlan(plan{})
		}
	}
	c.exitTo(len(c.instrs), 0, false, c.leave)
	for _, emit := range c.asides {
		emit()
	}
	c.emitPrologues()
	return !c.broken
}

// beginBlock charges the block's steps. An exit refunds those that it leaves undone.
func (c *compiler) beginBlock(b *block) {
	if loop := c.instrs[c.i].Loop; c.Program.Loops[loop].Start == c.Loop.Start+c.i {
		c.checkInputs(c.plans[loop], b)
		c.usePlan(c.plans[loop])
		c.carryOut(c.plan, maxObjects) // the back edge lands after this
	}
	if b.facts.meet(&c.known); b.facts == unreached() && c.hasRun(c.i) {
		b.facts = c.assumed
	}
	c.known, c.flagsVar, c.copied, c.objects = b.facts, syntax.None, nil, make(map[int32]object)
	for i, r := range c.whole.objects {
		c.objects[r] = objectSlots(i)
	}
	for i, r := range c.plan.objects {
		c.objects[r] = objectSlots(maxObjects + i)
	}
	i, due, leave := c.i, c.paid[c.i], c.leave
	if i > 0 { // less what the instruction before has paid ahead, which may be the greater
		due -= c.paid[i-1] - 1
	}
	c.Bind(b.unpaid)
	if due != 0 {
		c.Imm(x86.SUB, x86.W64, x86.R(fuelReg), int32(due))
		c.JumpIf(x86.Sign, c.aside(func() { c.exitTo(i, c.paid[i], false, leave) }))
	}
	c.Bind(b.paid)
}

// usePlan says which plan the code that follows is under.
func (c *compiler) usePlan(p plan) {
	c.plan, c.copied, c.leave = p, nil, c.aside(func() {
		c.storeRegs(p)
		c.Store(x86.W64, slot(slotFuel), fuelReg)
		c.Store(x86.W64, slot(slotExit), x86.AX)
		c.Return()
	})
}

// carryOut loads a plan's registers, and looks up its objects.
func (c *compiler) carryOut(p plan, firstObject int) {
	for i, r := range p.inRegs {
		c.load(varRegs[i], home(r))
	}
	for i, r := range p.objects {
		c.lookUp(operand{at: home(r)}, objectSlots(firstObject+i))
	}
}

func (c *compiler) hasRun(i int) bool { return c.Hints(c.Loop.Start+i)&HasRun != 0 }

func (c *compiler) endsLoop(i int) bool {
	return c.instrs[i].Op.IsHeader() && int(c.instrs[i].IfTrue) <= c.Loop.Start+i
}

// checkInputs checks, once before a loop, the assumptions that hold all round it.
func (c *compiler) checkInputs(p plan, first *block) {
	i, leave := c.i, c.leave
	unsuited := c.aside(func() { c.exitTo(i, 0, false, leave) })
	for _, r := range p.inputs {
		x := c.operand(r, false)
		wanted := c.assumed[x.fact] & first.facts[x.fact] &^ short // which has no quick check
		if wanted&(integer|toCell) == 0 {                          // the other checks build on these
			continue
		}
		wanted &^= c.traits(x)
		if wanted.has(integer) {
			c.jumpIfTag(x86.NotEqual, x, unsuited)
		}
		if wanted.has(natural) {
			c.Imm(x86.CMP, x86.W64, x.at, 0)
			c.JumpIf(x86.Less, unsuited)
		}
		if wanted.has(toCell) {
			c.locate(x, zero, unsuited)
		}
		if wanted.has(toStart) {
			c.Imm(x86.CMP, x86.W32, x.at, 1)
			c.JumpIf(x86.NotEqual, unsuited)
		}
		c.learn(x, wanted)
	}
}

// aside returns the label of code that emit will put after the main line.
func (c *compiler) aside(emit func()) x86.Label {
	l := c.NewLabel()
	c.asides = append(c.asides, func() { c.Bind(l); emit() })
	return l
}

// exit returns the label that leaves the present instruction to step.
func (c *compiler) exit() x86.Label {
	if c.exitLabel == noLabel {
		i, refund, leave := c.i, c.paid[c.i], c.leave
		c.exitLabel = c.aside(func() { c.exitTo(i, refund, true, leave) })
	}
	return c.exitLabel
}

func (c *compiler) exitTo(i, refund int, needsStep bool, leave x86.Label) {
	if i *= 2; needsStep {
		i++
	}
	c.Imm(x86.ADD, x86.W64, x86.R(fuelReg), int32(refund))
	c.Imm(x86.MOV, x86.W32, x86.R(x86.AX), int32(i))
	c.Jump(leave)
}

// emitPrologues makes every block an entry. Those in one loop share a prologue.
func (c *compiler) emitPrologues() {
	prologues := make(map[int32]x86.Label)
	for i, b := range c.blocks {
		if b == nil || !c.hasRun(i) {
			continue
		}
		loop := c.instrs[i].Loop
		if _, ok := prologues[loop]; !ok {
			prologues[loop] = c.NewLabel()
			c.Bind(prologues[loop])
			c.load(fuelReg, slot(slotFuel))
			c.load(varsReg, slot(slotRegs))
			c.load(entriesReg, slot(slotEntries))
			c.load(cellsReg, slot(slotCells))
			c.carryOut(c.whole, 0)
			c.carryOut(c.plans[loop], maxObjects)
			c.JumpTo(slot(slotTarget))
		}
		c.code.entries[i] = entry{c.Offset(prologues[loop]), c.Offset(b.paid), int64(c.paid[i]), &b.facts}
	}
}

// datum returns a place that holds n. A guest's wide constants stay out of the
// code, so that it cannot choose executable bytes.
func (c *compiler) datum(n int64) x86.Operand {
	c.code.frame = append(c.code.frame, n)
	return slot(len(c.code.frame) - 1)
}
