package store

import (
	"slices"

	"github.com/ptrlang/ptrgc/internal/layout"
)

// holes are the places of the old objects that have been written off: freed without a
// collection. A small one is given to a young survivor of its size, and the rest wait for
// a full collection.
type holes struct {
	cells int // the total size of the holes

	bySize *[maxHoleCells + 1][]uint32 // the holes' positions, by size; made when needed
	listed int                         // the number of holes in bySize
}

const (
	maxHoleCells   = 64
	maxListedHoles = 32 << 10 // as many as one nursery could fill
)

func (h *holes) add(pos int, size uint32) {
	h.cells += int(size)
	if size > maxHoleCells || h.listed == maxListedHoles {
		return
	}
	if h.bySize == nil {
		h.bySize = new([maxHoleCells + 1][]uint32)
	}
	h.bySize[size] = append(h.bySize[size], uint32(pos))
	h.listed++
}

// take returns the position of a hole of the given size, if there is one.
func (h *holes) take(size uint32) (pos int, ok bool) {
	if h.listed == 0 || size > maxHoleCells || len(h.bySize[size]) == 0 {
		return 0, false
	}
	list := &h.bySize[size]
	last := len(*list) - 1
	pos = int((*list)[last])
	*list = (*list)[:last]
	h.listed--
	h.cells -= int(size)
	return pos, true
}

func (h *holes) clone() holes {
	c := *h
	if h.bySize != nil {
		c.bySize = new([maxHoleCells + 1][]uint32)
		for size, positions := range h.bySize {
			c.bySize[size] = slices.Clone(positions)
		}
	}
	return c
}

func (h *holes) clear() { *h = holes{} }

// WriteOff frees dead objects, young or old. [Store.EmptyNursery] must follow.
func (s *Store[V]) WriteOff(dead []uint32) {
	entries := s.Entries
	for _, id := range dead {
		e := entries[id]
		entries[id] = layout.Entry{}
		switch {
		case e.Size == 0 || e.Pos() >= s.oldTop:
		case s.keepsOrder:
			s.holes.cells += int(e.Size)
		default:
			s.holes.add(e.Pos(), e.Size)
		}
	}
	s.clearTags(dead)
}

// EmptyNursery empties the nursery, given the ids that have just been written off. Each survivor
// becomes old, and moves into a hole of its size or else down to the old objects.
// Only [Store.Demote] makes the store ready for a collection again.
func (s *Store[V]) EmptyNursery(dead []uint32) {
	entries, cells := s.Entries, s.Active
	top, young := s.oldTop, s.YoungIDs()
	for _, id := range young { // the young ids are in the order of their positions
		e := entries[id]
		if !e.Used() {
			continue
		}
		if e.Size > 0 {
			pos, isHole := s.holes.take(e.Size)
			if !isHole {
				pos = top
				top += int(e.Size)
			}
			if pos != e.Pos() {
				layout.Move(cells, pos, cells, e.Pos(), int(e.Size))
				e.MoveTo(pos)
			}
		}
		e.SetState(layout.Old)
		entries[id] = e
	}
	s.Top, s.oldTop = top, top

	// Finding each dead id in the list would be slow, so the list of old ids is given up.
	s.unlisted = true
	if s.keepsOrder {
		s.recordOrderAndFreeIDs(young, dead)
	} else {
		taken := s.Taken
		for _, id := range dead {
			taken--
			s.IDs[taken] = id
		}
		s.Taken = taken
	}
	s.oldIDs = s.Taken
}
