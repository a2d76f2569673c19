package listmachine

import (
	"github.com/ptrlang/ptrgc/examples/listmachine/internal/isa"
	"github.com/ptrlang/ptrgc/gc"
)

// maxQuickArgs is the most words that a call moves without the context being
// polled after it.
const maxQuickArgs = 64

// execute is the dispatch loop. It runs up to fuel instructions, and returns the
// fuel left. Anything that needs more than the stack, it leaves undone and names
// in a trap, so that pc and sp can stay in registers.
//
// It computes on tagged words where it can: see gc.Value.Bits. Clearing the low
// bit turns nil into 0, and only a reference has that bit and others too.
func (m *Machine) execute(fuel int) (left int, t trap) {
	code, s := m.program.code, m.stack
	pc, sp := m.pc, m.sp
	var in *instr
	var a, b gc.Value
	var target int

dispatch:
	if fuel == 0 {
		goto exit
	}
	fuel--
	in = &code[pc]
	switch in.op {
	case isa.CSTI:
		if uint(sp+1) >= uint(len(s)) {
			goto full
		}
		sp++
		s[sp] = gc.Int(in.operand)
		pc += 2
		goto dispatch
	case wideCSTI:
		if uint(sp+1) >= uint(len(s)) {
			goto full
		}
		sp++
		s[sp] = gc.Int(m.program.words[pc+1])
		pc += 2
		goto dispatch
	case isa.GETBP:
		if a = m.bp; !in.isLocal || fuel < 2 || uint(sp+2) >= uint(len(s)) {
			goto push
		}
		b = gc.Int(in.offset)
		s[sp+2] = b // programs can see what is left above sp
		s[sp+1] = gc.FromBits(a.Bits() + b.Bits())
		pc, sp, fuel = pc+4, sp+1, fuel-2
		goto dispatch
	case isa.GETSP:
		a = gc.Int(sp)
		goto push
	case isa.NIL:
		a = gc.Nil()
		goto push
	case isa.DUP:
		if sp < 0 {
			goto underflow
		}
		a = s[sp]
		goto push

	case isa.ADD:
		if sp < 1 {
			goto underflow
		}
		if a, b = s[sp-1], s[sp]; !bothInts(a, b) {
			goto arithmetic
		}
		sp--
		s[sp] = gc.FromBits(a.Bits() + b.Bits())
		pc++
		goto dispatch
	case isa.SUB, isa.MUL, isa.DIV, isa.MOD, isa.LT:
		if sp < 1 {
			goto underflow
		}
		a, b = s[sp-1], s[sp]
		goto arithmetic
	case isa.EQ:
		if sp < 1 {
			goto underflow
		}
		s[sp-1] = fromBool(s[sp-1] == s[sp])
		sp--
		pc++
		goto dispatch
	case isa.NOT:
		if sp < 0 {
			goto underflow
		}
		s[sp] = fromBool(isFalse(s[sp]))
		pc++
		goto dispatch
	case isa.SWAP:
		if sp < 1 {
			goto underflow
		}
		s[sp-1], s[sp] = s[sp], s[sp-1]
		pc++
		goto dispatch

	case isa.LDI:
		if sp < 0 {
			goto underflow
		}
		if a = s[sp]; !isIndex(a, s) {
			goto badIndex
		}
		s[sp] = s[a.Int()]
		pc++
		goto dispatch
	case isa.STI:
		if sp < 1 {
			goto underflow
		}
		if a, b = s[sp-1], s[sp]; !isIndex(a, s) {
			goto badIndex
		}
		s[a.Int()] = b
		sp--
		s[sp] = b
		pc++
		goto dispatch
	case isa.INCSP:
		if top := sp + int(in.operand); top < -1 {
			goto underflow
		} else if top >= len(s) {
			goto full
		}
		sp += int(in.operand)
		pc += 2
		goto dispatch

	case isa.GOTO:
		target = int(in.operand)
		if !isAddress(target, code) {
			goto badJump
		}
		pc = target
		goto dispatch
	case isa.IFZERO, isa.IFNZRO:
		if sp < 0 {
			goto underflow
		}
		if target = int(in.operand); isFalse(s[sp]) != (in.op == isa.IFZERO) {
			pc += 2
		} else if isAddress(target, code) {
			pc = target
		} else {
			goto badJump
		}
		sp--
		goto dispatch
	case isa.CALL:
		first := sp + 1 - int(in.operand)
		switch target = int(code[pc+1].operand); {
		case in.operand < 0:
			goto badOperand
		case first < 0:
			goto underflow
		case sp+2 >= len(s):
			goto full
		case !isAddress(target, code):
			goto badJump
		}
		for i := sp; i >= first; i-- {
			s[i+2] = s[i]
		}
		s[first], s[first+1] = gc.Int(pc+3), m.bp
		pc, sp, m.bp = target, sp+2, gc.Int(first+2)
		goto called
	case isa.TCALL:
		first, drop := sp+1-int(in.operand), int(code[pc+1].operand)
		switch target = int(code[pc+2].operand); {
		case in.operand < 0 || drop < 0:
			goto badOperand
		case first < drop:
			goto underflow
		case !isAddress(target, code):
			goto badJump
		}
		for i := first; i <= sp; i++ {
			s[i-drop] = s[i]
		}
		pc, sp = target, sp-drop
		goto called
	case isa.RET:
		frame := sp - int(in.operand) - 2
		switch {
		case in.operand < -1:
			goto badOperand
		case frame < 0:
			goto underflow
		}
		if a, b = s[frame], s[frame+1]; a.IsAddress() || b.IsAddress() {
			t = trapReference
			goto undo
		}
		if target = int(a.Int()); int64(target) != a.Int() || !isAddress(target, code) {
			goto badJump
		}
		s[frame] = s[sp]
		pc, sp, m.bp = target, frame, gc.Int(b.Int())
		goto dispatch

	case isa.CAR, isa.CDR:
		if sp < 0 {
			goto underflow
		}
		m.pc, m.sp, m.fuel = pc, sp, fuel
		field, ok := m.heap.TryLoad(s[sp], int(in.op-isa.CAR))
		code, s, pc, sp, fuel = m.program.code, m.stack, m.pc, m.sp, m.fuel
		if !ok {
			t = trapNotCons
			goto undo
		}
		s[sp] = field
		pc++
		goto dispatch
	}
	t = trapService
	goto undo

called:
	if in.operand <= maxQuickArgs {
		goto dispatch
	}
	goto exit

push:
	if uint(sp+1) >= uint(len(s)) {
		goto full
	}
	sp++
	s[sp] = a
	pc++
	goto dispatch

arithmetic:
	if !bothInts(a, b) && (a.IsAddress() || b.IsAddress()) {
		t = trapReference
		goto undo
	}
	switch x, y := a.Int(), b.Int(); {
	case in.op == isa.SUB:
		a = gc.Int(x - y)
	case in.op == isa.LT:
		a = fromBool(x < y)
	case in.op == isa.MUL:
		a = gc.Int(x * y)
	case in.op == isa.ADD:
		a = gc.Int(x + y)
	case y == 0:
		t = trapDivideByZero
		goto undo
	case in.op == isa.DIV:
		a = gc.Int(x / y)
	default:
		a = gc.Int(x % y)
	}
	sp--
	s[sp] = a
	pc++
	goto dispatch

full:
	t = trapFull
	goto undo
underflow:
	t = trapUnderflow
	goto undo
badIndex:
	t = trapIndex
	goto undo
badOperand:
	t = trapOperand
	goto undo
badJump:
	t = trapJump
undo:
	fuel++
exit:
	m.pc, m.sp = pc, sp
	return fuel, t
}

func bothInts(a, b gc.Value) bool { return (a.Bits()|b.Bits())&1 == 0 }

// isFalse is true of 0 and nil.
func isFalse(v gc.Value) bool { return v.Int() == 0 }

// isIndex need not test for a reference, whose numeric value is too large.
func isIndex(v gc.Value, s []gc.Value) bool { return uint64(v.Int()) < uint64(len(s)) }

func isAddress(pc int, code []instr) bool { return uint(pc) < uint(len(code)-1) }

func fromBool(b bool) gc.Value {
	if b {
		return gc.Int(1)
	}
	return gc.Int(0)
}
