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
