package native

// This file has what all templates share: their operands, results and guards.
//
// Templates compute on tagged words, in which the integer n is 2n: see gc.Value.Bits.
// Each passes all its guards before it changes anything, or else undoes the change, so
// that step can start the instruction afresh.

import (
	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/layout"
	x86 "github.com/ptrlang/ptrgc/ptrlang/internal/native/amd64"
	"github.com/ptrlang/ptrgc/ptrlang/internal/native/belief"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// A template emits the code for one instruction of the program. It has no access to the compiler
// or its belief.State, and writes to no register but the scratch ones and target.
type template struct {
	*emitter
	hints   Hints
	barrier layout.Barrier

	// target is a register for the result. It may be an operand's, so nothing is put
	// there until the guards have been passed and the operands read.
	target x86.Reg

	// feedsBranch says that a branch on the result comes next, so that a comparison
	// may be left in the flags.
	feedsBranch bool

	fallback  exit // where a guard that fails leads
	hasExit   bool // exitLabel has been made
	exitLabel x86.Label
}

// An operand is a value that a template reads. A guard, or check at run time, adds to the
// operand's traits if every path through the template must pass it. The compiler relies on those
// traits afterwards.
type operand struct {
	at     x86.Operand
	traits belief.Traits
	object belief.Object

	isConstant bool
	value      gc.Value // the constant, if isConstant is set
}

// constantOperand returns an operand for the integer n. The place at must hold n too.
func constantOperand(at x86.Operand, n gc.Value) *operand {
	return &operand{at: at, traits: belief.TraitsOfInt(n.Int()), isConstant: true, value: n}
}

// zero returns the constant 0. It needs no place, since it fits in an instruction.
func zero() *operand { return constantOperand(x86.Operand{}, gc.Int(0)) }

func (x *operand) isZero() bool    { return x.isConstant && x.value == gc.Int(0) }
func (x *operand) isInteger() bool { return x.traits.Has(belief.Integer) }
func (x *operand) isAddress() bool { return x.traits.Has(belief.ToCell) }
func (x *operand) isStart() bool   { return x.traits.Has(belief.ToStart) }

// A result is the value that a template has computed, and what is known of it.
type result struct {
	in x86.Reg // the register that holds the value, unless it is only in the flags
	belief.Value
}

func resultIn(r x86.Reg, traits belief.Traits) result {
	return result{r, belief.Value{Traits: traits}}
}

// operation emits "op a b".
func (t *template) operation(op syntax.Op, a, b *operand) result {
	switch op {
	case syntax.Add:
		return t.add(a, b)
	case syntax.Sub:
		return t.sum(x86.SUB, a, b)
	case syntax.Mul:
		return t.multiply(a, b)
	case syntax.Div, syntax.Mod:
		return t.divide(op, a, b)
	case syntax.Lt, syntax.Gt, syntax.Eq, syntax.Leq, syntax.Geq:
		return t.compare(conditionOf(op), a, b)
	case syntax.And, syntax.Or, syntax.Nand:
		return t.logic(op, a, b)
	case syntax.Alloc:
		return t.alloc(a, b)
	case syntax.Get:
		return t.get(a, b)
	case syntax.Set:
		return t.set(a, b)
	case syntax.Call:
		return t.leaveToStep()
	default:
		panic(op.Unhandled())
	}
}

// leaveToStep emits an unconditional exit, for an instruction that only the VM can execute.
func (t *template) leaveToStep() result {
	t.Jump(t.exit())
	return resultIn(ax, belief.Unknown)
}

// exit returns the label of the side exit, which returns to Go with the instruction undone.
func (t *template) exit() x86.Label {
	if !t.hasExit {
		t.hasExit = true
		t.exitLabel = t.sideExit(t.fallback)
	}
	return t.exitLabel
}

// apply emits "op dst, x".
func (t *template) apply(op x86.Op, dst x86.Reg, x *operand) {
	bits := x.value.Bits()
	if x.isConstant && bits == int64(int8(bits)) {
		t.Imm(op, x86.W64, x86.R(dst), int32(bits))
	} else {
		t.Op(op, x86.W64, dst, x.at)
	}
}

// inRegister returns the register that holds x, and loads scratch if there is none.
// It keeps the flags.
func (t *template) inRegister(x *operand, scratch x86.Reg) x86.Reg {
	if r, ok := x.at.Register(); ok {
		return r
	}
	t.apply(x86.MOV, scratch, x)
	return scratch
}

// guardInteger exits unless x is an integer.
func (t *template) guardInteger(x *operand) {
	if !x.isInteger() {
		t.jumpIfHandle(x.at, t.exit())
		x.traits |= belief.Integer
	}
}

// guardTraits exits unless x has those of the wanted traits that are quick to check.
func (t *template) guardTraits(x *operand, wanted belief.Traits) {
	missing := wanted &^ x.traits
	switch {
	case wanted.Has(belief.Integer):
		t.guardInteger(x)
		if missing.Has(belief.Natural) {
			t.Imm(x86.CMP, x86.W64, x.at, 0)
			t.JumpIf(x86.Less, t.exit())
			x.traits |= belief.Natural
		}

	case wanted.Has(belief.ToCell):
		if missing.Has(belief.ToCell) {
			t.guardCell(x, zero())
		}
		if missing.Has(belief.ToStart) {
			t.exitUnlessOffsetZero(x)
			x.traits |= belief.ToStart
		}
	}
}
