package roots

import (
	"iter"

	"github.com/ptrlang/ptrgc/gc/internal/arrays"
	"github.com/ptrlang/ptrgc/internal/layout"
)

// This file serves the ledger, which needs to know what each changed root held before.

// An Exchange is told of a root that has changed, unless it was and is an integer.
// A root that comes or goes is the integer 0 while it does not exist.
type Exchange[V layout.Value] func(before, after V)

// MarkCounted says that the ledger has counted all the roots as they now are.
// It must follow [Set.Revisit].
func (s *Set[V]) MarkCounted() {
	s.nowIsCounted = true
	s.orphans = s.orphans[:0]
	for _, stack := range s.stacks {
		stack.counted = append(stack.counted[:0], stack.held()...)
	}
}

// Counted yields the roots as the ledger last counted them.
func (s *Set[V]) Counted() iter.Seq[[]V] {
	return func(yield func([]V) bool) {
		counted := s.was.values
		if s.nowIsCounted {
			counted = s.now.values
		}
		if !yield(counted) || !yield(s.orphans) {
			return
		}
		for _, stack := range s.stacks {
			if !yield(stack.counted) {
				return
			}
		}
	}
}

// Recount tells exchange how the roots differ from those last counted, and marks them counted.
func (s *Set[V]) Recount(exchange Exchange[V]) {
	if s.hasSameSlices() {
		for i := range s.now.spans {
			compare(s.was.slice(i), s.now.slice(i), exchange)
		}
	} else {
		s.recountRearranged(exchange)
	}
	s.nowIsCounted = true

	if len(s.changed) > 0 || len(s.orphans) > 0 {
		s.recountStacks(exchange)
	}
}

func compare[V layout.Value](was, now []V, exchange Exchange[V]) {
	both := min(len(was), len(now))
	for i, before := range was[:both] {
		if after := now[i]; after != before && !layout.BothInts(before, after) {
			exchange(before, after)
		}
	}
	for _, after := range now[both:] {
		if !layout.IsInt(after) {
			exchange(V{}, after)
		}
	}
	for _, before := range was[both:] {
		if !layout.IsInt(before) {
			exchange(before, V{})
		}
	}
}

func (s *Set[V]) hasSameSlices() bool {
	if len(s.now.spans) != len(s.was.spans) {
		return false
	}
	for i, span := range s.now.spans {
		if span.origin != s.was.spans[i].origin {
			return false
		}
	}
	return true
}

// recountRearranged compares each slice with its own last copy, wherever that came in the
// report. The slices that are left over are compared in order. Any pairing gives the right
// counts, and a good one saves time.
func (s *Set[V]) recountRearranged(exchange Exchange[V]) {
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
			compare(takeUnclaimed(), now.slice(i), exchange)
		} else {
			compare(was.slice(j), now.slice(i), exchange)
		}
	}
	for unclaimed < len(claims) {
		compare(takeUnclaimed(), nil, exchange)
	}
}

func (s *Set[V]) recountStacks(exchange Exchange[V]) {
	for _, stack := range s.changed {
		slots := stack.held()
		for _, i := range stack.dirty {
			if int(i) < stack.low {
				compare(stack.counted[i:i+1], slots[i:i+1], exchange)
				stack.counted[i] = slots[i]
			}
		}
		compare(stack.counted[stack.low:], slots[stack.low:], exchange)
		stack.counted = append(stack.counted[:stack.low], slots[stack.low:]...)
	}
	compare(s.orphans, nil, exchange)
	s.orphans = s.orphans[:0]
	s.Revisit(nil)
}
