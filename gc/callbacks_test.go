package gc_test

import (
	"reflect"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/gc/internal/cost"
)

func TestMisbehavingCallbacksLeaveTheHeapWhole(t *testing.T) {
	for _, site := range []string{"Roots", "Record", "OnCollect", "release"} {
		t.Run(site, func(t *testing.T) {
			var f *fixture
			armed := false
			misbehave := func(at string) {
				if !armed || at != site {
					return
				}
				armed = false
				_, err := f.Alloc(0, gc.Int(0))
				f.wantErr(err, gc.ErrBusy)
				f.wantErr(f.Collect(), gc.ErrBusy)
				panic(site)
			}
			f = newFixture(t, 6, gc.Config{
				Roots:     func(visit func([]gc.Value)) { visit(f.roots[:1]); misbehave("Roots"); visit(f.roots[1:]) },
				Record:    func(gc.Collection) bool { misbehave("Record"); return true },
				OnCollect: func(gc.Collection) { misbehave("OnCollect") },
			})
			released := 0
			for range 3 {
				f.must(f.AllocHost(nil, 0, func() { released++; misbehave("release") }))
			}
			f.roots[0] = f.must(f.Alloc(3, gc.Int(1)))
			f.roots[1] = f.must(f.Alloc(3, gc.Int(2)))

			armed = true
			func() {
				defer func() {
					if got := recover(); got != site {
						t.Errorf("recovered %v, want the callback's panic", got)
					}
				}()
				f.ok(f.AllocInto(&f.roots[0], 3, gc.Int(1)))
			}()

			f.ok(f.Verify())
			f.ok(f.Collect())
			f.wantCell(f.roots[0], 2, gc.Int(1))
			f.wantCell(f.roots[1], 2, gc.Int(2))
			if released != 3 {
				t.Errorf("%d releases, want 3", released)
			}
		})
	}
}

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
	want := gc.Collection{Seq: 1, Full: true, Before: 4, After: 3, Copied: 3, Recording: &gc.Recording{
		From:    []gc.Value{gc.Int(9), gc.Int(7), leaf, leaf},
		Objects: []gc.Object{{Addr: garbage, Len: 1}, {Addr: leaf, Pos: 1, Len: 1}, {Addr: pair, Pos: 2, Len: 2}},
		Roots:   f.roots[:],
		Visits: []gc.Visit{
			{Handle: pair, Source: gc.FromRoot, Index: 2, First: true, Pos: 0},
			{Handle: leaf, Source: gc.FromScan, Index: 0, First: true, Pos: 2},
			{Handle: leaf, Source: gc.FromScan, Index: 1, Pos: 2},
		},
	}}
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
