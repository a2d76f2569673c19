package native

import (
	"math/bits"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	x86 "github.com/ptrlang/ptrgc/ptrlang/internal/native/amd64"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// The templates compute on tagged words: see gc.Value.Bits. Each makes all its
// checks before it changes anything. An assignment returns where it has left its
// result, and what it knows of that.

// An operand is a variable as an instruction reads it.
type operand struct {
	variable   int32
	at         x86.Operand
	fact       int // its index in a facts
	isConstant bool
	value      gc.Value // if it is constant
}

func (c *compiler) operand(r int32, isConstant bool) operand {
	return operand{r, c.nearest(r), c.factOf[r], isConstant, c.Regs[r]}
}

func (x operand) isZero() bool { return x.isConstant && x.value.Bits() == 0 }

// apply emits "op dst, x".
func (c *compiler) apply(op x86.Op, dst x86.Reg, x operand) {
	if n := x.value.Bits(); x.isConstant && n == int64(int8(n)) {
		c.Imm(op, x86.W64, x86.R(dst), int32(n))
	} else {
		c.Op(op, x86.W64, dst, x.at)
	}
}

// inRegister returns the register that holds x, which is scratch if it has none.
func (c *compiler) inRegister(x operand, scratch x86.Reg) x86.Reg {
	if r, ok := x.at.Register(); ok {
		return r
	}
	c.apply(x86.MOV, scratch, x)
	return scratch
}

// target returns the register for the present instruction's result. Nothing may be
// put there until the checks are over, and the operands have been read.
func (c *compiler) target() x86.Reg {
	if r, ok := c.storage(c.instrs[c.i].Dst).Register(); ok {
		return r
	}
	return x86.AX
}

// jumpIfTag jumps if x's low bit is set, for NotEqual, or clear, for Equal.
func (c *compiler) jumpIfTag(cond x86.Cond, x operand, l x86.Label) {
	c.Imm(x86.TEST, x86.W8, x.at, 1)
	c.JumpIf(cond, l)
}

func (c *compiler) requireInts(operands ...operand) {
	for _, x := range operands {
		if !c.isInt(x) {
			c.jumpIfTag(x86.NotEqual, x, c.exit())
			c.learn(x, integer)
		}
	}
}

// loadNumeric loads the numeric value of an integer or address, as an integer. It
// jumps to big for a big number, unless that is noLabel.
func (c *compiler) loadNumeric(dst x86.Reg, x operand, big x86.Label) {
	if big != noLabel {
		c.Op(x86.MOV, x86.W32, dst, x.at)
		c.Imm(x86.SHL, x86.W32, x86.R(dst), 31)
		c.Op(x86.TEST, x86.W32, dst, x.at)
		c.JumpIf(x86.Sign, big)
	}
	c.load(dst, x.at)
	c.Imm(x86.AND, x86.W64, x86.R(dst), -2)
}

// A result is the value of an assignment.
type result struct {
	in     x86.Reg
	traits traits
}

var conditions = map[syntax.Op]x86.Cond{
	syntax.Lt: x86.Less, syntax.Gt: x86.Greater, syntax.Eq: x86.Equal, syntax.Leq: x86.LessEq, syntax.Geq: x86.GreaterEq,
}

// assignment emits an instruction that is not a header.
func (c *compiler) assignment(in *compile.Instr) {
	r := c.compute(in)
	source, wasKnown := c.objects[in.A]
	moves := in.Op == syntax.Set || in.Op == syntax.Add && in.Dst != in.B && c.isInt(c.operand(in.B, c.IsConstant(in.B, in.WritesB)))
	c.assign(in.Dst, r)
	delete(c.objects, in.Dst)
	if wasKnown && moves {
		c.objects[in.Dst] = source // which holds for as long as it is an address
	}
}

func (c *compiler) compute(in *compile.Instr) result {
	c.flagsVar, c.flagsOnly = syntax.None, false
	if in.Op == syntax.Const {
		return c.constant(c.Program.Consts[in.A])
	}
	a, b := c.operand(in.A, c.IsConstant(in.A, in.WritesA)), c.operand(in.B, c.IsConstant(in.B, in.WritesB))
	switch hints := c.Hints(c.Loop.Start + c.i); in.Op {
	case syntax.Add, syntax.Sub:
		return c.sum(in, a, b, hints)
	case syntax.Lt, syntax.Gt, syntax.Eq, syntax.Leq, syntax.Geq:
		if !c.isAddress(a) || !c.isAddress(b) { // or else their tags cancel out
			a, b = c.numeric(a, hints&AddressA, x86.AX), c.numeric(b, hints&AddressB, x86.CX)
		}
		c.apply(x86.CMP, c.inRegister(a, x86.AX), b)
		return c.truth(in.Dst, conditions[in.Op])
	case syntax.And, syntax.Or, syntax.Nand:
		return c.logic(in, a, b)
	case syntax.Mul:
		return c.multiply(a, b)
	case syntax.Div, syntax.Mod:
		return c.divide(in.Op, a, b)
	case syntax.Alloc:
		return c.alloc(a, b)
	case syntax.Get:
		return c.get(a, b, hints)
	case syntax.Set:
		return c.set(a, b, hints)
	}
	c.Jump(c.exit())
	return result{x86.AX, anything}
}

// assign gives a variable a result, unless branch is to. It keeps the flags.
func (c *compiler) assign(dst int32, r result) {
	if c.flagsOnly {
		c.copied = nil // one of them may be of dst's old value
	} else {
		c.store(dst, r.in)
	}
	x := c.operand(dst, false)
	c.known[x.fact] = anything
	c.learn(x, r.traits)
}

func (c *compiler) branch(in *compile.Instr) {
	x, isTrue := c.operand(in.A, false), c.flagsCond
	if c.flagsVar != in.A {
		c.Imm(x86.CMP, x86.W64, x.at, 0)
		isTrue, c.flagsOnly = x86.NotEqual, false
	}
	cond, to, ifTaken := isTrue.Not(), int(in.IfFalse)-c.Loop.Start, int32(0)
	if c.endsLoop(c.i) {
		cond, to, ifTaken = isTrue, int(in.IfTrue)-c.Loop.Start, 2
	}
	if lost := c.blocks[to].facts.meet(&c.known); lost && to <= c.i {
		c.broken = true
	}
	if c.flagsOnly {
		c.Imm(x86.MOV, x86.W64, c.storage(in.A), ifTaken)
	}
	label := c.blocks[to].paid
	if in.Op == syntax.While { // nothing beyond it is paid for, so every round tests the fuel
		label = c.blocks[to].unpaid
	}
	c.JumpIf(cond, label)
	if c.flagsOnly {
		c.Imm(x86.MOV, x86.W64, c.storage(in.A), 2-ifTaken)
	}
}

func (c *compiler) constant(k compile.Const) result {
	if k.Big != nil {
		c.Jump(c.exit())
		return result{x86.AX, anything}
	}
	c.apply(x86.MOV, c.target(), operand{at: c.datum(k.Small.Bits()), isConstant: true, value: k.Small})
	return result{c.target(), traitsOf(k.Small, c.Heap)}
}

// numeric returns x's numeric value as an integer, in scratch if the hint says that
// x has been an address.
func (c *compiler) numeric(x operand, hint Hints, scratch x86.Reg) operand {
	if hint == 0 || c.isInt(x) {
		c.requireInts(x)
		return x
	}
	big := noLabel
	if !c.isAddress(x) {
		big = c.exit()
	}
	c.loadNumeric(scratch, x, big)
	return operand{at: x86.R(scratch)}
}

func (c *compiler) sum(in *compile.Instr, a, b operand, hints Hints) result {
	op, undo := x86.SUB, x86.ADD
	if in.Op == syntax.Add {
		switch {
		case hints&AddressA != 0 && !c.isInt(a):
			return c.offset(a, b, hints)
		case hints&AddressB != 0 && !c.isInt(b):
			return c.offset(b, a, hints&NumberResult) // the other hints are for the other order
		}
		op, undo = x86.ADD, x86.SUB
	}
	a, b = c.numeric(a, hints&AddressA, x86.AX), c.numeric(b, hints&AddressB, x86.CX)
	if b.isZero() { // the language's way to copy
		return result{c.inRegister(a, x86.AX), integer | c.traits(a)}
	}
	both, r, overflow := c.shared(a, b), result{c.target(), integer}, c.exit()
	if exit := overflow; a.at == x86.R(r.in) && a.at != b.at && r.in != x86.AX {
		overflow = c.aside(func() { c.apply(undo, r.in, b); c.Jump(exit) })
	} else {
		r.in = x86.AX
		c.apply(x86.MOV, r.in, a)
	}
	if c.apply(op, r.in, b); in.Op == syntax.Add {
		r.traits |= both & natural
	}
	if fits := both.has(short) || in.Op == syntax.Sub && both.has(natural); !fits {
		c.JumpIf(x86.Overflow, overflow)
	}
	c.flagsVar, c.flagsCond = in.Dst, x86.NotEqual
	return r
}

// truth is the integer 1 if cond holds, and otherwise 0. If the next instruction
// tests that, and can be reached only from here, it is left in the flags.
func (c *compiler) truth(dst int32, cond x86.Cond) result {
	next := &c.instrs[c.i+1]
	c.flagsVar, c.flagsCond, c.flagsOnly = dst, cond, next.Op.IsHeader() && next.A == dst && c.blocks[c.i+1] == nil && c.hasRun(c.i+1)
	if !c.flagsOnly {
		c.Set(cond, x86.AX)
		c.Op(x86.LEA, x86.W32, c.target(), x86.Indexed(x86.AX, x86.AX, 1, 0))
	}
	return result{c.target(), truthLike}
}

func (c *compiler) logic(in *compile.Instr, a, b operand) result {
	if c.load(x86.AX, a.at); in.Op == syntax.Or {
		c.Op(x86.OR, x86.W64, x86.AX, b.at)
	} else {
		c.Op(x86.TEST, x86.W64, x86.AX, x86.R(x86.AX))
		c.MoveIf(x86.NotEqual, x86.AX, b.at)
		c.Op(x86.TEST, x86.W64, x86.AX, x86.R(x86.AX))
	}
	if in.Op == syntax.Nand {
		return c.truth(in.Dst, x86.Equal)
	}
	return c.truth(in.Dst, x86.NotEqual)
}

func (c *compiler) multiply(a, b operand) result {
	c.requireInts(a, b)
	if b.isConstant {
		a, b = b, a
	}
	if a.isConstant {
		c.load(x86.AX, c.datum(a.value.Int()))
	} else {
		c.load(x86.AX, a.at)
		c.Imm(x86.SAR, x86.W64, x86.R(x86.AX), 1)
	}
	if c.Op(x86.IMUL, x86.W64, x86.AX, b.at); !c.shared(a, b).has(short) {
		c.JumpIf(x86.Overflow, c.exit())
	}
	return result{x86.AX, integer | c.shared(a, b)&natural}
}

// divide rounds toward minus infinity. It takes only a positive divisor, with which
// the processor's division cannot fault.
func (c *compiler) divide(op syntax.Op, a, b operand) result {
	c.requireInts(a, b)
	c.load(x86.AX, a.at)
	switch d := b.value.Int(); {
	case !b.isConstant || d <= 0:
		c.Imm(x86.CMP, x86.W64, b.at, 0)
		c.JumpIf(x86.LessEq, c.exit())
		c.Divide(b.at)
		c.load(x86.CX, x86.R(x86.DX))
		c.Imm(x86.SAR, x86.W64, x86.R(x86.CX), 63) // -1 if it has rounded up
		if op == syntax.Div {
			c.Op(x86.ADD, x86.W64, x86.AX, x86.R(x86.CX))
			c.Op(x86.ADD, x86.W64, x86.AX, x86.R(x86.AX))
		} else {
			c.Op(x86.AND, x86.W64, x86.CX, b.at)
			c.Op(x86.LEA, x86.W64, x86.AX, x86.Indexed(x86.DX, x86.CX, 1, 0))
		}
	case d&(d-1) != 0:
		c.divideByConstant(op, a, b)
	case op == syntax.Div:
		c.Imm(x86.SAR, x86.W64, x86.R(x86.AX), int32(bits.TrailingZeros64(uint64(d))))
		c.Imm(x86.AND, x86.W64, x86.R(x86.AX), -2)
	default:
		c.Op(x86.AND, x86.W64, x86.AX, c.datum(gc.Int(d-1).Bits()))
	}
	if op == syntax.Div {
		return result{x86.AX, integer | c.traits(a)&(natural|short)}
	}
	return result{x86.AX, integer | natural | c.traits(b)&short}
}

// divideByConstant multiplies AX by the reciprocal of b, which is no power of two.
// Rounded up to 64 bits, that is exact for every word from 0 to 2^63-1. A negative
// word is complemented before and after, which rounds it down.
func (c *compiler) divideByConstant(op syntax.Op, a, b operand) {
	d := uint64(b.value.Int())
	shift := bits.Len64(d)
	reciprocal, _ := bits.Div64(1<<(shift-1), 0, d)
	signed := !c.traits(a).has(natural)
	if signed {
		c.load(x86.CX, x86.R(x86.AX))
		c.Imm(x86.SAR, x86.W64, x86.R(x86.CX), 63)
		c.Op(x86.XOR, x86.W64, x86.AX, x86.R(x86.CX))
	}
	c.Mul(c.datum(int64(reciprocal + 1)))
	if c.Imm(x86.SHR, x86.W64, x86.R(x86.DX), int32(shift)); signed {
		c.Op(x86.XOR, x86.W64, x86.DX, x86.R(x86.CX))
	}
	if op == syntax.Div {
		c.Op(x86.LEA, x86.W64, x86.AX, x86.Indexed(x86.DX, x86.DX, 1, 0))
		return
	}
	c.Op(x86.IMUL, x86.W64, x86.DX, b.at)
	c.load(x86.AX, a.at)
	c.Op(x86.SUB, x86.W64, x86.AX, x86.R(x86.DX))
}
