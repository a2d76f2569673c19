package gc_test

import (
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/lend"
)

// A trail is all that a job lets its user see of the collector's choices.
type trail struct {
	idHash            uint64
	work, collections int64
}

// runJob replaces the elements of an array in turn, and calls between after each quarter.
func (f *fixture) runJob(between func(f *fixture)) (t trail) {
	const slots, turns = 100, 1_200_000
	f.roots[0] = f.must(f.Alloc(slots, gc.Nil()))
	for i := range turns {
		element := f.must(f.Alloc(1, gc.Nil()))
		f.ok(f.Store(f.roots[0], i%slots, element))
		t.idHash = 31*t.idHash + uint64(element.ID())
		if i%(turns/4) == 1000 {
			between(f)
		}
	}
	t.work, t.collections = f.Stats().Work, f.Stats().Collections
	return t
}

// Reset keeps the heap's arrays, whose capacities must not steer the next job.
func TestResetHeapRunsAsANewOne(t *testing.T) {
	skipIfDetectingRaces(t)
	const limit = 1_000_000
	for name, between := range map[string]func(f *fixture){
		"undisturbed":   func(*fixture) {},
		"Collect":       func(f *fixture) { f.ok(f.Collect()) },
		"a lower limit": func(f *fixture) { f.ok(f.SetLimit(f.Limit() / 4)) },
	} {
		for _, config := range []gc.Config{{}, shortPauses} {
			used := newFixture(t, limit, config)
			used.buildChain(limit / 2)
			clear(used.roots[:])
			lend.From(used.Heap).Reset()

			got, want := used.runJob(between), newFixture(t, limit, config).runJob(between)
			if got != want {
				t.Errorf("%s, %+v: got %+v after Reset, and %+v in a new heap",
					name, config, got, want)
			}
		}
	}
}
