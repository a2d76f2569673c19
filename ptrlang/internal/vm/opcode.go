package vm

import (
	"math/bits"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// An opcode selects a case of the fast loop.
type opcode uint8

const (
	opConst  opcode = iota
	opAdd           // expects two integers
	opOffset        // an add that expects an address and an integer
	opSub
	opMul
	opDiv
	opMod
	opShift // div by a power of two
	opMask  // mod by a power of two
	opLess
	opLessEq
	opEqual
	opAnd
	opOr
	opNand
	opAlloc
	opGet
	opSet
	opExecute // always left to Machine.execute
	opBranch

	// A comparison, fused with the next node's branch on its result.
	opIfLess
	opIfLessEq
	opIfEqual

	// The fast loop leaves these to step.
	opCold // never executed
	opWarm // executed, and not yet specialised
	opStep // has no fast form
)

// plainOpcode returns the opcode for an operation. Gt and Geq swap their operands.
func plainOpcode(op syntax.Op) opcode {
	switch op {
	case syntax.Const:
		return opConst
	case syntax.Add:
		return opAdd
	case syntax.Sub:
		return opSub
	case syntax.Mul:
		return opMul
	case syntax.Div:
		return opDiv
	case syntax.Mod:
		return opMod
	case syntax.Lt, syntax.Gt:
		return opLess
	case syntax.Leq, syntax.Geq:
		return opLessEq
	case syntax.Eq:
		return opEqual
	case syntax.And:
		return opAnd
	case syntax.Or:
		return opOr
	case syntax.Nand:
		return opNand
	case syntax.Alloc:
		return opAlloc
	case syntax.Get:
		return opGet
	case syntax.Set:
		return opSet
	case syntax.If, syntax.While:
		return opBranch
	case syntax.Call:
		return opExecute
	default:
		panic(op.Unhandled())
	}
}

var fusedOps = map[opcode]opcode{opLess: opIfLess, opLessEq: opIfLessEq, opEqual: opIfEqual}

// specialise chooses the opcode of n, which must be opWarm, and of the opWarm nodes that follow it
// up to the next branch. It fuses a comparison with a branch on its result.
func (m *Machine) specialise(n *node) {
	var before *node
	for range n.prepaid {
		isWarm := n.op == opWarm
		if isWarm {
			m.choose(n, &m.Program.Code[n.pc])
		}
		// The branch is fused even if it was specialised earlier, by way of another path.
		if n.op == opBranch && before != nil && before.dst == n.a {
			if op, ok := fusedOps[before.op]; ok {
				before.op, before.next, before.ifFalse = op, n.next, n.ifFalse
			}
		}
		if !isWarm {
			return
		}
		before, n = n, n.next
	}
}

// choose sets n's links, operands and opcode. It guesses that the operands will keep the kinds
// that they have now, and the fast loop checks the guess. Constants need no check.
func (m *Machine) choose(n *node, in *compile.Instr) {
	n.op = plainOpcode(in.Op)
	if in.Op.IsHeader() {
		n.a, n.next, n.ifFalse = &m.regs[in.A], m.edgeTo(in.IfTrue), m.edgeTo(in.IfFalse)
		return
	}
	n.dst, n.next = &m.regs[in.Dst], m.nodeAfter(n)
	if in.Op == syntax.Const {
		c := m.Program.Consts[in.A]
		if n.k = c.Small; c.Big != nil {
			n.op = opStep
		}
		return
	}

	if in.Op == syntax.Alloc && m.profile != nil {
		n.op = opExecute
	}
	n.a, n.b = &m.regs[in.A], &m.regs[in.B]
	if in.Op == syntax.Gt || in.Op == syntax.Geq || in.Op == syntax.Add && n.b.IsAddress() {
		n.a, n.b = n.b, n.a
	}
	if in.Op == syntax.Add && n.a.IsAddress() {
		n.op = opOffset
	} else if m.isConstant(in.B, in.WritesB) {
		n.useConstant(n.b.Int())
	}
}

// useConstant picks a cheaper opcode, if there is one for a second operand of k.
func (n *node) useConstant(k int64) {
	isPower := k > 0 && k&(k-1) == 0
	switch {
	case n.op == opDiv && isPower:
		n.op, n.k = opShift, gc.FromBits(int64(bits.TrailingZeros64(uint64(k))))
	case n.op == opMod && isPower:
		n.op, n.k = opMask, gc.Int(k-1)
	}
}
