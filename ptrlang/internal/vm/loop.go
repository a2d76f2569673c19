package vm

import (
	"context"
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
var varies = gc.Nil()

type node struct {
	op    opcode
	isAdd bool // as opposed to a sub, for opRise and opFall
	pc    int32

	// rest is the number of steps from here through the next branch. They are
	// charged on entry, and refunded if the fast loop leaves early.
	rest int64

	dst, a, b *gc.Value
	k         gc.Value // a constant operand, as the opcode wants it

	// next is the node that follows; after a branch, if its condition is true.
	next, ifFalse *node
}

// runLoop executes at most budget steps in the fast loop, perhaps none. It
// reports whether it stopped at an instruction that needs step.
func (m *Machine) runLoop(ctx context.Context, budget int64) (needsStep bool, f *Fault) {
	l := &m.loop
	if uint(m.pc-l.start) >= uint(max(len(l.nodes)-1, 0)) && !m.enterLoop() {
		return true, nil
	}
	n := &l.nodes[m.pc-l.start]
	if budget < n.rest {
		return true, nil
	}
	budget = min(budget, max(pollSteps, n.rest))
	lastStep, fuel := m.Steps+budget, budget-n.rest
	for {
		n, fuel = runFast(m.Heap, n, fuel)
		m.pc, m.Steps = int(n.pc), lastStep-(fuel+n.rest)
		switch {
		case fuel < 0:
			return false, nil
		case n.op == opWarm:
			m.specialise(m.pc)
		case n.op == opAlloc:
			// In a full heap most allocations collect, so they get a short cut.
			if f := m.alloc(&m.Program.Code[m.pc], *n.a, *n.b); f != nil {
				return false, f
			}
			n, m.pc, m.Steps = n.next, m.pc+1, m.Steps+1
			if len(m.collections) > 0 || ctx.Err() != nil {
				return false, nil
			}
		default:
			return m.pc < len(m.Program.Code), nil
		}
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
			n.next, n.ifFalse = &l.nodes[int(in.IfTrue)-start], &l.nodes[int(in.IfFalse)-start]
			continue
		}
		n.next = &l.nodes[i+1]
		n.rest += n.next.rest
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

// isConstant reports whether register r holds an integer that it will keep until
// the loop ends.
func (m *Machine) isConstant(r int32) bool {
	given, written := m.loop.writes[r]
	return m.regs[r].IsInt() && (!written || given == m.regs[r])
}
