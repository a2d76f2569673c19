package vm

import (
	"context"
	"slices"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	"github.com/ptrlang/ptrgc/ptrlang/internal/native"
)

// A loop is the outermost loop that is running, in the form that the fast loop
// executes. Code outside loops runs once, and is left to step.
//
// There is a node for each instruction, and execution may start at any node, so step and the fast
// loop can hand over to each other at any point. The first time that an instruction is reached,
// step executes it, and so defines its variables. The second time, its node is specialised for
// what is known of its operands by then.
type loop struct {
	compile.Loop // empty until a loop is entered

	// pages hold the nodes from Start through End. Each is empty until it is needed,
	// so a long loop costs only as much as has run of it.
	pages [][]node
	built []int // the pages that are not empty

	// volatile has the registers that the host has changed in the middle of a loop. isConstant is
	// false for them until Reset.
	volatile map[int32]bool
}

const pageNodes = 1024

// maxPrepaid bounds node.prepaid, so that the fast loop can run part of a long body when few steps
// are left in the budget.
const maxPrepaid = 64

type node struct {
	op     opcode
	hints  native.Hints
	counts bool // the node counts a branch for the profile: see edgeTo
	pc     int32

	// prepaid is the number of steps from here through the next branch, which may be one that
	// nodeAfter has added. They are charged on entry, and refunded if the fast loop leaves early.
	prepaid int64

	dst, a, b *gc.Value
	k         gc.Value // a constant operand, as the opcode wants it

	// next is the node that follows; after a branch, if its condition is true.
	next, ifFalse *node
}

// enterLoop sets m.loop to the outermost loop around m.pc, and reports whether there is one.
func (m *Machine) enterLoop() bool {
	l, p := &m.loop, m.Program
	if l.Contains(m.pc) {
		return true
	}
	inner := p.Code[m.pc].Loop
	if inner == compile.NoLoop {
		return false
	}
	m.forgetLoop()
	l.Loop = p.Loops[p.Loops[inner].Outermost]
	if more := (l.End-l.Start)/pageNodes + 1 - len(l.pages); more > 0 {
		l.pages = append(l.pages, make([][]node, more)...)
	}
	return true
}

// forgetLoop discards the nodes and the native code of the current loop.
func (m *Machine) forgetLoop() {
	l := &m.loop
	for _, i := range l.built {
		l.pages[i] = l.pages[i][:0]
	}
	l.Loop, l.built = compile.Loop{}, l.built[:0]
	m.resetTiers()
}

// nodeAt returns the node for the instruction at pc, which must be in m.loop or just after it.
func (m *Machine) nodeAt(pc int32) *node {
	l := &m.loop
	i := int(pc) - l.Start
	page := &l.pages[i/pageNodes]
	if len(*page) == 0 {
		first := int(pc) - i%pageNodes
		*page = slices.Grow(*page, min(pageNodes, l.End+1-first))
		for at := first; at < min(first+pageNodes, l.End); at++ {
			prepaid := (m.Program.Code[at].Run-1)%maxPrepaid + 1
			*page = append(*page, node{op: opCold, pc: int32(at), prepaid: int64(prepaid)})
		}
		if len(*page) < pageNodes {
			*page = append(*page, node{op: opStep, pc: int32(l.End)})
		}
		l.built = append(l.built, i/pageNodes)
	}
	return &(*page)[i%pageNodes]
}

// nodeAfter returns the node that follows the assignment n. If n is the last of the prepaid steps,
// it returns an extra branch that is always taken and counts as no step, since only a branch
// charges for the steps ahead.
func (m *Machine) nodeAfter(n *node) *node {
	next := m.nodeAt(n.pc + 1)
	if n.prepaid > 1 {
		return next
	}
	return &node{op: opBranch, pc: next.pc, a: &alwaysTrue, next: next}
}

var alwaysTrue = gc.Int(1)

// runLoop executes at most budget steps in the fast loop, perhaps none. It
// reports whether it stopped at an instruction that needs step.
func (m *Machine) runLoop(ctx context.Context, budget int64) (needsStep bool, f *Fault) {
	n := m.nodeAt(int32(m.pc))
	if budget < n.prepaid || n.op == opCold {
		return true, nil
	}
	budget = min(budget, max(min(pollSteps, m.tiers.nextLook-m.Steps), n.prepaid))
	lastStep, stepsLeft := m.Steps+budget, budget-n.prepaid
	for {
		n, stepsLeft = runFast(m.Heap, n, stepsLeft, &m.allowed)
		m.pc, m.Steps = int(n.pc), lastStep-(stepsLeft+n.prepaid)
		switch {
		case stepsLeft < 0:
			if n.counts {
				m.profile.enter(m.pc)
			}
			return false, nil
		case n.op == opWarm:
			m.specialise(n)
			if ctx.Err() != nil {
				return false, nil
			}
		case n.op < opBranch:
			// An unusual case of an assignment, a call, or any allocation in a full heap.
			if f := m.execute(ctx, &m.Program.Code[m.pc]); f != nil {
				return false, f
			}
			n, m.pc, m.Steps = n.next, m.pc+1, m.Steps+1
			if len(m.pending.collections) > 0 || ctx.Err() != nil {
				return false, nil
			}
			if m.fuel.limited && !m.stillAffords(lastStep-m.Steps) {
				return false, nil
			}
		default:
			return m.loop.Contains(m.pc), nil
		}
	}
}

// isConstant reports whether register r, to which the loop makes the given writes,
// holds an integer that it will keep until the loop ends.
func (m *Machine) isConstant(r int32, writes compile.Writes) bool {
	return m.Program.Keeps(writes, m.regs[r]) && !m.loop.volatile[r]
}

// hostChanges notes that the host is about to assign to register r.
func (m *Machine) hostChanges(r int32) {
	if l := &m.loop; l.Contains(m.pc) && !l.volatile[r] {
		if l.volatile == nil {
			l.volatile = make(map[int32]bool)
		}
		l.volatile[r] = true
		m.forgetLoop()
	}
}
