package listmachine

import (
	"iter"

	"github.com/ptrlang/ptrgc/examples/listmachine/internal/isa"
	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/gc/marksweep"
	"github.com/ptrlang/ptrgc/internal/heapview"
	"github.com/ptrlang/ptrgc/internal/lend"
)

// insides are what a machine lends to the playground, to read and watch it.
type insides struct{ m *Machine }

type lender = lend.Lender[insides]

// Watch sets the hooks of Cheney's heap, as in [gc.Config], or else that of mark-sweep's.
func (in insides) Watch(
	record func(gc.Collection) bool, onCollect func(gc.Collection), onMove func(heapview.Event),
) {
	switch h := in.m.heap.(type) {
	case *gc.Heap:
		lend.From(h).Watch(record, onCollect)
	case *marksweep.Heap:
		lend.From(h).Watch(onMove)
	}
}

// Objects yields the cons cells that have not been collected.
func (in insides) Objects() iter.Seq[gc.Object] { return in.m.heap.Objects() }

// View returns a copy of a cons cell's fields.
func (in insides) View(addr gc.Value) []gc.Value {
	car, _ := in.m.heap.TryLoad(addr, 0)
	cdr, _ := in.m.heap.TryLoad(addr, 1)
	return []gc.Value{car, cdr}
}

// Stack returns the slots up to sp.
func (in insides) Stack() []gc.Value { return in.m.stack[:in.m.sp+1] }

// Next returns the instruction that is next to run, and its line.
func (in insides) Next() (instr string, line int) {
	return in.m.program.describe(in.m.pc), in.Line(in.m.pc)
}

// PC returns the address of the instruction that is next to run.
func (in insides) PC() int { return in.m.pc }

// BP returns the index of the running function's first argument.
func (in insides) BP() gc.Value { return in.m.bp }

// Params returns how many arguments main takes, if the code has "LDARGS; CALL k main" where
// a compiler puts it: at the start, or with a SourceMap after the code of the globals.
func (in insides) Params() int {
	p := in.m.program
	for pc := range p.starts() {
		if p.code[pc].op == isa.LDARGS && p.code[pc+1].op == isa.CALL {
			return int(p.code[pc+1].operand)
		}
		if p.source == nil {
			break
		}
	}
	return 0
}

// Code yields the address of each instruction, and its text as in a trace.
func (in insides) Code() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for pc := range in.m.program.starts() {
			if !yield(pc, in.m.program.describe(pc)) {
				return
			}
		}
	}
}

// Line returns the line of source that the word at pc comes from.
func (in insides) Line(pc int) int { return int(in.m.program.placeOf(pc).Line) }
