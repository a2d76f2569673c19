package gc_test

import (
	"slices"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
)

// A hook takes brief collections off their short cut, which must not show.
func TestBriefCollectionsMatchObservedOnes(t *testing.T) {
	const live, spare = 100, 8
	var heaps [2]*fixture
	for i, hook := range []func(gc.Collection){nil, func(gc.Collection) {}} {
		heaps[i] = newFixture(t, live+spare, gc.Config{OnCollect: hook})
		heaps[i].push(live / 2)
	}
	for round := range 2000 {
		for _, f := range heaps {
			// An old cell leads to two young objects, and a root to a third.
			f.ok(f.Store(f.roots[0], 0, gc.Int(0)))
			f.ok(f.Store(f.roots[0], 0, f.must(f.AllocOf(f.must(f.AllocOf(gc.Int(round)))))))
			f.ok(f.AllocInto(&f.roots[1], 2, gc.Int(round)))
			f.churn(3)
			if round%100 == 99 {
				f.wantErr(f.AllocInto(&f.roots[1], spare, gc.Int(0)), gc.ErrOutOfMemory)
			}
			f.ok(f.Verify())
			f.wantCell(f.must(f.Load(f.must(f.Load(f.roots[0], 0)), 0)), 0, gc.Int(round))
			f.wantCell(f.roots[1], 1, gc.Int(round))
		}
		got, want := heaps[0].Stats(), heaps[1].Stats()
		got.PauseTotal, got.PauseMax = want.PauseTotal, want.PauseMax
		if got != want || !slices.Equal(slices.Collect(heaps[0].Objects()), slices.Collect(heaps[1].Objects())) {
			t.Fatalf("the heaps differ after round %d:\n%+v\n%+v", round, got, want)
		}
	}
}

func TestBriefCollectionsBuryTheDead(t *testing.T) {
	const live, spare = 100, 4
	f := newFixture(t, live+spare, gc.Config{})
	f.push(live / 2)
	f.churn(2000)
	for range 200 {
		weak := f.Weak(f.must(f.Alloc(1, gc.Int(0))))
		f.churn(spare)
		if v, alive := f.Strong(weak); alive {
			t.Fatalf("a weak reference to a dead object gives %v", v)
		}
		released := false
		f.must(f.AllocHost("dead", 0, func() { released = true }))
		f.churn(spare)
		if !released {
			t.Fatal("a dead host value was not released")
		}
	}
}
