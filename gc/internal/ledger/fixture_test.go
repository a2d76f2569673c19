package ledger

import (
	"math"
	"slices"
	"testing"

	"github.com/ptrlang/ptrgc/gc/internal/cost"
	lt "github.com/ptrlang/ptrgc/gc/internal/layouttest"
	"github.com/ptrlang/ptrgc/gc/internal/store"
	"github.com/ptrlang/ptrgc/internal/layout"
)

// A fixture is a heap that does only what a ledger needs of it. It never reuses a cell.
type fixture struct {
	Ledger[layout.Cell]
	t     *testing.T
	heap  store.Store[layout.Cell]
	young []uint32

	roots lt.Cells // as they were last counted
}

var ample = Bounds{MostListed: 1 << 20, FirstReach: 4}

// open counts old objects, whose ids are from 1 and whose ranks rise with their ids.
func open(t *testing.T, bounds Bounds, roots lt.Cells, objects ...lt.Cells) *fixture {
	f := &fixture{t: t, roots: roots}
	f.heap.Entries, f.heap.Active = lt.Heap(layout.Old, objects...)
	f.heap.Entries = append(f.heap.Entries, make([]layout.Entry, 10)...)
	f.open(bounds)
	f.wantSound()
	return f
}

func (f *fixture) open(bounds Bounds) {
	f.heap.Index()
	f.Open(&f.heap, new(cost.Meter), bounds)
	f.AddRoots(f.roots)
	f.FinishOpening()
}

// chain returns objects that each hold the next id, from 1 to n. The last holds the given id.
func chain(n, last uint32) (objects []lt.Cells) {
	for id := uint32(1); id < n; id++ {
		objects = append(objects, lt.Refs(id+1))
	}
	return append(objects, lt.Refs(last))
}

func (f *fixture) ids() (ids []uint32) {
	for id, e := range f.heap.Entries {
		if e.Used() {
			ids = append(ids, uint32(id))
		}
	}
	return ids
}

func (f *fixture) verify() error {
	return f.Verify(slices.Values([]lt.Cells{f.roots}), slices.Values(f.ids()))
}

func (f *fixture) wantSound() {
	f.t.Helper()
	if err := f.verify(); err != nil {
		f.t.Fatal(err)
	}
}

// alloc gives a free id to a young object that holds the others.
func (f *fixture) alloc(id uint32, holds ...uint32) {
	pos := uint32(len(f.heap.Active))
	f.heap.Entries[id] = layout.Entry{Word: layout.Young | pos, Size: uint32(len(holds))}
	f.heap.Active = append(f.heap.Active, lt.Refs(holds...)...)
	f.young = append(f.young, id)
}

// put makes cell i of an old object hold an id.
func (f *fixture) put(holder uint32, i int, id uint32) {
	cell := &f.heap.CellsOf(holder)[i]
	w := layout.Write[layout.Cell]{Holder: layout.Handle(holder), Before: *cell, After: layout.Handle(id)}
	f.Record(w)
	*cell = w.After
}

// count runs a settling without its searches. The roots become the given ids.
func (f *fixture) count(roots ...uint32) {
	var changes []layout.Write[layout.Cell]
	for i, v := range lt.Refs(roots...) {
		changes = append(changes, layout.Write[layout.Cell]{Before: f.roots[i], After: v})
		f.roots[i] = v
	}
	f.Settle(f.young, changes, math.MaxInt64)
}

func (f *fixture) searchAll() {
	for known := -1; known < len(f.dead); {
		known = len(f.dead)
		f.Search(math.MaxInt64, math.MaxInt64)
	}
}

// writeOff ends a settling, and returns the dead in rising order.
func (f *fixture) writeOff() []uint32 {
	f.t.Helper()
	for _, id := range f.young {
		f.heap.Entries[id].SetState(layout.Old)
	}
	f.young = nil
	for _, id := range f.dead {
		f.heap.Entries[id] = layout.Entry{}
	}
	f.wantSound()
	return slices.Sorted(slices.Values(f.dead))
}

// settle runs a whole settling.
func (f *fixture) settle(roots ...uint32) (dead []uint32) {
	f.t.Helper()
	f.count(roots...)
	f.searchAll()
	return f.writeOff()
}
