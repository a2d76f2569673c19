package gc_test

import (
	"reflect"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/gc/internal/cost"
)

func TestRecording(t *testing.T) {
	var got gc.Collection
	f := newFixture(t, 10, gc.Config{
		Record:    func(gc.Collection) bool { return true },
		OnCollect: func(c gc.Collection) { got = c },
	})
	garbage := f.must(f.AllocOf(gc.Int(9)))
	leaf := f.must(f.AllocOf(gc.Int(7)))
	pair := f.must(f.AllocOf(leaf, leaf))
	f.roots[2] = pair
	f.ok(f.Collect())

	got.Pause = 0
	want := gc.Collection{Seq: 1, Full: true, Before: 4, After: 3, Copied: 3}
	want.Recording = &gc.Recording{
		From: []gc.Value{gc.Int(9), gc.Int(7), leaf, leaf},
		Objects: []gc.Object{
			{Addr: garbage, Len: 1},
			{Addr: leaf, Pos: 1, Len: 1},
			{Addr: pair, Pos: 2, Len: 2},
		},
		Roots: f.roots[:],
		Visits: []gc.Visit{
			{Handle: pair, Source: gc.FromRoot, Index: 2, First: true, Pos: 0},
			{Handle: leaf, Source: gc.FromScan, Index: 0, First: true, Pos: 2},
			{Handle: leaf, Source: gc.FromScan, Index: 1, Pos: 2},
		},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v %+v\nwant %+v %+v", got, got.Recording, want, want.Recording)
	}

	f.churn(2)
	stats := f.Stats()
	stats.PauseTotal, stats.PauseMax = 0, 0
	wantStats := gc.Stats{
		CellsAllocated: 8, ObjectsAllocated: 5, Collections: 1, FullCollections: 1,
		CellsCopied: 3, UsedCells: 7,
		Work: cost.Collection(len(f.roots), 0, 3, 3), // three cells are copied, and three ids swept
	}
	if stats != wantStats {
		t.Errorf("got stats %+v, want %+v", stats, wantStats)
	}
}
