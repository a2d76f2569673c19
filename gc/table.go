package gc

import (
	"fmt"
	"slices"
)

// An entry says where an object is. The zero entry is that of a free id, and
// fails every bounds check.
type entry struct {
	// word holds flags above a position: that of the object's first cell, or a
	// host value's index in the host table. An empty object's says nothing.
	word uint32
	size uint32 // in cells
}

const (
	posMask     = 1<<29 - 1
	usedFlag    = 1 << 29 // the id is not free
	oldFlag     = 1 << 30 // minor collections leave the object alone
	reachedFlag = 1 << 31 // set only while a collection runs
)

func (e entry) pos() int      { return int(e.word & posMask) }
func (e entry) used() bool    { return e.word&usedFlag != 0 }
func (e entry) old() bool     { return e.word&oldFlag != 0 }
func (e entry) young() bool   { return e.word&(usedFlag|oldFlag) == usedFlag }
func (e *entry) moveTo(p int) { e.word = e.word&^posMask | uint32(p) }

// entry returns the entry for the handle v, which is a free one if the table
// has no such id.
func (h *Heap) entry(v Value) *entry {
	if id := v.index(); id < uint(len(h.table)) {
		return &h.table[id]
	}
	return &h.table[0]
}

// checkHandle fails if v is a handle to nothing.
func (h *Heap) checkHandle(v Value) error {
	if !v.isHandle() || h.entry(v).used() && v.IsHost() == (h.hostOf(v) != nil) {
		return nil
	}
	return fmt.Errorf("%w: %v", ErrStale, v)
}

// growTable adds free ids, so that the table has n entries.
func (h *Heap) growTable(n int) {
	first := len(h.table)
	h.table = resized(h.table, n)
	ids := resized(h.ids, len(h.ids)+n-first)
	for i := range n - first {
		ids[len(h.ids)+i] = uint32(first + i)
	}
	h.ids = ids
}

// trimTable cuts the table to n entries, or as near as the ids in use allow. It
// puts the free ids in rising order, so that high ones fall out of use.
func (h *Heap) trimTable(n int) {
	if h.usedIDs > 0 {
		n = max(n, int(slices.Max(h.ids[:h.usedIDs]))+1)
	}
	if n <= len(h.table)/2 {
		h.table = resized(h.table, n)
		h.ids = resized(h.ids, n-1)
		h.weak.trim(n)
	}
	free := h.ids[h.usedIDs:h.usedIDs]
	for id := 1; id < len(h.table); id++ {
		if !h.table[id].used() {
			free = append(free, uint32(id))
		}
	}
}

// resized returns a copy of s, cut or zero-padded to n elements, with no spare
// capacity.
func resized[T comparable](s []T, n int) []T {
	t := make([]T, n)
	copy(t, s)
	return t
}

// trimmed returns s, in a smaller array if most of its own lies unused.
func trimmed[T any](s []T) []T {
	if cap(s) > 4*(len(s)+defaultYoungCells) {
		return append([]T(nil), s...)
	}
	return s
}
