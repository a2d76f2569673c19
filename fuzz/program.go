package fuzz

import (
	"fmt"

	"pgregory.net/rapid"

	"github.com/ptrlang/ptrgc/fuzz/internal/gen"
	"github.com/ptrlang/ptrgc/fuzz/internal/model"
	"github.com/ptrlang/ptrgc/ptrlang"
)

// A Program is a ptr program that stops within 5,000 steps, with what it must give.
type Program struct {
	// Src is the source, in the strict layout.
	Src string

	// Peak is the least memSize in which the program does not run out of memory.
	Peak int

	// Result has the variables at the end of a run in Peak cells or more, with
	// [ptrlang.ErrorVar] if the program fails. It leaves out those whose values the language
	// does not fix: addresses, and numbers that depend on where an object lies.
	Result ptrlang.Vars
}

// HeapPrograms generates programs that build lists, rings, trees, tables and graphs, change
// them amid garbage, and read them back into a checksum. None fails in its peak, and nearly
// all allocate several times that.
func HeapPrograms() *rapid.Generator[Program] { return withResults(gen.Heap()) }

// Programs generates programs of every kind: those of [HeapPrograms], arithmetic at the edges
// of machine words, nested loops, and random statements. Some end in an error, such as
// a division by zero.
func Programs() *rapid.Generator[Program] {
	return withResults(rapid.OneOf(gen.Wild(), gen.Heap(), gen.Arithmetic(), gen.Loops()))
}

// withResults runs each source on the model, and drops those with no peak or no sure result.
func withResults(sources *rapid.Generator[string]) *rapid.Generator[Program] {
	return rapid.Custom(func(t *rapid.T) Program {
		src := sources.Draw(t, "src")
		r := modelResult(src, gen.HeapCells)
		if !isFinal(r) || r.Kind == model.OutOfMemory {
			t.Skip("the model ends", r.Kind)
		}
		result := make(ptrlang.Vars)
		for name, n := range r.Numbers() {
			result[name] = ptrlang.BigInt(n)
		}
		return Program{Src: src, Peak: r.Peak, Result: result}
	})
}

func modelResult(src string, memSize int) model.Result {
	return model.Run(src, model.Options{MemSize: memSize, MaxSteps: 5000, MaxBits: 4096})
}

// isFinal reports whether every implementation must end as r did, whatever its own limits.
func isFinal(r model.Result) bool {
	return r.Conclusive() && r.Kind != model.StepLimit && r.Kind != model.Limit
}

// An Implementation runs src in memSize cells, as [ptrlang.DoPtr] does, and returns the
// variables. If the program fails, they include [ptrlang.ErrorVar], the line that failed.
// A variable that [Program.Result] leaves out may have any value, or be missing.
// The error may be anything if the program failed, and must be nil otherwise.
type Implementation func(src string, memSize int) (ptrlang.Vars, error)

// Check runs p with exactly Peak cells and with more, where it must give its result, and with
// one cell fewer, where it must fail at the first alloc that does not fit. It returns an
// error, which quotes the program, for the first run that differs from the model's.
func (p Program) Check(run Implementation) error {
	for _, memSize := range []int{p.Peak, max(p.Peak-1, 0), 2*p.Peak + 1} {
		if err := checkRun(run, p.Src, memSize); err != nil {
			return fmt.Errorf("in %d cells, where the peak is %d: %w\n%s", memSize, p.Peak, err, p.Src)
		}
	}
	return nil
}

func checkRun(run Implementation, src string, memSize int) error {
	want := modelResult(src, memSize)
	if !isFinal(want) {
		return fmt.Errorf("the model cannot judge this program: it ends as %s", want.Kind)
	}
	vars, runErr := run(src, memSize)
	if runErr != nil && want.Kind == model.OK {
		return fmt.Errorf("got the error %w, want none", runErr)
	}
	got := make(map[string]string)
	for name, v := range vars {
		got[name] = v.String()
	}
	return want.Judge(got)
}
