package gc_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
)

// finalized empties the queue, and returns the first cell of each object.
func (f *fixture) finalized() (marks []int64) {
	for {
		addr, ok := f.NextFinalized()
		if !ok {
			return marks
		}
		marks = append(marks, f.must(f.Load(addr, 0)).Int())
	}
}

func (f *fixture) wantFinalized(want ...int64) {
	f.t.Helper()
	if got := f.finalized(); !slices.Equal(got, want) {
		f.t.Fatalf("got the queue %v, want %v", got, want)
	}
}

// The objects are of different ages, and the calls are in the order of neither ages nor ids.
func TestFinalizersComeInTheOrderOfTheCalls(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		for _, spare := range []int{2, 8, 1000} {
			f := m.newFixture(t, 4+spare)
			for i := range f.roots {
				f.roots[i] = f.must(f.AllocOf(gc.Int(i)))
				f.churn(10)
			}
			for _, i := range []int{2, 0, 3, 1} {
				f.ok(f.Finalize(f.roots[i]))
				f.churn(10)
			}
			clear(f.roots[:])
			f.churn(50)
			f.wantLive(4)
			f.wantFinalized(2, 0, 3, 1)
			f.wantLive(0)
		}
	})
}

func TestLateDeathGoesAheadInTheQueue(t *testing.T) {
	f := newFixture(t, 10, gc.Config{})
	for i := range f.roots {
		f.roots[i] = f.must(f.AllocOf(gc.Int(i)))
		f.ok(f.Finalize(f.roots[i]))
	}
	for _, i := range []int{2, 0, 3, 1} {
		f.roots[i] = gc.Nil()
		f.ok(f.Collect())
	}
	f.wantFinalized(0, 1, 2, 3)
}

func TestFinalizeDoesNothingWhileQueued(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f := m.newFixture(t, 10)
		addr := f.must(f.AllocOf(gc.Int(7)))
		weak := f.Weak(addr)
		f.ok(f.Finalize(addr))
		f.ok(f.Collect())

		again, ok := f.Strong(weak)
		if !ok {
			t.Fatal("the weak reference to a queued object is dead")
		}
		f.ok(f.Finalize(again))
		f.ok(f.Collect())
		f.wantFinalized(7)

		f.ok(f.Finalize(again)) // which counts, now that it has been taken
		f.ok(f.Collect())
		f.wantFinalized(7)
		f.wantLive(0)
		f.wantFinalized()
	})
}

// This follows the comment on Finalize.
func TestRetryGetsTheRoomOfAFinalizableRoot(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f := m.newFixture(t, 10)
		f.roots[0] = f.must(f.Alloc(6, gc.Int(7)))
		f.ok(f.Finalize(f.roots[0]))

		f.wantErr(f.AllocInto(&f.roots[0], 6, gc.Nil()), gc.ErrOutOfMemory)
		f.wantFinalized()
		f.wantCell(f.roots[0], 5, gc.Int(7))

		f.roots[0] = gc.Nil()
		f.ok(f.Collect())
		f.wantFinalized(7)
		f.ok(f.AllocInto(&f.roots[0], 6, gc.Nil()))
	})
}

func TestEveryObjectIsFinalizedOnceInAFullHeap(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f := m.newFixture(t, 30)
		f.push(10)
		var got, want []int64
		for i := range int64(100) {
			addr, err := f.AllocOf(gc.Int(i), f.roots[0])
			if errors.Is(err, gc.ErrOutOfMemory) {
				got = append(got, f.finalized()...)
				addr, err = f.AllocOf(gc.Int(i), f.roots[0])
			}
			f.ok(err)
			f.ok(f.Finalize(addr))
			want = append(want, i)
		}
		f.ok(f.Collect())
		got = append(got, f.finalized()...)
		if !slices.Equal(got, want) {
			t.Errorf("got %v", got)
		}
	})
}

func TestFinalizedObjectIsWholeAndCounts(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f := m.newFixture(t, 5)
		f.roots[0] = f.must(f.AllocOf(f.must(f.AllocOf(gc.Int(42)))))
		f.ok(f.Finalize(f.roots[0]))
		f.roots[1] = f.must(f.Alloc(1, gc.Int(0)))
		dropped := f.roots[1]
		f.ok(f.Finalize(dropped))
		f.roots[1] = gc.Value{}

		// The refusal leaves roots[0] as it was, so only the other is unreachable.
		f.wantErr(f.AllocInto(&f.roots[0], 3, gc.Int(0)), gc.ErrOutOfMemory)
		first, _ := f.NextFinalized()
		if _, more := f.NextFinalized(); first != dropped || more {
			t.Fatalf("got %v, and more: %t", first, more)
		}
		f.ok(f.AllocInto(&f.roots[0], 3, gc.Int(0)))
		f.ok(f.Collect())
		second, _ := f.NextFinalized()
		f.wantCell(f.must(f.Load(second, 0)), 0, gc.Int(42))
		f.must(f.Alloc(2, gc.Int(0)))
		if v, again := f.NextFinalized(); again {
			t.Errorf("%v is queued again", v)
		}
	})
}

func TestMinorCollectionsSkipOldFinalizableObjects(t *testing.T) {
	atBothSizes(t, 2000, func(t *testing.T, n int) {
		f := newFixture(t, gc.MaxCells, gc.Config{YoungCells: 1000})
		for range n {
			f.push(1)
			f.ok(f.Finalize(f.roots[0]))
		}
		f.ok(f.Collect())
		before := f.Stats()
		f.churn(20_000)
		f.wantWork("beside them", before, 1)
	})
}
