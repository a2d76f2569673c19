package gc

import (
	"iter"
	"slices"

	"github.com/ptrlang/ptrgc/gc/internal/arrays"
	"github.com/ptrlang/ptrgc/internal/layout"
)

// Reachable yields each object that a full collection would keep, nearest the roots first. It
// gives the address of the object's first cell, and that of the object that it was found in, or
// [Nil] for a root. So following the second addresses back gives a shortest path to a root.
//
// An ephemeron's value is found in the ephemeron, once its key has been found. The objects that
// only [Heap.Finalize] keeps come last, as if they were roots. Host values are not objects, and
// are left out.
//
// Reachable collects nothing. It finds all the objects before it yields the first, and takes
// about 8 bytes for each. It yields nothing in a closed heap, or from within [Config.Roots].
func (h *Heap) Reachable() iter.Seq2[Value, Value] {
	return func(yield func(addr, holder Value) bool) {
		for _, f := range h.findReachable() {
			if !yield(layout.Handle(f.id), layout.Handle(f.holder)) {
				return
			}
		}
	}
}

// A finding is an object, and the one that it was found in. A root's holder is 0, the id of Nil.
type finding struct{ id, holder uint32 }

func (h *Heap) findReachable() []finding {
	if h.closed || h.isReadingRoots {
		return nil
	}
	s := search{h: h, waiting: make(map[uint32][]uint32)}
	addRoots := func(roots []Value) { s.add(roots, 0) }
	h.readRoots(addRoots)
	addRoots(h.pins.values)
	addRoots(h.finalizer.Queued())
	for slots := range h.roots.Stacks() {
		addRoots(slots)
	}
	s.scan()
	addRoots(h.finalizer.Watched())
	s.scan()

	objects := slices.DeleteFunc(s.found, func(f finding) bool {
		return h.hostOf(layout.Handle(f.id)) != nil
	})
	h.notify() // Config.Roots may have called Close, which takes effect here
	return objects
}

// readRoots calls Config.Roots for a reader that leaves the collector's copy of the roots alone.
// It may itself be called from another callback.
func (h *Heap) readRoots(visit func([]Value)) {
	if h.config.Roots == nil {
		return
	}
	wasBusy := h.busy
	h.isReadingRoots = true
	defer func() { h.busy, h.isReadingRoots = wasBusy, false }()
	h.callback(func() { h.config.Roots(visit) })
}

// A search goes through a heap breadth first, without changing it.
type search struct {
	h       *Heap
	found   []finding // the queue
	scanned int       // how many objects in found have been scanned
	seen    arrays.Set
	waiting map[uint32][]uint32 // the ephemerons that wait for each key not yet found
}

// isNew reports whether v refers to something that has not been found yet.
func (s *search) isNew(v Value) bool { return s.h.store.Lookup(v).Used() && !s.seen.Has(v.id()) }

func (s *search) add(cells []Value, holder uint32) {
	for _, v := range cells {
		if s.isNew(v) {
			s.seen.Add(v.id())
			s.found = append(s.found, finding{v.id(), holder})
		}
	}
}

// scan finds all that the objects in the queue lead to.
func (s *search) scan() {
	for ; s.scanned < len(s.found); s.scanned++ {
		id := s.found[s.scanned].id
		switch cells := s.h.store.CellsOf(id); {
		case !s.h.ephemerons.Has(id):
			s.add(cells, id)
		case s.isNew(cells[0]):
			key := cells[0].id()
			s.waiting[key] = append(s.waiting[key], id)
		default:
			s.add(cells[1:], id)
		}
		for _, ephemeron := range s.waiting[id] {
			s.add(s.h.store.CellsOf(ephemeron)[1:], ephemeron)
		}
	}
}
