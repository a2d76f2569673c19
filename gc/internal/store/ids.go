package store

import (
	"iter"
	"slices"

	"github.com/ptrlang/ptrgc/gc/internal/arrays"
	"github.com/ptrlang/ptrgc/gc/internal/cost"
	"github.com/ptrlang/ptrgc/internal/layout"
)

// YoungIDs returns the ids in the nursery, oldest first.
func (s *Store[V]) YoungIDs() []uint32 { return s.IDs[s.oldIDs:s.Taken] }

// InUse yields the ids in use, old ones first. If the loop changes the store, which ids
// it goes on to see is unspecified.
func (s *Store[V]) InUse() iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		if !s.unlisted {
			for i := 0; i < s.Taken; i++ { //nolint:intrange // Taken may change
				if !yield(s.IDs[i]) {
					return
				}
			}
			return
		}
		for _, state := range []uint32{layout.Old, layout.Young} {
			for id := 1; id < len(s.Entries); id++ {
				if s.Entries[id].State() == state && !yield(uint32(id)) {
					return
				}
			}
		}
	}
}

// GrowIDs adds free ids until there are n in all. If that takes new arrays, they get capacity for
// room ids.
func (s *Store[V]) GrowIDs(n, room int) {
	for s.spare.len > 0 && len(s.IDs) < n {
		s.IDs = append(s.IDs, s.takeFreeID())
	}
	first := max(len(s.Entries), 1)
	more := min(n-len(s.IDs), layout.MaxID+1-first)
	if n > cap(s.IDs) {
		s.IDs = arrays.Moved(s.IDs, max(n, room))
		noneRetired := len(s.IDs) == first-1
		if noneRetired {
			s.Entries = arrays.Moved(s.Entries, cap(s.IDs)+1)
		}
	}
	for id := range more {
		s.IDs = append(s.IDs, uint32(first+id))
	}
	s.Entries = arrays.Extended(s.Entries, first+more-len(s.Entries))
}

// HighestID returns the highest id in use, or 0.
func (s *Store[V]) HighestID() int {
	if s.Taken == 0 {
		return 0
	}
	return int(slices.Max(s.IDs[:s.Taken]))
}

// TrimIDs drops the ids above n, or as many as the ids in use allow. It puts the free ones
// in rising order, so that high ones fall out of use.
func (s *Store[V]) TrimIDs(n int) {
	n = max(n, s.HighestID())
	if n < len(s.IDs) {
		s.Entries, s.IDs = s.Entries[:n+1], s.IDs[:n]
		s.FitTable()
	}
	s.listIDs(s.IDs[s.Taken:s.Taken], false)
}

// FitTable moves the table to arrays that have no room for more ids, unless it is reserved.
func (s *Store[V]) FitTable() {
	if !s.IsReserved() {
		s.Entries, s.IDs = arrays.Cloned(s.Entries), arrays.Cloned(s.IDs)
	}
}

// listIDs appends the ids that are in use, or those that are free, in rising order.
func (s *Store[V]) listIDs(ids []uint32, used bool) []uint32 {
	for id := 1; id < len(s.Entries); id++ {
		if s.Entries[id].Used() == used {
			ids = append(ids, uint32(id))
		}
	}
	return ids
}

// Sweep frees the young ids that a trace has not reached, and returns them. It makes the others
// young again, at the positions that [Store.InstallSurvivors] will give them. It also returns the
// size of the survivors among IDs[firstNew:].
func (s *Store[V]) Sweep(firstNew int) (freed []uint32, survivors cost.Amount) {
	taken := s.Taken
	next := s.oldIDs + s.sweep(s.oldIDs, s.oldIDs, firstNew).IDs
	survivors = s.sweep(next, firstNew, taken)
	s.Taken = next + survivors.IDs

	freed = s.IDs[s.Taken:taken]
	s.clearTags(freed)
	return freed, survivors
}

// sweep frees the unreached ids in IDs[from:to], and moves the others to IDs[next:], in order.
func (s *Store[V]) sweep(next, from, to int) (kept cost.Amount) {
	ids, entries := s.IDs[:to], s.Entries
	shift := uint32(s.oldTop)
	for i := from; i < to; i++ {
		id := ids[i]
		e := &entries[id]
		if e.State() != layout.Reached {
			*e = layout.Entry{}
			continue
		}
		e.SetState(layout.Young)
		if e.Size > 0 {
			e.Word += shift
		}
		ids[i], ids[next+kept.IDs] = ids[next+kept.IDs], id
		kept.IDs++
		kept.Cells += int(e.Size)
	}
	return kept
}

// AvoidFreed makes the next id one that is not among the n that have just been freed.
func (s *Store[V]) AvoidFreed(n int) {
	other := s.Taken + n
	if other == len(s.IDs) {
		s.GrowIDs(other+1, other+other/8)
	}
	s.IDs[s.Taken], s.IDs[other] = s.IDs[other], s.IDs[s.Taken]
}

// Retire removes the n ids that have just been freed, so that none is reused.
func (s *Store[V]) Retire(n int) {
	copy(s.IDs[n:], s.IDs[:s.Taken])
	s.IDs = s.IDs[n:]
}

// FreeRetired frees the ids that [Store.Retire] has taken out of use. Every object must be young.
func (s *Store[V]) FreeRetired() {
	for id, e := range s.Entries {
		if !e.Used() {
			s.Entries[id] = layout.Entry{}
		}
	}
	s.Index()
}
