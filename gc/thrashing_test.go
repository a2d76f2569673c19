package gc_test

import (
	"errors"
	"fmt"
	"math/bits"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/lend"
)

// thrash fills a heap with an array of pairs, and replaces each in turn through a view, which
// only a full collection can see. It returns the turn that is refused, or turns.
func (f *fixture) thrash(pairs, turns int) (turn int, err error) {
	if f.roots[0].IsInt() {
		f.roots[0] = f.must(f.Alloc(pairs, gc.Nil()))
		for i := range pairs {
			f.ok(f.Store(f.roots[0], i, f.must(f.Alloc(2, gc.Int(i)))))
		}
	}
	for turn := range turns {
		i := turn % pairs
		f.View(f.roots[0])[i] = gc.Int(0)
		pair, err := f.Alloc(2, gc.Int(i))
		if err != nil {
			return turn, err
		}
		f.ok(f.Store(f.roots[0], i, pair))
	}
	return turns, nil
}

func TestThrashingStopsAtTheSamePlaceAndLosesNothing(t *testing.T) {
	const perCell = 20
	for _, noGenerations := range []bool{false, true} {
		atBothSizes(t, 300, func(t *testing.T, pairs int) {
			config := gc.Config{MaxWorkPerCell: perCell, NoGenerations: noGenerations}
			f, twin := newFixture(t, 3*pairs, config), newFixture(t, 3*pairs, config)
			turn, err := f.thrash(pairs, pairs)
			twinsTurn, _ := twin.thrash(pairs, pairs)
			f.wantErr(err, gc.ErrThrashing)
			if turn != twinsTurn || errors.Is(err, gc.ErrOutOfMemory) {
				t.Errorf("got error %v at turn %d, and again at %d", err, turn, twinsTurn)
			}
			f.wantWork("until refused", gc.Stats{}, perCell+25)

			// A refusal takes no work, and leaves the root that it was to overwrite.
			array, before := f.roots[0], f.Stats()
			f.wantErr(f.AllocInto(&f.roots[0], 2, gc.Nil()), gc.ErrThrashing)
			if f.Stats() != before || f.roots[0] != array {
				t.Errorf("got %v and %+v after %v and %+v", f.roots[0], f.Stats(), array, before)
			}
			f.ok(f.Verify())
			f.wantLive(3*pairs - 2)
			for i, pair := range f.View(array) {
				if i != turn {
					f.wantCell(pair, 1, gc.Int(i))
				}
			}
			f.pair() // for which Collect has made room
		})
	}
}

func TestWorkBoundCanBeSuspended(t *testing.T) {
	const pairs = 300
	f := newFixture(t, 3*pairs, gc.Config{MaxWorkPerCell: 1})
	lend.From(f.Heap).SuspendWorkBound(true)
	_, err := f.thrash(pairs, pairs)
	f.ok(err)
	lend.From(f.Heap).SuspendWorkBound(false)
	_, err = f.thrash(pairs, pairs)
	f.wantErr(err, gc.ErrThrashing)
}

func TestWorkBoundLeavesOutCollectAndStress(t *testing.T) {
	for _, stress := range []bool{false, true} {
		f := newFixture(t, 202, gc.Config{MaxWorkPerCell: 1, Stress: stress})
		f.push(100)
		for range 100 {
			f.ok(f.Collect())
		}
		f.churn(3)
	}
}

func TestWorkBoundSparesAFullQueue(t *testing.T) {
	atBothSizes(t, 1000, func(t *testing.T, nodes int) {
		f := newFixture(t, 2*nodes+2, gc.Config{MaxWorkPerCell: 100})
		for i := range 5 * nodes {
			f.advanceQueue(i >= nodes)
		}
		f.wantWork("in all", gc.Stats{}, 36)
	})
}

// thrashUntilRefused returns a heap whose data hangs from an array in roots[0].
func thrashUntilRefused(t *testing.T, pairs, perCell int) *fixture {
	f := newFixture(t, 3*pairs, gc.Config{MaxWorkPerCell: perCell})
	_, err := f.thrash(pairs, 100*pairs)
	f.wantErr(err, gc.ErrThrashing)
	return f
}

func TestLettingGoEndsThrashing(t *testing.T) {
	const pairs = 300
	for name, hold := range map[string]func(f *fixture) (letGo func()){
		"a root": func(f *fixture) func() { return func() { f.roots[0] = gc.Nil() } },
		"a pin": func(f *fixture) func() {
			pin := f.Pin(f.roots[0])
			return func() { f.roots[0] = gc.Nil(); pin.Release() }
		},
		"a stack": func(f *fixture) func() {
			s := f.NewStack()
			s.Push(f.roots[0])
			return func() { f.roots[0] = gc.Nil(); s.Pop() }
		},
		"stores of integers": func(f *fixture) func() {
			return func() {
				for i := range pairs {
					if !f.TryStore(f.roots[0], i, gc.Int(0)) {
						f.ok(f.Store(f.roots[0], i, gc.Int(0)))
					}
				}
			}
		},
	} {
		for _, perCell := range []int{2, 20} {
			t.Run(fmt.Sprint(name, " ", perCell), func(t *testing.T) {
				f := thrashUntilRefused(t, pairs, perCell)
				letGo := hold(f)
				letGo()
				f.churn(20 * pairs)
				f.ok(f.Verify())
			})
		}
	}
}

func TestAskingAgainAndAgainBuysFewCollections(t *testing.T) {
	const pairs, tries = 300, 2000
	f := thrashUntilRefused(t, pairs, 2)
	before := f.Stats().FullCollections
	for i := range tries {
		f.ok(f.Store(f.roots[0], 0, f.View(f.roots[0])[0]))
		if _, err := f.Alloc(4, gc.Nil()); err == nil {
			t.Fatalf("try %d finds room", i)
		}
	}
	if n := f.Stats().FullCollections - before; n < 1 || n > int64(bits.Len(tries)) {
		t.Errorf("%d tries take %d full collections", tries, n)
	}

	f.roots[0] = gc.Nil()
	f.churn(20 * pairs)
}
