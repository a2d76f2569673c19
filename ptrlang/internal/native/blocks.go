package native

// This file divides a loop into basic blocks, and works out how many steps each block subtracts
// from the step budget.

import (
	"slices"

	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	x86 "github.com/ptrlang/ptrgc/ptrlang/internal/native/amd64"
	"github.com/ptrlang/ptrgc/ptrlang/internal/native/belief"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// An instr is an instruction of the loop, with what the compiler has found out about it.
type instr struct {
	*compile.Instr
	index int // counted from the start of the loop
	hints Hints
	block *block // the block that starts here, or nil

	// For a branch, the indexes of the instructions that may follow.
	ifTrue, ifFalse int

	// prepaid is the number of steps, from this one on, that have been charged by the
	// time that it runs. An exit refunds them.
	prepaid int
}

// A block is a basic block: a run of instructions that is entered only at its start.
type block struct {
	plan *plan
	join *belief.Join

	unpaid, paid x86.Label // the places before and after the block's steps are charged
}

// closesLoop reports whether in is the test at the bottom of a loop.
func (in *instr) closesLoop() bool { return in.Op.IsHeader() && in.ifTrue <= in.index }

// instrsOf returns the instructions of src's loop. Their blocks are empty.
func instrsOf(src Source) []instr {
	start := src.Loop.Start
	instrs := make([]instr, src.Loop.End-start)
	for i := range instrs {
		in := &src.Program.Code[start+i]
		instrs[i] = instr{
			Instr:   in,
			index:   i,
			hints:   src.Hints(start + i),
			ifTrue:  int(in.IfTrue) - start,
			ifFalse: int(in.IfFalse) - start,
		}
	}
	findBlocks(instrs)
	findPrepaid(instrs)
	return instrs
}

// findBlocks starts a block wherever a branch leads.
func findBlocks(instrs []instr) {
	for _, in := range instrs {
		if !in.Op.IsHeader() {
			continue
		}
		for _, to := range [...]int{in.ifTrue, in.ifFalse} {
			if to < len(instrs) && instrs[to].block == nil {
				instrs[to].block = new(block)
			}
		}
	}
}

// findPrepaid sets each instruction's prepaid to the steps from it through the next test of a
// loop, supposing that each if is false. Steps then need charging only on entry to the body of a
// loop or an if, and after a loop.
func findPrepaid(instrs []instr) {
	for i, in := range slices.Backward(instrs) {
		switch in.Op {
		case syntax.While:
			instrs[i].prepaid = 1
		case syntax.If:
			instrs[i].prepaid = 1 + instrs[in.ifFalse].prepaid
		default:
			instrs[i].prepaid = 1 + instrs[i+1].prepaid
		}
	}
}

// stepsDue returns what must be charged on coming to instrs[i] from the instruction
// before it, or from the test of a loop. It is negative if too much has been paid.
func stepsDue(instrs []instr, i int) int {
	if i == 0 {
		return instrs[i].prepaid
	}
	paidAhead := instrs[i-1].prepaid - 1
	return instrs[i].prepaid - paidAhead
}
