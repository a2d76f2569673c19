//go:build linux && amd64 && !purego

package native

import (
	"fmt"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
)

// TestCheckerFindsEachKindOfWrongBelief makes a true belief false while the code is
// stopped at a checkpoint.
func TestCheckerFindsEachKindOfWrongBelief(t *testing.T) {
	// The outer loop has no registers of its own, so x has a copy on line 4.
	const program = "while n\n y = get p n\n x = add n one\n y = add x one\n while idle"
	const p, x, one = 2, 3, 4 // in order of first mention

	for _, c := range []struct {
		spoil func(*frame, State)
		want  string
	}{
		{func(*frame, State) {}, "<nil>"},
		{
			func(_ *frame, s State) { s.Vars[p] = gc.Int(7) },
			"p is 7, which lacks the traits {to a cell, to a start}",
		},
		{func(_ *frame, s State) { s.Vars[x] = gc.Int(7) }, "x is 7, but its copy is 2"},
		{
			func(f *frame, _ State) { f[slotObjects+1] += wordSize },
			fmt.Sprint("p is ", gc.Address(1, 0), ", which is not in the object that was looked up"),
		},
		{func(f *frame, _ State) { f[slotGreater] = 0 }, "x is 2, but the flags say otherwise"},
		{func(_ *frame, s State) { s.Vars[one] = gc.Int(7) }, "one is 7, not the constant 1"},
	} {
		src, state := loopOf(t, program, HasRun, 1, "one")
		src.CheckBeliefs = true
		var err error
		state.Vars[p], err = state.Heap.Alloc(2, gc.Int(0))
		if err != nil {
			t.Fatal(err)
		}

		code := Compile(src, state)
		f := (*frame)(code.frame)
		f[slotBudget] = 10
		f[slotVars] = address(state.Vars)
		code.call(code.entries[0].prologue, code.entries[0].target, state)
		for _, point := range code.checker.checkpoints[:2] { // run lines 2 and 3
			code.call(code.checker.resume, point.resumeAt, state)
		}

		c.spoil(f, state)
		got := fmt.Sprint(panicOf(func() { code.checker.runToExit(code, state) }))
		if c.want != "<nil>" {
			c.want = "native: wrong belief before line 4: " + c.want
		}
		if got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
		code.Free()
	}
}

func panicOf(f func()) (value any) {
	defer func() { value = recover() }()
	f()
	return nil
}
