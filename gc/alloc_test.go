package gc_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
)

func TestNewRefusesNegativeSizes(t *testing.T) {
	configs := map[int]gc.Config{-1: {}, 1: {YoungCells: -1}, 2: {MaxHostBytes: -1}}
	for limit, config := range configs {
		if _, err := gc.New(limit, config); !errors.Is(err, gc.ErrNegativeSize) {
			t.Errorf("New(%d, %+v): got error %v", limit, config, err)
		}
	}
}

func TestLimitIsExact(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		for _, limit := range []int{0, 1, 2, 63, 64, 65, 300} {
			f := m.newFixture(t, limit)
			for range limit {
				f.must(f.Alloc(1, gc.Int(0)))
				f.ok(f.AllocInto(&f.roots[0], 1, f.roots[0]))
			}
			_, err := f.Alloc(1, gc.Int(0))
			f.wantErr(err, gc.ErrOutOfMemory)
			if never := errors.Is(err, gc.ErrTooLarge); never != (limit == 0) {
				t.Errorf("limit %d: got error %v", limit, err)
			}
			f.must(f.Alloc(0, gc.Int(0)))
			f.ok(f.Verify())
		}
	})
}

func TestAllocIntoReusesWhatOnlyTheRootHeld(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f := m.newFixture(t, 10)
		for i := range 20 {
			f.ok(f.AllocInto(&f.roots[0], 10, gc.Int(i)))
			f.wantCell(f.roots[0], 9, gc.Int(i))
		}
	})
}

func TestFailedAllocationLosesNothing(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f := m.newFixture(t, 10)
		f.roots[1] = f.must(f.Alloc(5, gc.Int(1)))
		held := f.must(f.AllocOf(f.must(f.AllocOf(gc.Int(42)))))
		f.roots[0] = held
		f.wantErr(f.AllocInto(&f.roots[0], 6, gc.Int(0)), gc.ErrOutOfMemory)
		f.ok(f.Verify())
		if f.roots[0] != held {
			t.Fatalf("the root is now %v, want %v", f.roots[0], held)
		}
		f.wantCell(f.must(f.Load(held, 0)), 0, gc.Int(42))
	})
}

func TestAllocOfAView(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f := m.newFixture(t, 12)
		f.push(1)
		for i := range 100 {
			f.roots[2] = f.must(f.AllocOf(gc.Int(i), gc.Int(7)))
			f.roots[1] = f.must(f.AllocOf(gc.Int(-1), gc.Int(-1)))
			f.wantCell(f.must(f.AllocOf(f.View(f.roots[2])...)), 0, gc.Int(i))
		}
	})
}

func TestRecycledSpaceIsInitialised(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f := m.newFixture(t, 40)
		for i := range 600 {
			n, init := 1+i%40, gc.Int(i%2*7)
			addr := f.must(f.Alloc(n, init))
			for k := range n {
				f.wantCell(addr, k, init)
			}
		}
	})
}

// More collections than a 16-bit epoch could count.
func TestMarksDoNotOutliveACollection(t *testing.T) {
	f := newFixture(t, 3, gc.Config{NoGenerations: true})
	f.roots[0] = f.must(f.AllocOf(gc.Int(42)))
	f.churn(70_000)
	f.wantCell(f.roots[0], 0, gc.Int(42))
	f.ok(f.Verify())
	if n := f.Stats().Collections; n < 1<<16 {
		t.Errorf("only %d collections", n)
	}
}

func TestAllocTagged(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f := m.newFixture(t, 12)
		for i := range 300 {
			inner := f.must(f.AllocTagged(uint8(i), gc.Int(i)))
			outer := f.must(f.AllocTagged(uint8(i%2), slices.Repeat([]gc.Value{inner}, 1+i%5)...))
			f.wantCell(f.must(f.Load(outer, i%5)), 0, gc.Int(i))
			if f.Tag(inner) != uint8(i) || f.Tag(outer) != uint8(i%2) {
				t.Fatalf("round %d: got the tags %d and %d", i, f.Tag(inner), f.Tag(outer))
			}
		}
		_, err := f.AllocTagged(1, make([]gc.Value, 13)...)
		f.wantErr(err, gc.ErrTooLarge)
	})
}
