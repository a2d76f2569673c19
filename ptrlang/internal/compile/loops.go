package compile

import (
	"slices"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// A Loop is Code[Start:End]: a body and the test at its bottom.
type Loop struct {
	Start, End        int
	Parent, Outermost int32 // indexes in Program.Loops; Parent may be NoLoop
}

// NoLoop is the index of no loop.
const NoLoop int32 = -1

// Contains reports whether the instruction at pc is in the loop.
func (l Loop) Contains(pc int) bool { return l.Start <= pc && pc < l.End }

// addLoop starts a loop at the end of the code, and returns its index.
func (p *Program) addLoop(parent int32) int32 {
	index := int32(len(p.Loops))
	l := Loop{Start: len(p.Code), Parent: parent, Outermost: index}
	if parent != NoLoop {
		l.Outermost = p.Loops[parent].Outermost
	}
	p.Loops = append(p.Loops, l)
	return index
}

// Writes says what a loop assigns to a register. If it is above 0, the loop only
// ever assigns one small number, Consts[Writes-1].
type Writes int32

const (
	writesNothing  Writes = 0
	writesAnything Writes = -1
)

// Keeps reports whether a loop with the given writes to a register, which now holds
// v, leaves it holding that integer throughout.
func (p *Program) Keeps(w Writes, v gc.Value) bool {
	return v.IsInt() && (w == writesNothing || w > 0 && p.Consts[w-1].Small == v)
}

// analyse fills in each instruction's Run and Writes.
func (p *Program) analyse() {
	var run int32
	for pc := range slices.Backward(p.Code) {
		run++
		if p.Code[pc].Op.IsHeader() {
			run = 1
		}
		p.Code[pc].Run = run
	}
	if len(p.Loops) == 0 {
		return
	}
	writes := make([]Writes, len(p.File.Names))
	for _, l := range p.Loops {
		if l.Parent == NoLoop {
			p.findWrites(p.Code[l.Start:l.End], writes)
		}
	}
}

// findWrites sets WritesA and WritesB in the instructions of an outermost loop. The slice writes
// is scratch space, by register, and is all zeros before and after.
func (p *Program) findWrites(loop []Instr, writes []Writes) {
	for _, in := range loop {
		if in.Op.IsHeader() {
			continue
		}
		w := &writes[in.Dst]
		if in.Op == syntax.Const && p.Consts[in.A].Big == nil && p.Keeps(*w, p.Consts[in.A].Small) {
			*w = Writes(in.A + 1)
		} else {
			*w = writesAnything
		}
	}
	for i := range loop {
		if in := &loop[i]; in.B != syntax.None {
			in.WritesA, in.WritesB = writes[in.A], writes[in.B]
		}
	}
	for _, in := range loop {
		if !in.Op.IsHeader() {
			writes[in.Dst] = writesNothing
		}
	}
}
