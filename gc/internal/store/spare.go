package store

import (
	"math/bits"

	"github.com/ptrlang/ptrgc/gc/internal/arrays"
	"github.com/ptrlang/ptrgc/internal/layout"
)

// spareIDs are free ids that the list of ids leaves out, from [Store.KeepOrder] until
// [Store.Demote].
//
// If each freed id were the next to be used, the ids of one structure would soon lie all over the
// table, and every visit to an object would miss the processor's cache. So a freed id waits here,
// and the spare ids are given out in rising order, round and round the table.
type spareIDs struct {
	words []uint64 // a bit for each id
	len   int
	next  int // the word to take from
}

func (s *spareIDs) add(id uint32) {
	if missing := int(id/64) + 1 - len(s.words); missing > 0 {
		s.words = arrays.Extended(s.words, missing)
	}
	s.words[id/64] |= 1 << (id % 64)
	s.len++
}

// take removes the next id. There must be one.
func (s *spareIDs) take() uint32 {
	for s.words[s.next] == 0 {
		s.next++
		if s.next == len(s.words) {
			s.next = 0
		}
	}
	word := &s.words[s.next]
	bit := bits.TrailingZeros64(*word)
	*word &= *word - 1
	s.len--
	return uint32(64*s.next + bit)
}

// exchangeForSpare makes some free ids spare, and replaces each in the slice with the next id from
// takeFreeID.
func (s *Store[V]) exchangeForSpare(ids []uint32) {
	for _, id := range ids {
		s.spare.add(id)
	}
	for i := range ids {
		ids[i] = s.takeFreeID()
	}
}

// takeFreeID returns an id that is neither in use nor in the list. It adds one to the table unless
// a fifth of the ids are spare, which is enough for them to lie close together.
func (s *Store[V]) takeFreeID() uint32 {
	id := max(len(s.Entries), 1)
	if s.spare.len > 0 && (s.spare.len > len(s.IDs)/4 || id > s.reservedIDs) {
		return s.spare.take()
	}
	s.Entries = s.Entries[:id+1]
	s.Entries[id] = layout.Entry{}
	return uint32(id)
}

// listSpareIDs puts the spare ids back in the list.
func (s *Store[V]) listSpareIDs() {
	for s.spare.len > 0 {
		s.IDs = append(s.IDs, s.spare.take())
	}
	s.spare = spareIDs{}
}
