package gc_test

import (
	"errors"
	"runtime"
	"slices"
	"strconv"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/lend"
)

// The bounds here leave about half as much again as is needed, for changes to the prices.

// wantWork bounds the work for each cell that has been allocated since some earlier Stats.
func (f *fixture) wantWork(what string, since gc.Stats, most float64) {
	f.t.Helper()
	s := f.Stats()
	perCell := float64(s.Work-since.Work) / float64(s.CellsAllocated-since.CellsAllocated)
	if perCell > most {
		f.t.Errorf("%s: work of %.1f a cell, want at most %g, with %+v", what, perCell, most, s)
	}
}

// atBothSizes runs a test at some size, and at ten times that, where the same bound must hold.
func atBothSizes(t *testing.T, size int, test func(t *testing.T, n int)) {
	for _, n := range []int{size, 10 * size} {
		t.Run(strconv.Itoa(n), func(t *testing.T) { test(t, n) })
	}
}

// bounds are on the work for each cell.
type bounds struct{ full, roomy float64 }

// withAndWithoutRoom runs a test with no cell to spare, and with plenty but a small nursery.
func withAndWithoutRoom(t *testing.T, peak int, b bounds, test func(f *fixture, most float64)) {
	t.Run("full", func(t *testing.T) { test(newFixture(t, peak, gc.Config{}), b.full) })
	t.Run("roomy", func(t *testing.T) {
		test(newFixture(t, gc.MaxCells, gc.Config{YoungCells: 1000}), b.roomy)
	})
}

func (f *fixture) pair() gc.Value { return f.must(f.Alloc(2, gc.Nil())) }

func TestDeepStackCostsOnlyWhatChanges(t *testing.T) {
	atBothSizes(t, 2000, func(t *testing.T, depth int) {
		withAndWithoutRoom(t, 2*depth+2, bounds{42, 4}, func(f *fixture, most float64) {
			s := f.NewStack()
			for range depth {
				s.Push(f.pair())
			}
			before := f.Stats()
			for range 5 * depth {
				s.Push(f.pair())
				s.Pop()
			}
			f.wantWork("at the top", before, most)

			before = f.Stats()
			for i := range 5 * depth {
				s.Set(i*7919%depth, f.pair())
			}
			f.wantWork("deep down", before, most)

			before = f.Stats()
			for range 3 {
				s.Truncate(0)
				for range depth {
					s.Push(f.pair())
				}
			}
			f.wantWork("recursing", before, most)
		})
	})
}

func TestIdleCoroutinesCostNothing(t *testing.T) {
	const depth = 5
	atBothSizes(t, 400, func(t *testing.T, n int) {
		withAndWithoutRoom(t, 2*depth*n+2, bounds{32, 7.5}, func(f *fixture, most float64) {
			spawn := func() *gc.Stack {
				s := f.NewStack()
				for range depth {
					s.Push(f.pair())
				}
				return s
			}
			stacks := make([]*gc.Stack, n)
			for i := range stacks {
				stacks[i] = spawn()
			}

			before := f.Stats()
			for turn := range 20 * n {
				i := turn * 7919 % n
				stacks[i].Set(turn%depth, f.pair())
				if turn%7 == 0 {
					stacks[i].Release()
					stacks[i] = spawn()
				}
			}
			f.wantWork("taking turns", before, most)
		})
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

func TestInterningInAFullHeap(t *testing.T) {
	atBothSizes(t, 2000, func(t *testing.T, n int) {
		withAndWithoutRoom(t, 2*n+1, bounds{55, 10}, func(f *fixture, most float64) {
			f.roots[0] = f.must(f.Alloc(n, gc.Nil()))
			for i := range 6 * n {
				f.ok(f.Store(f.roots[0], i*7919%n, f.intern(strconv.Itoa(i), 0)))
			}
			f.wantWork("in all", gc.Stats{}, most)
			f.ok(f.Verify())
		})
	})
}

func (f *fixture) workOfCollect() int64 {
	before := f.Stats().Work
	f.ok(f.Collect())
	return f.Stats().Work - before
}

func TestEphemeronsLeaveNoCostBehind(t *testing.T) {
	atBothSizes(t, 2000, func(t *testing.T, n int) {
		f := newFixture(t, gc.MaxCells, gc.Config{})
		f.push(100)
		f.ok(f.Collect())
		without := f.workOfCollect()

		list := f.Pin(f.roots[0])
		f.chainOfEphemerons(n, true)
		f.ok(f.Collect())
		if work, most := f.workOfCollect(), 4*int64(f.Stats().UsedCells); work > most {
			t.Errorf("a collection of a chain takes %d, want at most %d", work, most)
		}

		f.roots = [4]gc.Value{list.Value()}
		list.Release()
		f.ok(f.Collect())
		if work := f.workOfCollect(); work != without {
			t.Errorf("a collection takes %d after they have died, and took %d before", work, without)
		}
	})
}

// They take ids, though no cells.
func TestStackOfEmptyObjects(t *testing.T) {
	atBothSizes(t, 10_000, func(t *testing.T, n int) {
		f := newFixture(t, 0, gc.Config{})
		s := f.NewStack()
		for i := range n {
			s.Push(f.must(f.Alloc(0, gc.Nil())))
			if work := f.Stats().Work; work > 10*int64(i) {
				t.Fatalf("%d of them take work of %d", i, work)
			}
		}
	})
}

func TestEmptyStacksCountAsWork(t *testing.T) {
	const n = 1000
	f := newFixture(t, 0, gc.Config{})
	without := f.workOfCollect()
	for range n {
		f.NewStack()
	}
	if work := f.workOfCollect(); work < without+n {
		t.Errorf("a collection takes %d, and took %d without them", work, without)
	}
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

// A node has a parent and four children.
func (f *fixture) growTree(parent gc.Value, slot, height int) {
	node := f.must(f.AllocOf(parent, gc.Nil(), gc.Nil(), gc.Nil(), gc.Nil()))
	f.ok(f.Store(parent, slot, node))
	for child := 1; height > 1 && child <= 4; child++ {
		f.growTree(node, child, height-1)
	}
}

func TestParentPointersDoNotLeadASearchIntoLiveData(t *testing.T) {
	const height, subtreeCells = 3, 5 * (1 + 4 + 16)
	atBothSizes(t, 100, func(t *testing.T, n int) {
		f := newFixture(t, n*(1+subtreeCells), gc.Config{MaxWorkPerCell: 100})
		f.roots[0] = f.must(f.Alloc(n, gc.Nil()))
		for i := range 6 * n {
			slot := i * 7919 % n
			f.ok(f.Store(f.roots[0], slot, gc.Nil()))
			f.growTree(f.roots[0], slot, height)
		}
		f.wantWork("in all", gc.Stats{}, 14)
		if s := f.Stats(); s.CellsWrittenOff < s.CellsAllocated/2 {
			t.Errorf("got %+v, want most cells written off", s)
		}
	})
}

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
			f.turn(i >= nodes)
		}
		f.wantWork("in all", gc.Stats{}, 36)
	})
}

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
			f.roots[0] = f.must(f.AllocBytes(8 * 2 * n))
			f.roots[1] = f.must(f.AllocBytes(8 * 6 * n))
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
