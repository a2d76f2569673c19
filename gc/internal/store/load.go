package store

import (
	"github.com/ptrlang/ptrgc/gc/internal/arrays"
	"github.com/ptrlang/ptrgc/internal/layout"
)

// This file fills an empty store with objects whose ids are given, in rising order. It takes
// memory only for what it has been given.

// LoadEntry gives the next id to a young object of n cells, or leaves it free if n is negative.
// The table is not expected to pass mostIDs.
func (s *Store[V]) LoadEntry(n, mostIDs int) (id uint32) {
	if len(s.Entries) == 0 {
		s.Entries = append(s.Entries, layout.Entry{})
	}
	var e layout.Entry
	if n >= 0 {
		e = layout.Entry{Word: uint32(s.Top) | layout.Young, Size: uint32(n)}
	}
	s.Entries = appendUpTo(s.Entries, e, mostIDs)
	return uint32(len(s.Entries) - 1)
}

// LoadCell adds a cell of the latest object. The space is not expected to pass mostCells.
func (s *Store[V]) LoadCell(v V, mostCells int) {
	s.Active = appendUpTo(s.Active, v, mostCells)
	s.Top++
}

// Index rebuilds the list of ids from the entries.
func (s *Store[V]) Index() {
	s.IDs = s.listIDs(make([]uint32, 0, max(cap(s.Entries)-1, 0)), true)
	s.Taken, s.unlisted = len(s.IDs), false
	s.IDs = s.listIDs(s.IDs, false)
}

// appendUpTo is append, by doubling, for a slice that should not pass most elements.
func appendUpTo[T any](s []T, v T, most int) []T {
	const least = 16
	if len(s) == cap(s) && len(s) < most {
		s = arrays.Moved(s, min(2*len(s)+least, most))
	}
	return append(s, v)
}
