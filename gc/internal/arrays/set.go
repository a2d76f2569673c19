package arrays

// A Set is a set of ids. It takes a bit for each id up to the highest that it has held,
// until [Set.Trim] finds it empty.
type Set struct {
	words []uint64
	len   int
}

// Len returns the number of ids in the set.
func (s *Set) Len() int { return s.len }

// Has reports whether id is in the set.
func (s *Set) Has(id uint32) bool {
	i := int(id / 64)
	return i < len(s.words) && s.words[i]&(1<<(id%64)) != 0
}

// Add puts id in the set.
func (s *Set) Add(id uint32) {
	if s.Has(id) {
		return
	}
	missing := int(id/64) + 1 - len(s.words)
	if missing > 0 {
		s.words = Extended(s.words, missing)
	}
	s.words[id/64] |= 1 << (id % 64)
	s.len++
}

// Remove takes id out of the set.
func (s *Set) Remove(id uint32) {
	if s.Has(id) {
		s.words[id/64] &^= 1 << (id % 64)
		s.len--
	}
}

// Clone returns a copy of the set.
func (s *Set) Clone() Set { return Set{Cloned(s.words), s.len} }

// Trim gives back the memory of an empty set, but for some slack.
func (s *Set) Trim(slack int) {
	if s.len == 0 {
		s.words = TrimmedTo(s.words[:0], slack)
	}
}
