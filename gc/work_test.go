package gc_test

import (
	"strconv"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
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

func (f *fixture) workOfCollect() int64 {
	before := f.Stats().Work
	f.ok(f.Collect())
	return f.Stats().Work - before
}

// Fuel is made of this count, so each job's price is pinned. A change here changes where runs
// with a budget stop. The fixture has four roots, which cost 1 to read.
func TestWorkOfEachJob(t *testing.T) {
	const (
		collection = 64 + 1 // to start, and to read the roots
		settling   = 32 + 1
		write      = 3
		object     = 3
	)
	ring := func(f *fixture, n int) {
		last := f.buildChain(n)
		f.ok(f.Store(last, 0, f.roots[0]))
	}
	collect := func(f *fixture) { f.ok(f.Collect()) }
	minor := func(f *fixture) {
		for before := f.Stats().Collections; f.Stats().Collections == before; {
			f.must(f.Alloc(100, gc.Nil()))
		}
	}
	for name, c := range map[string]struct {
		mode       string
		setUp, job func(f *fixture) // a Collect comes between the two
		want       int64
	}{
		"copying 20 cells, and sweeping 12 ids": {
			"default", func(f *fixture) { f.push(10) },
			func(f *fixture) { f.must(f.Alloc(0, gc.Nil())); f.churn(1); collect(f) },
			collection + 20 + 12,
		},
		"a stack of 40 slots": {
			"default", func(f *fixture) {
				for s := f.NewStack(); s.Len() < 40; {
					s.Push(gc.Nil())
				}
			},
			collect, collection + (32+40)/4,
		},
		"a remembered cell, the young pair in it, and one more young id": {
			"tiny young", func(f *fixture) { f.push(1) },
			func(f *fixture) { f.ok(f.Store(f.roots[0], 0, f.pair())); minor(f) },
			collection + 4 + 2 + 1,
		},
		"an ephemeron": {
			"default",
			func(f *fixture) { f.roots[0] = f.must(f.AllocEphemeron(gc.Int(1), gc.Nil())) },
			collect, collection + 4 + 2 + 1,
		},
		"sliding 8 cells of bytes, past a dead byte object": {
			"default", func(f *fixture) {
				f.roots[0] = f.must(f.AllocBytes(8))
				f.roots[1] = f.must(f.AllocBytes(64))
			},
			func(f *fixture) { f.roots[0] = gc.Nil(); collect(f) },
			collection + 2 + 2 + 8/4,
		},
		"opening the ledger on 10 pairs": {
			"ledger", func(f *fixture) { f.push(10) }, collect, collection + 20 + 10 + 10*(1+2),
		},
		"a settling with nothing new": {
			"ledger", func(*fixture) {}, (*fixture).settleAll, settling,
		},
		"admitting a pair that a root has taken": {
			"ledger", func(f *fixture) { f.push(50) },
			func(f *fixture) { f.roots[1] = f.pair(); f.settleAll() },
			settling + 1 + write + object + 2,
		},
		"a full journal": {
			"ledger", func(f *fixture) { f.push(1) },
			func(f *fixture) { f.roots[1] = f.roots[0]; f.storeOften(512) }, 512 * write,
		},
		"a list of 10 pairs dies": {
			"ledger", func(f *fixture) { f.push(10) },
			func(f *fixture) { f.roots[0] = gc.Int(0); f.settleAll() },
			settling + write + 10*(object+2),
		},
		"a ring of 3 cells dies": {
			"ledger", func(f *fixture) { ring(f, 3) },
			func(f *fixture) { f.roots[0] = gc.Int(0); f.settleAll() },
			settling + write + 1 + 3*(object+2),
		},
		"a ring of 6 cells dies, after a search of 4 is cut": {
			"ledger", func(f *fixture) { ring(f, 6) },
			func(f *fixture) { f.roots[0] = gc.Int(0); f.settleAll() },
			settling + write + 1 + 4*(object+2) + 1 + 6*(object+2),
		},
	} {
		f := modes[c.mode].newFixture(t, 1000)
		c.setUp(f)
		collect(f)
		before := f.Stats().Work
		c.job(f)
		if got := f.Stats().Work - before; got != c.want {
			t.Errorf("%s: got work of %d, want %d", name, got, c.want)
		}
	}
}
