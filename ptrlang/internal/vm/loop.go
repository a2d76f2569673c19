package vm

import (
	"math/bits"
	"slices"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// A loop is the outermost loop that is running, in the form that the fast loop
// executes. Code outside loops runs once, and is left to step.
//
// There is a node for each instruction, and any may be entered, so the two ways
// of running can take turns at any point. A node is first left to step, which
// brings its variables into being. When it is reached again it is specialised,
// using what is known of its operands by then.
type loop struct {
	index int // in Program.Loops; those before it are over for good
	start int // the pc of nodes[0]

	// nodes ends with one for the instruction after the loop. It is empty until
	// the loop is entered.
	nodes []node

	// writes has the registers that the loop assigns: the one small constant that
	// it ever gives each, or varies.
	writes map[int32]gc.Value
}

// varies is a value that no register holds.
var varies = gc.Address(0, 0)

type node struct {
	op    opcode
	shift uint8 // log2 of a divisor
	pc    int32

	// rest is the number of steps from here through the next branch. They are
	// charged on entry, and refunded if the fast loop leaves early.
	rest int64

	dst, a, b       *gc.Value
	k               gc.Value // a constant, or a mask
	ifTrue, ifFalse *node
}

// runLoop executes at most budget steps in the fast loop, perhaps none.
func (m *Machine) runLoop(budget int64) {
	l := &m.loop
	if uint(m.pc-l.start) >= uint(max(len(l.nodes)-1, 0)) && !m.enterLoop() {
		return
	}
	n := &l.nodes[m.pc-l.start]
	if n.op == opWarm {
		m.specialise(m.pc)
	}
	if budget = min(budget, max(pollSteps, n.rest)); budget >= n.rest {
		n, fuel := runFast(m.Heap, n, budget-n.rest)
		m.pc = int(n.pc)
		m.Steps += budget - (fuel + n.rest)
	}
}

// enterLoop makes the nodes for the loop around pc, if there is one.
func (m *Machine) enterLoop() bool {
	l, loops := &m.loop, m.Program.Loops
	l.forget()
	for l.index < len(loops) && loops[l.index].End <= m.pc {
		l.index++
	}
	if l.index == len(loops) || m.pc < loops[l.index].Start {
		return false
	}
	start, end := loops[l.index].Start, loops[l.index].End
	code := m.Program.Code[start:end]
	l.start, l.writes = start, make(map[int32]gc.Value)
	l.nodes = slices.Grow(l.nodes, len(code)+1)[:len(code)+1]
	l.nodes[len(code)] = node{op: opStep, pc: int32(end)}
	for i, in := range slices.Backward(code) {
		n := &l.nodes[i]
		*n = node{op: opCold, pc: int32(start + i), rest: 1}
		if in.Op.IsHeader() {
			n.ifTrue, n.ifFalse = &l.nodes[int(in.IfTrue)-start], &l.nodes[int(in.IfFalse)-start]
			continue
		}
		n.rest += l.nodes[i+1].rest
		v := m.smallConst(&in)
		if other, ok := l.writes[in.Dst]; ok && other != v {
			v = varies
		}
		l.writes[in.Dst] = v
	}
	return true
}

func (l *loop) forget() { l.nodes = l.nodes[:0] }

// stepped notes that step has executed the instruction at pc.
func (l *loop) stepped(pc int) {
	if i := uint(pc - l.start); i < uint(len(l.nodes)) && l.nodes[i].op == opCold {
		l.nodes[i].op = opWarm
	}
}

// smallConst returns the constant that in assigns, or varies.
func (m *Machine) smallConst(in *compile.Instr) gc.Value {
	if in.Op == syntax.Const && m.Program.Consts[in.A].Big == nil {
		return m.Program.Consts[in.A].Small
	}
	return varies
}

// powerOfTwo reports whether register r holds 2^shift until the loop ends: it
// does now, and the loop gives it nothing else.
func (m *Machine) powerOfTwo(r int32) (shift uint8, ok bool) {
	v := m.regs[r]
	if given, written := m.loop.writes[r]; written && given != v || !v.IsInt() || v.Int() <= 0 {
		return 0, false
	}
	return uint8(bits.TrailingZeros64(uint64(v.Int()))), bits.OnesCount64(uint64(v.Int())) == 1
}

// specialise gives opcodes to the warm node at pc and to those after it, up to
// the next branch. Nothing can come between them, so they are warm too.
func (m *Machine) specialise(pc int) {
	nodes := m.loop.nodes[pc-m.loop.start:]
	count := 1
	for count < int(nodes[0].rest) && nodes[count].op == opWarm {
		count++
	}
	for i := count - 1; i >= 0; i-- {
		n := &nodes[i]
		m.choose(n, &m.Program.Code[pc+i])
		n.op = fuse(n, &nodes[i+1])
	}
}

// choose sets n's operands, and the opcode for it alone.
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
	n.dst, n.a, n.b = &m.regs[in.Dst], &m.regs[in.A], &m.regs[in.B]
	if in.Op == syntax.Gt || in.Op == syntax.Geq || in.Op == syntax.Add && n.b.IsAddress() {
		n.a, n.b = n.b, n.a
	}
	switch shift, isPower := m.powerOfTwo(in.B); {
	case in.Op == syntax.Add && n.a.IsAddress():
		n.op = opOffset
	case in.Op == syntax.Div && isPower:
		n.op, n.shift = opShift, shift
	case in.Op == syntax.Mod && isPower:
		n.op, n.k = opMask, gc.Int(n.b.Int()-1)
	}
}
