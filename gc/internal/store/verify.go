package store

import (
	"fmt"

	"github.com/ptrlang/ptrgc/internal/layout"
)

// VerifyIDs checks that each id is either free or in use, and is listed just once. It reads the
// whole table, and does not allow for ids that [Store.Retire] has taken out of use.
func (s *Store[V]) VerifyIDs() error {
	if len(s.IDs)+s.spare.len != max(len(s.Entries)-1, 0) {
		return fmt.Errorf("%d ids for %d entries", len(s.IDs), len(s.Entries))
	}
	listed := make([]bool, len(s.Entries))
	for i, id := range s.IDs {
		if s.unlisted && i < s.oldIDs {
			continue
		}
		if id == 0 || listed[id] {
			return fmt.Errorf("id %d is listed twice", id)
		}
		listed[id] = true
		isClean := s.Entries[id] == layout.Entry{} && s.Tag(id) == 0
		if i >= s.Taken && !isClean {
			return fmt.Errorf("id %d is both free and in use", id)
		}
	}
	return nil
}

// VerifyLayout checks that objects and holes tile the space, and that each object is among
// those of its age. The ledger may have made some in the nursery old already.
func (s *Store[V]) VerifyLayout() error {
	if s.oldTop > s.Top || s.Top > len(s.Active) {
		return fmt.Errorf("%d old and %d taken cells in a space of %d",
			s.oldTop, s.Top, len(s.Active))
	}
	owned := make([]bool, s.Top)
	claim := func(pos, size int) bool {
		for i := pos; i < pos+size; i++ {
			if i >= s.Top || owned[i] {
				return false
			}
			owned[i] = true
		}
		return true
	}

	cells, ids := 0, 0
	for id := range s.InUse() {
		e := s.Entries[id]
		inOldPart := !s.unlisted && ids < s.oldIDs || e.Size > 0 && e.Pos() < s.oldTop
		if e.State() != layout.Old && (inOldPart || e.State() != layout.Young) {
			return fmt.Errorf("id %d has the state %d", id, e.State()/layout.Young)
		}
		if !claim(e.Pos(), int(e.Size)) {
			return fmt.Errorf("object %d overlaps another, or is out of place", id)
		}
		cells += int(e.Size)
		ids++
	}
	if cells != s.Cells() || ids != s.Taken {
		return fmt.Errorf("%d objects have %d cells, not %d and %d", ids, cells, s.Taken, s.Cells())
	}

	if s.holes.bySize == nil {
		return s.verifyOrder()
	}
	for size, positions := range s.holes.bySize {
		for _, pos := range positions {
			if !claim(int(pos), size) {
				return fmt.Errorf("the hole at %d is in use", pos)
			}
		}
	}
	return nil
}

// VerifyGenerations checks that the nursery is young, and that every old cell that holds a
// young handle is remembered.
func (s *Store[V]) VerifyGenerations() error {
	for _, id := range s.YoungIDs() {
		if s.Entries[id].State() != layout.Young {
			return fmt.Errorf("id %d is in the nursery, and not young", id)
		}
	}
	inList := make([]bool, s.oldTop)
	for _, pos := range s.remembered {
		if int(pos) >= len(inList) || inList[pos] {
			return fmt.Errorf("remembered cell %d is not old, or is listed twice", pos)
		}
		inList[pos] = true
	}
	for pos, v := range s.Active[:s.oldTop] {
		holdsYoung := s.Lookup(v).State() == layout.Young
		if s.remembers(pos) != inList[pos] || holdsYoung && !inList[pos] {
			return fmt.Errorf("old cell %d, which holds %v, is remembered wrongly", pos, v)
		}
	}
	return nil
}
