package gc_test

import (
	"slices"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/lend"
)

func TestPins(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f := m.newFixture(t, 10)
		var pins []*gc.Pin
		for i := range 4 {
			pins = append(pins, f.Pin(f.must(f.AllocOf(gc.Int(i)))))
		}
		twice := f.Pin(pins[0].Value())
		for _, p := range []*gc.Pin{pins[0], pins[2], pins[0]} {
			p.Release()
		}
		f.churn(20)
		f.ok(f.Collect())
		for i, p := range map[int]*gc.Pin{0: twice, 1: pins[1], 3: pins[3]} {
			f.wantCell(p.Value(), 0, gc.Int(i))
		}
		if used := f.Stats().UsedCells; used != 3 {
			t.Errorf("%d cells survive, want 3", used)
		}
	})
}

func TestArgumentsAreRoots(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f := m.newFixture(t, 4)
		for i := range 20 {
			inner := f.must(f.AllocOf(gc.Int(i)))
			middle := f.must(f.Alloc(1, inner))
			outer := f.must(f.AllocOf(middle, inner))
			f.wantCell(outer, 0, middle)
			f.wantCell(middle, 0, inner)
			f.wantCell(inner, 0, gc.Int(i))
		}
	})
}

// A stack that grows moves whatever is reported after it, which must not count as changed.
func TestOrderOfRootSlicesDoesNotMatter(t *testing.T) {
	atBothSizes(t, 200, func(t *testing.T, n int) {
		work := func(stackComesFirst func(turn int) bool) int64 {
			const depth = 8
			var turn int
			var stack, constants []gc.Value
			f := newFixture(t, 2*(n+depth), gc.Config{Roots: func(visit func([]gc.Value)) {
				first, second := constants, stack
				if stackComesFirst(turn) {
					first, second = stack, constants
				}
				visit(first)
				visit(second)
			}})
			lend.From(f.Heap).ForceLedger()
			for range n {
				constants = append(constants, f.pair())
			}
			for range depth {
				stack = append(stack, f.pair())
			}

			// Each turn leaves the heap full, with a stack of another length.
			before := f.Stats().Work
			for turn = range 1000 {
				stack = stack[:depth-1]
				for range turn % 3 {
					stack = append(stack, gc.Int(turn))
				}
				stack = append(stack, f.pair())
			}
			return f.Stats().Work - before
		}
		works := []int64{
			work(func(int) bool { return true }),
			work(func(int) bool { return false }),
			work(func(turn int) bool { return turn%2 == 0 }),
		}
		if most := slices.Max(works); 2*most > 3*slices.Min(works) || most > 1000*int64(n) {
			t.Errorf("got work of %v, with the stack first, last, and each in turn", works)
		}
	})
}
