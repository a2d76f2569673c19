package native

// These are the templates for numbers, comparisons and logic.

import (
	"math/bits"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	x86 "github.com/ptrlang/ptrgc/ptrlang/internal/native/amd64"
	"github.com/ptrlang/ptrgc/ptrlang/internal/native/belief"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// number emits the assignment of a constant.
func (t *template) number(k compile.Const) result {
	if k.Big != nil {
		return t.leaveToStep()
	}
	x := constantOperand(t.constant(k.Small.Bits()), k.Small)
	t.apply(x86.MOV, t.target, x)
	return resultIn(t.target, x.traits)
}

// numeric returns an operand for x's numeric value, as an integer. If the instruction has the
// given hint, which says that x has held an address, the value is put in scratch. Otherwise the
// code exits unless x is an integer.
func (t *template) numeric(x *operand, hint Hints, scratch x86.Reg) *operand {
	if !t.hints.has(hint) || x.isInteger() {
		t.guardInteger(x)
		return x
	}

	if !x.isAddress() {
		t.jumpIfBig(x.at, scratch, t.exit())
	}
	t.loadNumeric(scratch, x.at)
	return &operand{at: x86.R(scratch)}
}

// add chooses between moving an address and adding numbers.
func (t *template) add(a, b *operand) result {
	switch {
	case t.hints.has(AddressA) && !a.isInteger():
		return t.moveAddress(a, b)
	case t.hints.has(AddressB) && !b.isInteger():
		t.hints &= NumberResult // the other hints describe the operands before the swap
		return t.moveAddress(b, a)
	default:
		return t.sum(x86.ADD, a, b)
	}
}

// sum emits the addition of two numeric values if op is ADD, and their subtraction if it is SUB.
func (t *template) sum(op x86.Op, a, b *operand) result {
	a = t.numeric(a, AddressA, ax)
	b = t.numeric(b, AddressB, cx)
	if b.isZero() { // adding 0 is how a program copies
		return resultIn(t.inRegister(a, ax), belief.Integer|a.traits)
	}

	both := a.traits & b.traits
	r := resultIn(ax, belief.Integer)
	r.Flags = belief.Flags{Valid: true, Cond: x86.NotEqual}
	mayOverflow := !both.Has(belief.Short)
	undo := x86.SUB
	if op == x86.ADD {
		r.Traits |= both & belief.Natural
	} else {
		mayOverflow = mayOverflow && !both.Has(belief.Natural)
		undo = x86.ADD
	}

	// A variable in a register is changed in place, and changed back if that overflows.
	inPlace := t.target != ax && a.at == x86.R(t.target) && a.at != b.at
	if inPlace {
		r.in = t.target
	} else {
		t.apply(x86.MOV, ax, a)
	}
	t.apply(op, r.in, b)

	switch {
	case mayOverflow && inPlace:
		t.JumpIf(x86.Overflow, t.cold(func() {
			t.apply(undo, t.target, b)
			t.Jump(t.exit())
		}))
	case mayOverflow:
		t.JumpIf(x86.Overflow, t.exit())
	}
	return r
}

// multiply emits mul. A word holds the integer n as 2n, so one operand is halved first.
func (t *template) multiply(a, b *operand) result {
	t.guardInteger(a)
	t.guardInteger(b)
	if b.isConstant {
		a, b = b, a
	}

	if a.isConstant {
		t.load(ax, t.constant(a.value.Int()))
	} else {
		t.load(ax, a.at)
		t.Imm(x86.SAR, x86.W64, x86.R(ax), 1)
	}
	t.Op(x86.IMUL, x86.W64, ax, b.at)

	both := a.traits & b.traits
	if !both.Has(belief.Short) {
		t.JumpIf(x86.Overflow, t.exit())
	}
	return resultIn(ax, belief.Integer|both&belief.Natural)
}

// divide emits div or mod, which round toward minus infinity. The code exits unless the divisor is
// positive, so the processor's division cannot fault.
func (t *template) divide(op syntax.Op, a, b *operand) result {
	t.guardInteger(a)
	t.guardInteger(b)

	// Each of these replaces the dividend in AX with the result.
	t.load(ax, a.at)
	switch d := b.value.Int(); {
	case !b.isConstant || d <= 0:
		t.divideByVariable(op, b)
	case d&(d-1) == 0:
		t.divideByPowerOfTwo(op, d)
	default:
		t.divideByConstant(op, a, b)
	}

	switch op {
	case syntax.Div: // the quotient is between the dividend and 0
		return resultIn(ax, belief.Integer|a.traits&(belief.Natural|belief.Short))
	case syntax.Mod:
		return resultIn(ax, belief.Integer|belief.Natural|b.traits&belief.Short)
	default:
		panic(op.Unhandled())
	}
}

func (t *template) divideByVariable(op syntax.Op, b *operand) {
	t.Imm(x86.CMP, x86.W64, b.at, 0)
	t.JumpIf(x86.LessEq, t.exit())

	// Both words are doubled, so the quotient comes out undoubled and the remainder doubled. The
	// processor rounds toward 0, so it has rounded up if the remainder is negative. CX is set to
	// -1 in that case, and otherwise to 0.
	t.Divide(b.at)
	t.load(cx, x86.R(dx))
	t.Imm(x86.SAR, x86.W64, x86.R(cx), 63)

	if op == syntax.Div {
		t.Op(x86.ADD, x86.W64, ax, x86.R(cx))
		t.Op(x86.ADD, x86.W64, ax, x86.R(ax))
	} else {
		t.Op(x86.AND, x86.W64, cx, b.at)
		t.Op(x86.LEA, x86.W64, ax, x86.Indexed(dx, cx, 1, 0))
	}
}

func (t *template) divideByPowerOfTwo(op syntax.Op, d int64) {
	if op == syntax.Div {
		t.Imm(x86.SAR, x86.W64, x86.R(ax), int32(bits.TrailingZeros64(uint64(d))))
		t.Imm(x86.AND, x86.W64, x86.R(ax), ^tagBit)
	} else {
		t.Op(x86.AND, x86.W64, ax, t.constant(gc.Int(d-1).Bits()))
	}
}

// divideByConstant divides by multiplying by the reciprocal of b, which is not a power of two. The
// reciprocal, rounded up to 64 bits, gives the exact quotient of every word from 0 to 2^63-1. A
// negative word is complemented before and after, which rounds the quotient down.
func (t *template) divideByConstant(op syntax.Op, a, b *operand) {
	d := uint64(b.value.Int())
	shift := bits.Len64(d)
	reciprocal, _ := bits.Div64(1<<(shift-1), 0, d)
	mayBeNegative := !a.traits.Has(belief.Natural)

	// Compute the quotient in DX, as a plain integer that is not doubled.
	if mayBeNegative {
		t.load(cx, x86.R(ax))
		t.Imm(x86.SAR, x86.W64, x86.R(cx), 63)
		t.Op(x86.XOR, x86.W64, ax, x86.R(cx))
	}
	t.Mul(t.constant(int64(reciprocal + 1)))
	t.Imm(x86.SHR, x86.W64, x86.R(dx), int32(shift))
	if mayBeNegative {
		t.Op(x86.XOR, x86.W64, dx, x86.R(cx))
	}

	if op == syntax.Div {
		t.Op(x86.LEA, x86.W64, ax, x86.Indexed(dx, dx, 1, 0))
		return
	}
	t.Op(x86.IMUL, x86.W64, dx, b.at)
	t.load(ax, a.at)
	t.Op(x86.SUB, x86.W64, ax, x86.R(dx))
}

// conditionOf returns the condition under which a comparison gives 1.
func conditionOf(op syntax.Op) x86.Cond {
	switch op {
	case syntax.Lt:
		return x86.Less
	case syntax.Gt:
		return x86.Greater
	case syntax.Eq:
		return x86.Equal
	case syntax.Leq:
		return x86.LessEq
	case syntax.Geq:
		return x86.GreaterEq
	default:
		panic(op.Unhandled())
	}
}

func (t *template) compare(cond x86.Cond, a, b *operand) result {
	tagsCancel := a.isAddress() && b.isAddress()
	if !tagsCancel {
		a = t.numeric(a, AddressA, ax)
		b = t.numeric(b, AddressB, cx)
	}
	left := t.inRegister(a, ax)
	t.apply(x86.CMP, left, b)
	return t.boolean(cond)
}

// logic emits and, or or nand. It needs no guards, since a value of any kind is false only if its
// word is 0.
func (t *template) logic(op syntax.Op, a, b *operand) result {
	t.load(ax, a.at)
	if op == syntax.Or {
		t.Op(x86.OR, x86.W64, ax, b.at)
		return t.boolean(x86.NotEqual)
	}

	t.Op(x86.TEST, x86.W64, ax, x86.R(ax))
	t.MoveIf(x86.NotEqual, ax, b.at)
	t.Op(x86.TEST, x86.W64, ax, x86.R(ax))
	switch op {
	case syntax.And:
		return t.boolean(x86.NotEqual)
	case syntax.Nand:
		return t.boolean(x86.Equal)
	default:
		panic(op.Unhandled())
	}
}

// boolean gives the integer 1 if cond holds, and otherwise 0.
func (t *template) boolean(cond x86.Cond) result {
	r := resultIn(t.target, belief.Boolean)
	r.Flags = belief.Flags{Valid: true, Cond: cond, Only: t.feedsBranch}
	if !r.Flags.Only {
		t.Set(cond, ax)
		t.Op(x86.LEA, x86.W32, t.target, x86.Indexed(ax, ax, 1, 0)) // doubles AX, and keeps the flags
	}
	return r
}
