package native

import (
	"math"

	"github.com/ptrlang/ptrgc/internal/lend"
	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	x86 "github.com/ptrlang/ptrgc/ptrlang/internal/native/amd64"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// The processor's registers. AX, CX and DX are scratch.
const (
	frameReg, varsReg, entriesReg, cellsReg, fuelReg = x86.DI, x86.SI, x86.R8, x86.R9, x86.R10
)

// facts are what is sure at some place in the code. Each has a bit for each tracked variable.
type facts struct {
	ints      uint64 // it holds a small integer
	addresses uint64 // it holds the address of a cell, so not of an empty object
}

// maxPasses bounds the search for facts that hold round every loop.
const maxPasses = 5

// A compiler emits a loop's code, and learns the facts as it goes. It starts by
// assuming that the variables keep the kinds that they have now. If a back edge
// breaks an assumption, it emits the code again without that one.
type compiler struct {
	x86.Assembler
	Source
	State
	code *Code

	instrs []compile.Instr
	blocks []*block         // by instruction; nil unless one starts there
	whole  plan             // for the whole of the code
	plans  map[int32]plan   // by innermost loop
	bits   map[int32]uint64 // by tracked variable

	// The state of a pass.
	i, blockEnd int // indexes in instrs
	known       facts
	plan        plan
	objects     map[int32]object // by variable: its object, if it is an address
	flagsVar    int32            // the variable that the flags can tell the truth of, or None
	flagsCond   x86.Cond
	flagsOnly   bool      // it has yet to be assigned
	exitLabel   x86.Label // of the present instruction, or noLabel
	leave       x86.Label // stores the plan's registers, and returns
	asides      []func()  // the code for unusual cases, which goes last
	broken      bool      // an assumption
}

const noLabel x86.Label = -1

// A block is a run of instructions that is entered only at its start.
type block struct {
	label x86.Label
	facts facts
}

func newCompiler(src Source, s State) *compiler {
	instrs := src.Program.Code[src.Loop.Start:src.Loop.End]
	c := &compiler{
		Source: src, State: s, instrs: instrs,
		blocks: make([]*block, len(instrs)), plans: make(map[int32]plan), bits: make(map[int32]uint64),
		code: &Code{start: src.Loop.Start, entries: make([]entry, len(instrs)), checked: lend.From(s.Heap).ChecksStores()},
	}
	uses := src.uses(src.Loop)
	c.whole, c.blocks[0] = planFor(uses, false, plan{}), new(block)
	for i, u := range uses[:min(len(uses), 64)] {
		c.code.tracked, c.bits[u.variable] = append(c.code.tracked, u.variable), 1<<i
		if _, ok := s.Heap.Add(s.Regs[u.variable], 0); ok {
			c.blocks[0].facts.addresses |= 1 << i
		} else if s.Regs[u.variable].IsInt() {
			c.blocks[0].facts.ints |= 1 << i
		}
	}
	lastStart := 0 // of the loop that was entered last
	for i, in := range instrs {
		if !in.Op.IsHeader() {
			continue
		}
		ifTrue, ifFalse := int(in.IfTrue)-src.Loop.Start, int(in.IfFalse)-src.Loop.Start
		if ifFalse < len(instrs) {
			c.blocks[ifFalse] = &block{facts: facts{math.MaxUint64, math.MaxUint64}}
		}
		if ifTrue > i {
			c.blocks[ifTrue] = &block{facts: facts{math.MaxUint64, math.MaxUint64}}
		} else if ifTrue == lastStart {
			c.plans[in.Loop] = planFor(src.uses(src.Program.Loops[in.Loop]), true, c.whole)
		}
		if ifTrue > i && in.Op == syntax.While {
			lastStart = ifTrue
		}
	}
	return c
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
			b.label = c.NewLabel()
		}
	}
	c.usePlan(plan{})
	for c.i = range c.instrs {
		c.exitLabel = noLabel
		if b := c.blocks[c.i]; b != nil {
			c.beginBlock(b)
		}
		in := &c.instrs[c.i]
		if c.template(in); in.Op.IsHeader() && int(in.IfTrue) <= c.Loop.Start+c.i { // the end of a loop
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
	if c.i > 0 && !c.instrs[c.i-1].Op.IsHeader() {
		c.flowTo(c.i)
	}
	for c.blockEnd = c.i + 1; c.blockEnd < len(c.instrs) && c.blocks[c.blockEnd] == nil; {
		c.blockEnd++
	}
	if loop := c.instrs[c.i].Loop; c.Program.Loops[loop].Start == c.Loop.Start+c.i {
		c.usePlan(c.plans[loop])
		c.carryOut(c.plan, maxObjects) // the back edge lands after this
	}
	c.Bind(b.label)
	c.known, c.flagsVar, c.objects = b.facts, syntax.None, make(map[int32]object)
	for first, p := range map[int]plan{0: c.whole, maxObjects: c.plan} {
		for i, r := range p.objects {
			c.objects[r] = objectSlots(first + i)
		}
	}
	i, steps, leave := c.i, c.blockEnd-c.i, c.leave
	c.Imm(x86.SUB, x86.W64, x86.R(fuelReg), int32(steps))
	c.JumpIf(x86.Sign, c.aside(func() { c.exitTo(i, steps, false, leave) }))
}

// usePlan says which plan the code that follows is under.
func (c *compiler) usePlan(p plan) {
	c.plan, c.leave = p, c.aside(func() {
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

func (c *compiler) storeRegs(p plan) {
	for i, r := range p.inRegs {
		c.Store(x86.W64, home(r), varRegs[i])
	}
}

// flowTo notes that the present facts reach the block at i, and reports whether
// that has lost it any.
func (c *compiler) flowTo(i int) bool {
	b := c.blocks[i]
	before := b.facts
	b.facts = facts{before.ints & c.known.ints, before.addresses & c.known.addresses}
	return b.facts != before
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
		i, refund, leave := c.i, c.blockEnd-c.i, c.leave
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
		if b == nil {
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
		c.code.entries[i] = entry{c.Offset(prologues[loop]), c.Offset(b.label), b.facts}
	}
}

func (c *compiler) load(dst x86.Reg, src x86.Operand) {
	if src != x86.R(dst) {
		c.Op(x86.MOV, x86.W64, dst, src)
	}
}

func slot(i int) x86.Operand   { return x86.At(frameReg, int32(8*i)) }
func home(r int32) x86.Operand { return x86.At(varsReg, 8*r) }

// datum returns a place that holds n. A guest's wide constants stay out of the
// code, so that it cannot choose executable bytes.
func (c *compiler) datum(n int64) x86.Operand {
	c.code.frame = append(c.code.frame, n)
	return slot(len(c.code.frame) - 1)
}
