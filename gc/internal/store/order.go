package store

import (
	"fmt"

	"github.com/ptrlang/ptrgc/gc/internal/cost"
	"github.com/ptrlang/ptrgc/gc/internal/slide"
	"github.com/ptrlang/ptrgc/internal/layout"
)

// This file closes holes by sliding the old objects down. That needs a list of them in the order
// of their positions, since an object has no header to say whose it is.

type block = slide.Block[struct{}]

// KeepOrder starts to list the objects in the order of their positions. Every object must be old,
// as after a full collection. Until the next [Store.Demote], no hole is filled, and [Store.Slide]
// can close the holes.
func (s *Store[V]) KeepOrder() {
	startsHere := make([]uint32, s.Top) // sorting by position takes linear time this way
	for _, id := range s.IDs[:s.Taken] {
		if e := s.Entries[id]; e.Size > 0 {
			startsHere[e.Pos()] = id
		}
	}
	s.order.Clear()
	for pos, id := range startsHere {
		if id != 0 {
			s.order.Add(block{ID: id, Start: uint32(pos)}, 0)
		}
	}
	s.order.TakeAdded()
	s.keepsOrder = true
	s.holes = holes{cells: s.holes.cells} // a store with no objects may have some
}

// KeepsOrder reports whether [Store.Slide] can close the holes.
func (s *Store[V]) KeepsOrder() bool { return s.keepsOrder }

// IsSliding reports whether a slide has begun and is not over.
func (s *Store[V]) IsSliding() bool { return s.order.IsSliding() }

// recordOrderAndFreeIDs ends EmptyNursery after [Store.KeepOrder]. It adds the young survivors to
// the list of objects by position, and frees the dead ids.
func (s *Store[V]) recordOrderAndFreeIDs(young, dead []uint32) {
	diedYoung := 0
	for _, id := range young {
		if e := s.Entries[id]; e.Size > 0 {
			s.order.Add(block{ID: id, Start: uint32(e.Pos())}, int(e.Size))
		} else if !e.Used() {
			diedYoung++
		}
	}

	s.Taken -= len(dead)
	freed := s.IDs[s.Taken:][:len(dead)]
	copy(freed, dead)
	s.exchangeForSpare(freed[diedYoung:]) // ids that died young are still cached: reuse them
}

// Usage describes the space, and starts the count of added cells afresh.
func (s *Store[V]) Usage() cost.Usage {
	return cost.Usage{
		End:       s.Top,
		Live:      s.Cells(),
		Dead:      s.holes.cells,
		Added:     s.order.TakeAdded(),
		IsSliding: s.IsSliding(),
	}
}

// Slide closes holes until it has passed about quota cells, and returns its work. The nursery
// must be empty.
func (s *Store[V]) Slide(quota int) (work int64) {
	if !s.order.IsSliding() {
		s.order.Begin(0)
	}
	cells, entries := s.Active, s.Entries
	move := func(b block, _, to int) (int, bool) {
		e := &entries[b.ID]
		if !isAt(*e, b) {
			return 0, false
		}
		if e.Pos() != to {
			layout.Move(cells, to, cells, e.Pos(), int(e.Size))
			e.MoveTo(to)
		}
		return int(e.Size), true
	}
	work, end, isOver := s.order.Step(quota, entries, layout.Old, move)
	if isOver {
		s.holes.cells -= s.Top - end
		s.Top, s.oldTop = end, end
	}
	return work
}

// isAt reports whether the object with the entry e is the one that a block was made for. A later
// object with the same id lies elsewhere: no object is put at a place that the slide has yet to
// read, and the slide forgets each dead block that it reads.
func isAt(e layout.Entry, b block) bool { return e.Size > 0 && e.Pos() == int(b.Start) }

// verifyOrder checks that each old cell is in the list, or counted as a hole.
func (s *Store[V]) verifyOrder() error {
	if !s.keepsOrder {
		return nil
	}
	listed := 0
	err := s.order.Verify(s.oldTop, func(b block) int {
		if b.ID == 0 || !isAt(s.Entries[b.ID], b) {
			return -1
		}
		listed += int(s.Entries[b.ID].Size)
		return int(s.Entries[b.ID].Size)
	})
	if err == nil && listed+s.holes.cells != s.oldTop {
		return fmt.Errorf("%d cells are in order and %d in holes, of %d",
			listed, s.holes.cells, s.oldTop)
	}
	return err
}
