package weak

import (
	"math"
	"testing"

	"github.com/ptrlang/ptrgc/gc/internal/arrays"
	lt "github.com/ptrlang/ptrgc/gc/internal/layouttest"
	"github.com/ptrlang/ptrgc/internal/layout"
)

// watched returns a table of n objects that have the flag.
func watched(n int) []layout.Entry {
	entries, _ := lt.Heap(layout.Watched|layout.Young, make([]lt.Cells, n)...)
	return entries
}

func TestLifetimeIsNeverGivenAgain(t *testing.T) {
	var w, other Table
	kept, dead := w.Name(1), w.Name(2)
	entries := watched(2)
	entries[1].SetState(layout.Reached)
	w.Sweep([]uint32{1, 2}, entries)
	if w.Find(1) != kept || w.Name(1) != kept || w.Find(2) != (Lifetime{}) {
		t.Errorf("got %v and %v after %v and %v", w.Find(1), w.Find(2), kept, dead)
	}
	if w.Name(2) == dead || other.Name(1) == kept {
		t.Error("a lifetime names two objects")
	}
}

func TestLifetimesOutlastTheirSerialNumbers(t *testing.T) {
	var w Table
	kept, dead := w.Name(1), w.Name(2)
	w.Sweep([]uint32{2}, watched(3))
	w.eras[0].last.serial = math.MaxUint32
	w.Name(3)
	if again := w.Name(2); again == dead || again.serial != dead.serial || w.Name(1) != kept {
		t.Errorf("got %v after %v, and %v for %v", again, dead, w.Name(1), kept)
	}

	w.Sweep([]uint32{1}, watched(3))
	w.eras[0].last.serial = math.MaxUint32
	if w.Name(1) == kept || len(w.eras) != 2 {
		t.Errorf("the first era is still among the %d", len(w.eras))
	}
}

func TestTrimKeepsTheLiving(t *testing.T) {
	const n = 5000
	var w Table
	var ids []uint32
	for id := uint32(1); id <= n; id++ {
		w.Name(id)
		ids = append(ids, id)
	}
	kept := w.Find(1)
	w.Sweep(ids[1:], watched(n))
	w.Trim(arrays.Slack)
	if w.Find(1) != kept || w.Footprint() != 1 {
		t.Errorf("got %v for %v, with room for %d", w.Find(1), kept, w.Footprint())
	}
}
