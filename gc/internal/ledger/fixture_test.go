package ledger

import (
	"math"
	"slices"
	"testing"

	lt "github.com/ptrlang/ptrgc/gc/internal/layouttest"
	"github.com/ptrlang/ptrgc/internal/layout"
)

// A fixture is a heap that does only what a ledger needs of it. It never reuses a cell.
type fixture struct {
	Ledger[layout.Cell]
	t     *testing.T
	table []layout.Entry
	space lt.Cells
	young []uint32

	roots lt.Cells // as they were last counted
}

var ample = Bounds{MostListed: 1 << 20, FirstReach: 4}

// open counts old objects, whose ids are from 1 and whose ranks rise with their ids.
func open(t *testing.T, bounds Bounds, roots lt.Cells, objects ...lt.Cells) *fixture {
	f := &fixture{t: t, roots: roots}
	f.table, f.space = lt.Heap(layout.Old, objects...)
	f.table = append(f.table, make([]layout.Entry, 10)...)
	f.Open(f.table, f.space, f.ids(), bounds)
	f.AddRoots(roots)
	f.Audit(f.ids())
	f.wantSound()
	return f
}

// chain returns objects that each hold the next id, from 1 to n. The last holds the given id.
func chain(n, last uint32) (objects []lt.Cells) {
	for id := uint32(1); id < n; id++ {
		objects = append(objects, lt.Refs(id+1))
	}
	return append(objects, lt.Refs(last))
}

func (f *fixture) ids() (ids []uint32) {
	for id, e := range f.table {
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
	f.table[id] = layout.Entry{Word: layout.Young | uint32(len(f.space)), Size: uint32(len(holds))}
	f.space = append(f.space, lt.Refs(holds...)...)
	f.young = append(f.young, id)
	f.MoveTo(f.space)
}

// store makes cell i of an old object hold an id.
func (f *fixture) store(holder uint32, i int, id uint32) {
	cell := &f.cellsOf(holder)[i]
	w := layout.Write[layout.Cell]{Holder: layout.Handle(holder), Before: *cell, After: layout.Handle(id)}
	f.Journal = append(f.Journal, w)
	*cell = w.After
}

// count runs a settling without its searches. The roots become the given ids.
func (f *fixture) count(roots ...uint32) {
	for i, v := range lt.Refs(roots...) {
		f.Journal = append(f.Journal, layout.Write[layout.Cell]{Before: f.roots[i], After: v})
		f.roots[i] = v
	}
	f.Settle(f.young)
}

func (f *fixture) searchAll() {
	for known := -1; known < len(f.Dead); {
		known = len(f.Dead)
		f.Search(math.MaxInt64)
	}
}

// writeOff ends a settling, and returns the dead in rising order.
func (f *fixture) writeOff() []uint32 {
	f.t.Helper()
	for _, id := range f.young {
		f.table[id].SetState(layout.Old)
	}
	f.young = nil
	for _, id := range f.Dead {
		f.table[id] = layout.Entry{}
	}
	f.wantSound()
	return slices.Sorted(slices.Values(f.Dead))
}

// settle runs a whole settling.
func (f *fixture) settle(roots ...uint32) (dead []uint32) {
	f.t.Helper()
	f.count(roots...)
	f.searchAll()
	return f.writeOff()
}
