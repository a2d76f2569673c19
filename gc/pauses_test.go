package gc_test

import (
	"runtime"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/lend"
)

func TestLongSettlingsArePauses(t *testing.T) {
	const n = 30_000
	for name, fill := range map[string]func(f *fixture){
		"a long list dies": func(f *fixture) { f.push(n) },
		"a ring dies": func(f *fixture) {
			f.push(1)
			last := f.roots[0]
			f.push(n - 1)
			f.ok(f.Store(last, 0, f.roots[0]))
		},
		"bytes slide down": func(f *fixture) {
			const nodeCells = 1000 // with its bytes
			for i := range 8 * n / nodeCells {
				list := &f.roots[min(i*nodeCells/(2*n), 1)]
				*list = f.must(f.AllocOf(f.must(f.AllocBytes(8*(nodeCells-2))), *list))
			}
		},
	} {
		f := newFixture(t, gc.MaxCells, gc.Config{})
		lend.From(f.Heap).ForceLedger()
		fill(f)
		f.ok(f.Collect())
		f.ok(f.SetLimit(f.Stats().UsedCells))

		before := f.Stats()
		f.roots[0] = gc.Nil()
		f.pair()
		s := f.Stats()
		if s.Collections != before.Collections || s.CellsWrittenOff != before.CellsWrittenOff+2*n {
			t.Errorf("%s: got %+v after %+v, want just a settling", name, s, before)
		}
		if s.PauseTotal == before.PauseTotal && !clockIsCoarse {
			t.Errorf("%s: work of %d is no pause", name, s.Work-before.Work)
		}
	}
}

// clockIsCoarse is set where a pause may be too short to measure.
const clockIsCoarse = runtime.GOOS == "windows" || runtime.GOOS == "js"

func TestShortSettlingsDoNotReadTheClock(t *testing.T) {
	f := newQueue(t, 1000)
	before := f.Stats()
	for range 1000 {
		f.turn(true)
	}
	if s := f.Stats(); s.PauseTotal != before.PauseTotal || s.Work == before.Work {
		t.Errorf("got %+v after %+v", s, before)
	}
}
