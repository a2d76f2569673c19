// Package walk finds what is reachable in a heap, without collecting.
package walk

import (
	"iter"
	"maps"
	"math/bits"
	"slices"

	"github.com/ptrlang/ptrgc/gc"
)

// A Walk finds reachable objects, each once. It changes nothing, and is good only
// until the heap next changes.
type Walk struct {
	Seen IDSet // the objects and big numbers found so far

	view         func(addr gc.Value) []gc.Value
	level, below []int32 // the ids yet to be looked into, at this depth and the next
}

// A Found is an object, and the way that a Walk came to it.
type Found struct {
	ID    int
	Cells []gc.Value // the heap's own cells, not a copy

	// The object's address was in cell Via of the object with id Parent or, if Parent is 0, in
	// roots[Via].
	Parent, Via int
}

// New returns a walk that has seen nothing. The function view returns an object's cells.
func New(view func(addr gc.Value) []gc.Value) *Walk { return &Walk{view: view} }

// From yields the objects that the roots lead to and that w has not seen, nearest first.
func (w *Walk) From(roots ...gc.Value) iter.Seq[Found] {
	return func(yield func(Found) bool) {
		w.below = w.below[:0]
		scan := func(cells []gc.Value, parent int) bool {
			for i, v := range cells {
				if (v.IsAddress() || v.IsHost()) && w.Seen.Add(v.ID()) && v.IsAddress() {
					w.below = append(w.below, int32(v.ID()))
					if !yield(Found{v.ID(), w.view(gc.Address(v.ID(), 0)), parent, i}) {
						return false
					}
				}
			}
			return true
		}
		for more := scan(roots, 0); more && len(w.below) > 0; {
			w.level, w.below = w.below, w.level[:0]
			for _, id := range w.level {
				if !scan(w.view(gc.Address(int(id), 0)), int(id)) {
					return
				}
			}
		}
	}
}

// An IDSet is a set of ids. It is paged, so that its cost does not depend on how
// high they are. The zero IDSet is empty.
type IDSet struct {
	pages map[int]*idPage

	last       *idPage // the page last used, since most ids are near the one before
	lastNumber int
}

type idPage [idsPerPage / 64]uint64

const idsPerPage = 4096

// Add puts id in the set, and reports whether it was absent.
func (s *IDSet) Add(id int) bool {
	if number := id / idsPerPage; s.last == nil || number != s.lastNumber {
		if s.pages == nil {
			s.pages = make(map[int]*idPage)
		}
		if s.last, s.lastNumber = s.pages[number], number; s.last == nil {
			s.last = new(idPage)
			s.pages[number] = s.last
		}
	}
	word, bit := &s.last[uint(id)%idsPerPage/64], uint64(1)<<(uint(id)%64)
	isNew := *word&bit == 0
	*word |= bit
	return isNew
}

// Remove takes id out of the set, and keeps its page.
func (s *IDSet) Remove(id int) {
	if page := s.pages[id/idsPerPage]; page != nil {
		page[uint(id)%idsPerPage/64] &^= 1 << (uint(id) % 64)
	}
}

// All yields the ids in rising order.
func (s *IDSet) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, number := range slices.Sorted(maps.Keys(s.pages)) {
			for i, word := range s.pages[number] {
				for ; word != 0; word &= word - 1 {
					if !yield(number*idsPerPage + i*64 + bits.TrailingZeros64(word)) {
						return
					}
				}
			}
		}
	}
}
