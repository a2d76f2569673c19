package listmachine

import (
	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/lend"
)

// insides are what a machine lends to the playground.
type insides struct{ m *Machine }

type lender = lend.Lender[insides]

// Heap returns a *gc.Heap or a *marksweep.Heap.
func (in insides) Heap() heap { return in.m.heap }

// Stack returns the slots up to sp.
func (in insides) Stack() []gc.Value { return in.m.stack[:in.m.sp+1] }

// Next returns the instruction that is next to run, and its line.
func (in insides) Next() (instr string, line int) {
	p := in.m.program
	return p.describe(in.m.pc), int(p.places[min(in.m.pc, len(p.places)-1)].line)
}
