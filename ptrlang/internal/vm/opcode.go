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
	opRise          // add or sub of a constant, which comes to adding k >= 0
	opFall          // likewise, with k < 0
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

// plainOps has the opcode for each operation. Gt and Geq swap their operands.
var plainOps = [...]opcode{
	syntax.Const: opConst,
	syntax.Add:   opAdd, syntax.Sub: opSub, syntax.Mul: opMul, syntax.Div: opDiv, syntax.Mod: opMod,
	syntax.Lt: opLess, syntax.Gt: opLess, syntax.Leq: opLessEq, syntax.Geq: opLessEq, syntax.Eq: opEqual,
	syntax.And: opAnd, syntax.Or: opOr, syntax.Nand: opNand,
	syntax.Alloc: opAlloc, syntax.Get: opGet, syntax.Set: opSet,
	syntax.If: opBranch, syntax.While: opBranch,
}

var fusedOps = map[opcode]opcode{opLess: opIfLess, opLessEq: opIfLessEq, opEqual: opIfEqual}

// specialise gives opcodes to the warm node at pc and to those after it, up to
// the next branch. Nothing can come between them, so they have run too.
func (m *Machine) specialise(pc int) {
	nodes := m.loop.nodes[pc-m.loop.start:]
	count := 1
	for count < int(nodes[0].rest) && nodes[count].op == opWarm {
		count++
	}
	for i := count - 1; i >= 0; i-- {
		n, next := &nodes[i], &nodes[i+1]
		m.choose(n, &m.Program.Code[pc+i])
		if op, ok := fusedOps[n.op]; ok && next.op == opBranch && next.a == n.dst {
			n.op, n.next, n.ifFalse = op, next.next, next.ifFalse
		}
	}
}

// choose sets n's operands and opcode. The kinds of the operands now are only a
// guess, which the fast loop checks; constants are certain.
func (m *Machine) choose(n *node, in *compile.Instr) {
	n.op = plainOps[in.Op]
	switch {
	case in.Op.IsHeader():
		n.a = &m.regs[in.A]
		return
	case in.Op == syntax.Const:
		if n.dst, n.k = &m.regs[in.Dst], m.smallConst(in); n.k == varies {
			n.op = opStep
		}
		return
	}

	a, b := in.A, in.B
	if in.Op == syntax.Gt || in.Op == syntax.Geq || in.Op == syntax.Add && (m.regs[b].IsAddress() || m.isConstant(a)) {
		a, b = b, a
	}
	n.dst, n.a, n.b = &m.regs[in.Dst], &m.regs[a], &m.regs[b]
	if in.Op == syntax.Add && n.a.IsAddress() {
		n.op = opOffset
	} else if m.isConstant(b) && n.a.IsInt() {
		n.useConstant(n.b.Int())
	}
}

// useConstant picks a cheaper opcode, if there is one for a second operand of k.
func (n *node) useConstant(k int64) {
	n.isAdd = n.op == opAdd
	isPower := k > 0 && k&(k-1) == 0
	switch {
	case n.op == opSub && k != gc.MinInt:
		k = -k
		fallthrough
	case n.op == opAdd:
		n.op, n.k = opRise, gc.Int(k)
		if k < 0 {
			n.op = opFall
		}
	case n.op == opDiv && isPower:
		n.op, n.k = opShift, gc.FromBits(int64(bits.TrailingZeros64(uint64(k))))
	case n.op == opMod && isPower:
		n.op, n.k = opMask, gc.Int(k-1)
	}
}
