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
	eachMode(t, func(t *testing.T, config gc.Config) {
		for _, spare := range []int{2, 8, 1000} {
			f := newFixture(t, 4+spare, config)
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
	eachMode(t, func(t *testing.T, config gc.Config) {
		f := newFixture(t, 10, config)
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
	eachMode(t, func(t *testing.T, config gc.Config) {
		f := newFixture(t, 10, config)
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
	eachMode(t, func(t *testing.T, config gc.Config) {
		f := newFixture(t, 30, config)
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
