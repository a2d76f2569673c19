package store

import (
	"github.com/ptrlang/ptrgc/gc/internal/arrays"
	"github.com/ptrlang/ptrgc/internal/layout"
)

func bitmapWords(cells int) int { return (cells + 63) / 64 }

func (s *Store[V]) remembers(pos int) bool {
	return s.listed[uint(pos)/64]&(1<<(uint(pos)%64)) != 0
}

func (s *Store[V]) toggle(pos int) { s.listed[uint(pos)/64] ^= 1 << (uint(pos) % 64) }

// OldPart returns the cells and ids below the nursery, holes included.
func (s *Store[V]) OldPart() (cells, ids int) { return s.oldTop, s.oldIDs }

// RememberedCells returns the number of remembered cells.
func (s *Store[V]) RememberedCells() int { return len(s.remembered) }

// Remember is the generations' write barrier. The old cell at pos is about to hold v.
func (s *Store[V]) Remember(pos int, v V) {
	if !s.remembers(pos) && s.Lookup(v).State() == layout.Young {
		s.toggle(pos)
		s.remembered = append(s.remembered, uint32(pos))
	}
}

// FilterRemembered forgets the remembered cells for which keep reports false.
func (s *Store[V]) FilterRemembered(keep func(pos int) bool) {
	kept := s.remembered[:0]
	for _, pos := range s.remembered {
		if keep(int(pos)) {
			kept = append(kept, pos)
		} else {
			s.toggle(int(pos))
		}
	}
	s.remembered = kept
}

// SetAgeBoundary moves the boundary between the ages, and forgets every remembered cell.
// It changes no entry.
func (s *Store[V]) SetAgeBoundary(oldTop, oldIDs int) {
	s.oldTop, s.oldIDs = oldTop, oldIDs
	s.remembered = arrays.Trimmed(s.remembered)
	s.FilterRemembered(func(int) bool { return false })
	if words := bitmapWords(oldTop); words > len(s.listed) {
		s.listed = make([]uint64, words+words/2)
	}
}

// MakeOld subjects objects to the write barrier, though they stay in the nursery.
func (s *Store[V]) MakeOld(ids []uint32) {
	for _, id := range ids {
		s.Entries[id].SetState(layout.Old)
	}
}

// Promote makes every young object old.
func (s *Store[V]) Promote() {
	s.MakeOld(s.YoungIDs())
	s.SetAgeBoundary(s.Top, s.Taken)
}

// Demote makes every object young. The next collection must be a full one, since
// there may be holes.
func (s *Store[V]) Demote() {
	s.order.Clear()
	s.keepsOrder = false
	s.listSpareIDs()
	if s.unlisted {
		s.listIDs(s.IDs[:0], true)
		s.unlisted = false
	}
	for _, id := range s.IDs[:s.Taken] {
		s.Entries[id].SetState(layout.Young)
	}
	s.SetAgeBoundary(0, 0)
}

// RestoreAges makes the first n ids old again, and moves their objects below the young ones. It
// must follow a full collection, which mixes the ages in the space and makes everything young.
func (s *Store[V]) RestoreAges(n int) {
	to := s.ToSpace()
	free, oldTop := 0, 0
	for i, id := range s.IDs[:s.Taken] {
		e := &s.Entries[id]
		if e.Size > 0 {
			layout.Move(to, free, s.Active, e.Pos(), int(e.Size))
			e.MoveTo(free)
			free += int(e.Size)
		}
		if i < n {
			e.SetState(layout.Old)
			oldTop = free
		}
	}
	s.InstallSurvivors(free)

	s.SetAgeBoundary(oldTop, n)
	for pos, v := range s.Active[:oldTop] {
		s.Remember(pos, v)
	}
}
