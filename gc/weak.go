package gc

import (
	"maps"
	"math"
	"slices"
)

// A Weak refers to a value without keeping it alive. Unlike a plain handle it
// can never be mistaken for a later object, or for one in another heap. Two
// Weaks are == if they were made from the same handle to the same object.
// The zero Weak refers to the integer 0.
type Weak struct {
	value Value
	life  lifetime
}

// Weak returns a weak reference to v.
func (h *Heap) Weak(v Value) Weak {
	if !v.isHandle() || h.checkHandle(v) != nil {
		return Weak{value: v}
	}
	h.table.watch(v)
	return Weak{v, h.weak.name(uint32(v.ID()))}
}

// Strong returns the value that w refers to. It reports false if the heap has
// found that value unreachable, or if w is from another heap.
func (h *Heap) Strong(w Weak) (Value, bool) {
	if !w.value.isHandle() || w.life.era != nil && h.weak.find(uint32(w.value.ID())) == w.life {
		return w.value, true
	}
	return Value{}, false
}

// A lifetime names one object among all that any heap ever holds. An era is known
// by its address, and lasts until its serial numbers run out.
type lifetime struct {
	era    *byte
	serial uint32
}

// A weakTable has the lifetimes of the living objects that have been given one.
type weakTable struct{ eras []era }

type era struct {
	last    lifetime
	serials map[uint32]uint32 // by id
	peak    int               // the most that serials has held
}

// find returns the zero lifetime if id has none.
func (t *weakTable) find(id uint32) lifetime {
	for _, e := range t.eras {
		if serial, ok := e.serials[id]; ok {
			return lifetime{e.last.era, serial}
		}
	}
	return lifetime{}
}

// name returns id's lifetime, which is new if it had none.
func (t *weakTable) name(id uint32) lifetime {
	if life := t.find(id); life.era != nil {
		return life
	}
	if len(t.eras) == 0 || t.eras[0].last.serial == math.MaxUint32 {
		t.eras = slices.DeleteFunc(t.eras, func(e era) bool { return len(e.serials) == 0 })
		t.eras = slices.Insert(t.eras, 0, era{last: lifetime{era: new(byte)}, serials: make(map[uint32]uint32)})
	}
	e := &t.eras[0]
	e.last.serial++
	e.serials[id] = e.last.serial
	e.peak = max(e.peak, len(e.serials))
	return e.last
}

func (t *weakTable) forget(id uint32) {
	for _, e := range t.eras {
		delete(e.serials, id)
	}
}

// sweep forgets those of the ids that a trace has not reached.
func (t *weakTable) sweep(ids []uint32, entries []entry) {
	if !slices.ContainsFunc(t.eras, func(e era) bool { return len(e.serials) > 0 }) {
		return
	}
	for _, id := range ids {
		if e := entries[id]; e.watched() && e.state() != reached {
			t.forget(id)
		}
	}
}

// trim replaces the maps that have lost most of their keys, since a map never shrinks.
func (t *weakTable) trim() {
	for i := range t.eras {
		if e := &t.eras[i]; e.peak > 2*len(e.serials)+1<<10 {
			e.serials, e.peak = maps.Collect(maps.All(e.serials)), len(e.serials)
		}
	}
}
