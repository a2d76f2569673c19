package vm

import "github.com/ptrlang/ptrgc/ptrlang/internal/syntax"

// An opcode selects a case of the fast loop.
type opcode uint8

const (
	// The fast loop leaves these to step.
	opCold opcode = iota // never executed
	opWarm               // executed, and not yet specialised
	opStep               // has no fast form

	opConst
	opAdd    // expects two integers
	opOffset // an add that expects an address and an integer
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

	// A comparison, and a branch on its result.
	opIfLess
	opIfLessEq
	opIfEqual

	// One node, then straight on to the next without a dispatch.
	opAddAdd
	opAddIfLess
	opOffsetSet
	opSubBranch
	opMaskBranch
	opMulAdd
	opGetIfLess
	opGetBranch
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

var conditionals = map[opcode]opcode{opLess: opIfLess, opLessEq: opIfLessEq, opEqual: opIfEqual}

var pairs = map[[2]opcode]opcode{
	{opAdd, opAdd}:     opAddAdd,
	{opAdd, opIfLess}:  opAddIfLess,
	{opOffset, opSet}:  opOffsetSet,
	{opSub, opBranch}:  opSubBranch,
	{opMask, opBranch}: opMaskBranch,
	{opMul, opAdd}:     opMulAdd,
	{opGet, opIfLess}:  opGetIfLess,
	{opGet, opBranch}:  opGetBranch,
}

// fuse returns the opcode that does most of n and next.
func fuse(n, next *node) opcode {
	if op, ok := conditionals[n.op]; ok && next.op == opBranch && next.a == n.dst {
		return op
	}
	if op, ok := pairs[[2]opcode{n.op, next.op}]; ok {
		return op
	}
	return n.op
}
