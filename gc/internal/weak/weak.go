// Package weak gives objects names that are never reused, for weak references.
//
// An id is reused once its object has died. A lifetime is not: it belongs to one object among
// all that any heap ever holds. So a weak reference is alive just while its id still has the
// lifetime that the reference was made with.
package weak

import (
	"maps"
	"math"
	"slices"

	"github.com/ptrlang/ptrgc/internal/layout"
)

// A Lifetime names one object. The zero Lifetime names none.
type Lifetime struct {
	era    *byte // a unique address, replaced when its serial numbers run out
	serial uint32
}

// A Table has the lifetimes of the living objects that have been given one. Their entries
// must have the flag layout.Watched.
type Table struct{ eras []era }

type era struct {
	last    Lifetime
	serials map[uint32]uint32 // each id's serial number in this era
	peak    int               // the most that serials has held
}

// Find returns id's lifetime, or the zero one if it has none.
func (t *Table) Find(id uint32) Lifetime {
	for _, e := range t.eras {
		if serial, ok := e.serials[id]; ok {
			return Lifetime{e.last.era, serial}
		}
	}
	return Lifetime{}
}

// Name returns id's lifetime, which is new if it had none.
func (t *Table) Name(id uint32) Lifetime {
	if life := t.Find(id); life.era != nil {
		return life
	}
	if len(t.eras) == 0 || t.eras[0].last.serial == math.MaxUint32 {
		next := era{last: Lifetime{era: new(byte)}, serials: make(map[uint32]uint32)}
		t.eras = slices.Insert(slices.DeleteFunc(t.eras, era.isEmpty), 0, next)
	}
	e := &t.eras[0]
	e.last.serial++
	e.serials[id] = e.last.serial
	e.peak = max(e.peak, len(e.serials))
	return e.last
}

func (e era) isEmpty() bool { return len(e.serials) == 0 }

// Sweep ends the lifetimes of those of the ids that no trace has reached.
func (t *Table) Sweep(ids []uint32, entries []layout.Entry) {
	for _, era := range t.eras {
		if era.isEmpty() {
			continue
		}
		for _, id := range ids {
			if e := entries[id]; e.Watched() && e.State() != layout.Reached {
				delete(era.serials, id)
			}
		}
	}
}

// Trim replaces the maps that have lost most of their keys, beyond some slack, since a map never
// shrinks.
func (t *Table) Trim(slack int) {
	for i := range t.eras {
		if e := &t.eras[i]; e.peak > 2*len(e.serials)+slack/16 {
			e.serials = maps.Collect(maps.All(e.serials))
			e.peak = len(e.serials)
		}
	}
}

// Footprint returns the number of lifetimes that the maps have room for.
func (t *Table) Footprint() (n int) {
	for _, e := range t.eras {
		n += e.peak
	}
	return n
}
