package roots

import (
	"iter"
	"slices"

	"github.com/ptrlang/ptrgc/gc/internal/arrays"
	"github.com/ptrlang/ptrgc/internal/layout"
)

// This file serves the ledger, which needs to know what each changed root held before.

// mostKeptChanges bounds the memory that stays in use after many roots have changed at once.
const mostKeptChanges = 16 << 10

// MarkCounted says that the ledger has counted all the roots as they now are.
// It must follow [Set.Revisit].
func (s *Set[V]) MarkCounted() {
	s.nowIsCounted = true
	s.releasedRoots = s.releasedRoots[:0]
	for _, stack := range s.stacks {
		stack.counted = append(stack.counted[:0], stack.held()...)
	}
}

// Counted yields the roots as the ledger last counted them.
func (s *Set[V]) Counted() iter.Seq[[]V] {
	return func(yield func([]V) bool) {
		if !yield(s.countedReport().values) || !yield(s.releasedRoots) {
			return
		}
		for _, stack := range s.stacks {
			if !yield(stack.counted) {
				return
			}
		}
	}
}

// Clone returns a set that has no stacks. If the ledger is open, the copy knows what it has
// counted, so the next [Set.Recount] takes back the roots that the copy lacks.
func (s *Set[V]) Clone(ledgerIsOpen bool) Set[V] {
	if !ledgerIsOpen {
		return Set[V]{dropped: s.Len()}
	}
	counted := s.countedReport()
	c := Set[V]{
		now:           report[V]{slices.Clone(counted.values), slices.Clone(counted.spans)},
		nowIsCounted:  true,
		releasedRoots: slices.Clone(s.releasedRoots),
	}
	for _, stack := range s.stacks {
		c.releasedRoots = append(c.releasedRoots, stack.counted...)
	}
	return c
}

func (s *Set[V]) countedReport() *report[V] {
	if s.nowIsCounted {
		return &s.now
	}
	return &s.was
}

// Recount returns how the roots differ from those last counted, as a list of writes, and marks them
// counted. The list is valid until the next call. It leaves out a root that was and is an integer.
// A new root is given as a write over the integer 0, and a root that has gone as a write of 0.
// Every write's Holder is 0.
func (s *Set[V]) Recount() []layout.Write[V] {
	journal := s.changes[:0]
	if slices.Equal(s.now.spans, s.was.spans) {
		journal = compare(journal, s.was.values, s.now.values)
	} else {
		journal = s.recountRearranged(journal)
	}
	s.nowIsCounted = true

	if len(s.changed) > 0 || len(s.releasedRoots) > 0 {
		journal = s.recountStacks(journal)
	}
	if cap(journal) > cap(s.changes) && cap(journal) <= mostKeptChanges {
		s.changes = journal
	}
	return journal
}

// compare appends the differences between two lists of roots that are equally long.
func compare[V layout.Value](journal []layout.Write[V], was, now []V) []layout.Write[V] {
	const block = 64 // many roots seldom change, and Go compares whole arrays very quickly
	for len(was) > block {
		if *(*[block]V)(was) != *(*[block]V)(now) {
			journal = compare(journal, was[:block], now[:block])
		}
		was, now = was[block:], now[block:]
	}

	now = now[:len(was)]
	for i, before := range was {
		if after := now[i]; after != before && !layout.BothInts(before, after) {
			journal = append(journal, layout.Write[V]{Before: before, After: after})
		}
	}
	return journal
}

// compareUneven is compare for any two lists.
func compareUneven[V layout.Value](journal []layout.Write[V], was, now []V) []layout.Write[V] {
	both := min(len(was), len(now))
	journal = compare(journal, was[:both], now[:both])
	for _, after := range now[both:] {
		if !layout.IsInt(after) {
			journal = append(journal, layout.Write[V]{After: after})
		}
	}
	for _, before := range was[both:] {
		if !layout.IsInt(before) {
			journal = append(journal, layout.Write[V]{Before: before})
		}
	}
	return journal
}

// recountRearranged compares each slice with its own last copy, wherever that came in the
// report. The slices that are left over are compared in order. Any pairing gives the right
// counts, and a good one saves time.
func (s *Set[V]) recountRearranged(journal []layout.Write[V]) []layout.Write[V] {
	const none = -1
	now, was := &s.now, &s.was
	s.partners = arrays.Extended(s.partners[:0], len(now.spans)+len(was.spans))
	partners, claims := s.partners[:len(now.spans)], s.partners[len(now.spans):]

	next := 0 // where a partner is likeliest to be
	for i, span := range now.spans {
		partners[i] = none
		// Looking further than the slice is long would cost more than it could save.
		for k := range min(len(was.spans), span.end-span.start+1) {
			j := (next + k) % len(was.spans)
			if claims[j] == 0 && was.spans[j].origin == span.origin {
				partners[i] = j
				claims[j]++
				next = j + 1
				break
			}
		}
	}

	unclaimed := 0
	takeUnclaimed := func() []V {
		for ; unclaimed < len(claims); unclaimed++ {
			if claims[unclaimed] == 0 {
				claims[unclaimed]++
				return was.slice(unclaimed)
			}
		}
		return nil
	}
	for i, j := range partners {
		if j == none {
			journal = compareUneven(journal, takeUnclaimed(), now.slice(i))
		} else {
			journal = compareUneven(journal, was.slice(j), now.slice(i))
		}
	}
	for unclaimed < len(claims) {
		journal = compareUneven(journal, takeUnclaimed(), nil)
	}
	return journal
}

func (s *Set[V]) recountStacks(journal []layout.Write[V]) []layout.Write[V] {
	for _, stack := range s.changed {
		slots := stack.held()
		for _, i := range stack.dirty {
			if int(i) < stack.low {
				journal = compareUneven(journal, stack.counted[i:i+1], slots[i:i+1])
				stack.counted[i] = slots[i]
			}
		}
		journal = compareUneven(journal, stack.counted[stack.low:], slots[stack.low:])
		stack.counted = append(stack.counted[:stack.low], slots[stack.low:]...)
	}
	journal = compareUneven(journal, s.releasedRoots, nil)
	s.releasedRoots = s.releasedRoots[:0]
	s.Revisit(nil)
	return journal
}
