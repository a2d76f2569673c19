package vm

import (
	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// A profile counts what each instruction does, at far less cost than OnStep.
type profile struct {
	onAlloc func(line, id, cells int)
	entries []gc.Value // by pc: how often a branch has gone there
	one     gc.Value
}

// StartProfile starts counting the steps of each line, and has onAlloc called with each new
// object, in the middle of the step. It must be called before the first step of a new or restored
// machine, which then runs no native code. If it is called again, both functions are called.
func (m *Machine) StartProfile(onAlloc func(line, id, cells int)) {
	if p := m.profile; p != nil {
		first := p.onAlloc
		p.onAlloc = func(line, id, cells int) {
			first(line, id, cells)
			onAlloc(line, id, cells)
		}
		return
	}
	p := &profile{onAlloc, make([]gc.Value, len(m.Program.Code)+1), gc.Int(1)}
	m.profile, m.config.NoNative = p, true
	p.enter(m.pc)
}

func (p *profile) enter(pc int) { p.entries[pc] = gc.Int(p.entries[pc].Int() + 1) }

// edgeTo returns the target node of a branch that goes to pc. When profiling, the target is an
// extra node, which adds 1 to the profile's count for pc, counts as no step, and leads to pc's own
// node.
func (m *Machine) edgeTo(pc int32) *node {
	n := m.nodeAt(pc)
	if p := m.profile; p != nil {
		return &node{op: opAdd, counts: true, pc: pc, prepaid: n.prepaid, dst: &p.entries[pc], a: &p.entries[pc], b: &p.one, next: n}
	}
	return n
}

// StepsByLine returns how many steps each line has taken under the profile.
func (m *Machine) StepsByLine() map[int]int64 {
	steps, passing := make(map[int]int64), int64(0)
	for pc, in := range m.Program.Code {
		if passing += m.profile.entries[pc].Int(); pc == m.pc {
			passing-- // the run has come to this instruction, but not executed it
		}
		if passing > 0 {
			steps[int(m.Program.File.Stmts[in.Stmt].Line)] += passing
		}
		if in.Op.IsHeader() {
			passing = 0
		}
	}
	return steps
}

// Next returns the statement that is next to run, or is running, and nil at the end.
func (m *Machine) Next() *syntax.Stmt {
	if m.Ended() {
		return nil
	}
	return &m.Program.File.Stmts[m.Program.Code[m.pc].Stmt]
}

// Line returns the line of the statement that is next to run, or is running, and 0 at the end.
func (m *Machine) Line() int {
	if m.Ended() {
		return 0
	}
	return int(m.Next().Line)
}
