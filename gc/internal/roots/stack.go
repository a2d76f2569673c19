package roots

import (
	"fmt"
	"iter"
	"slices"

	"github.com/ptrlang/ptrgc/gc/internal/arrays"
	"github.com/ptrlang/ptrgc/internal/layout"
)

// A Stack is a list of roots that knows which of them have changed since the collector
// last looked. The zero Stack belongs to no set.
type Stack[V layout.Value] struct {
	slots []V

	// The changed slots are slots[low:], and those below low that dirty lists.
	low     int
	dirty   []int32
	isDirty []bool // whether each slot is in dirty, at least as far as low

	// unchanged is set if the stack has not changed, and so is not in set.changed.
	unchanged bool
	set       *Set[V] // nil once released

	// The latest Window gave out slots[windowStart:windowEnd]. They may be written at any time
	// while windowEnd is the stack's length, so they always count as changed.
	windowStart, windowEnd int

	misused bool // the stack was given an index out of range

	seen    int // the stack's length when the collector last looked
	counted []V // the slots as the ledger last counted them, if it is open
}

// Attach makes a new stack part of the set.
func (s *Set[V]) Attach(stack *Stack[V]) {
	stack.set, stack.unchanged = s, true
	s.stacks = append(s.stacks, stack)
}

// Len returns the number of slots.
func (s *Stack[V]) Len() int { return len(s.slots) }

// Push adds a slot.
func (s *Stack[V]) Push(v V) {
	s.slots = append(s.slots, v)
	if s.unchanged { // This is touch, written out to stay within the inlining budget.
		s.unchanged = false
		s.set.changed = append(s.set.changed, s)
	}
}

// Pop removes the top slot, and returns its value.
func (s *Stack[V]) Pop() (v V) {
	n := len(s.slots) - 1
	if n < 0 {
		s.misused = true
		return
	}
	v = s.slots[n]
	s.slots = s.slots[:n]
	s.low = min(s.low, n)
	if s.unchanged { // This is touch, written out to stay within the inlining budget.
		s.unchanged = false
		s.set.changed = append(s.set.changed, s)
	}
	return
}

// At returns the value in slot i.
func (s *Stack[V]) At(i int) (v V) {
	if uint(i) < uint(len(s.slots)) {
		return s.slots[i]
	}
	s.misused = true
	return
}

// Set puts v in slot i.
func (s *Stack[V]) Set(i int, v V) {
	if uint(i) >= uint(len(s.slots)) {
		s.misused = true
		return
	}
	s.slots[i] = v
	if i < s.low && !s.isDirty[i] {
		s.isDirty[i] = true
		s.dirty = append(s.dirty, int32(i))
		if s.unchanged { // This is touch, written out to stay within the inlining budget.
			s.unchanged = false
			s.set.changed = append(s.set.changed, s)
		}
	}
}

// Truncate removes all but the lowest n slots.
func (s *Stack[V]) Truncate(n int) {
	if uint(n) > uint(len(s.slots)) {
		s.misused = true
		return
	}
	s.slots = s.slots[:n]
	s.low = min(s.low, n)
	s.windowStart = s.windowEnd
	s.touch()
}

// Window returns the slots from index from to the top, in place.
func (s *Stack[V]) Window(from int) []V {
	n := len(s.slots)
	if uint(from) > uint(n) {
		s.misused = true
		return nil
	}
	s.windowStart, s.windowEnd = from, n
	s.low = min(s.low, from)
	if s.unchanged { // This is touch, written out to stay within the inlining budget.
		s.unchanged = false
		s.set.changed = append(s.set.changed, s)
	}
	return s.slots[from:n:n]
}

// windowLen returns how many slots at the top may be written through a window.
func (s *Stack[V]) windowLen() int {
	if s.windowEnd != len(s.slots) {
		return 0
	}
	return s.windowEnd - s.windowStart
}

func (s *Stack[V]) touch() {
	if s.unchanged {
		s.unchanged = false
		s.set.changed = append(s.set.changed, s)
	}
}

// Release empties the stack, and takes it out of its set.
func (s *Stack[V]) Release() {
	set := s.set
	if set == nil {
		return
	}
	set.releasedRoots = append(set.releasedRoots, s.counted...)
	set.slots -= s.seen
	*s = Stack[V]{}

	// Finding the stack in the set's lists would be slow, so released stacks are dropped in
	// batches.
	set.released++
	if set.released > len(set.stacks)/2 {
		set.dropReleased()
	}
}

func (s *Set[V]) dropReleased() {
	isReleased := func(stack *Stack[V]) bool { return stack.set == nil }
	s.stacks = arrays.Trimmed(slices.DeleteFunc(s.stacks, isReleased))
	s.changed = arrays.Trimmed(slices.DeleteFunc(s.changed, isReleased))
	s.released = 0
}

// ReleaseStacks takes every stack out of the set, but leaves it its slots.
func (s *Set[V]) ReleaseStacks() {
	for _, stack := range s.stacks {
		*stack = Stack[V]{slots: stack.slots}
	}
	s.stacks, s.changed = nil, nil
}

// held returns the slots that are roots.
func (s *Stack[V]) held() []V {
	if s.set == nil {
		return nil
	}
	return s.slots
}

func (s *Stack[V]) trim(slack int) {
	if s.windowLen() == 0 {
		s.slots = arrays.TrimmedTo(s.slots, slack)
	}
	s.dirty = arrays.TrimmedTo(s.dirty, slack)
	s.isDirty = arrays.TrimmedTo(s.isDirty, slack)
	s.counted = arrays.TrimmedTo(s.counted[:0], slack)
}

// Changed yields the slots of the stacks that have changed.
func (s *Set[V]) Changed() iter.Seq[[]V] {
	return func(yield func([]V) bool) {
		for _, stack := range s.changed {
			slots := stack.held()
			for _, i := range stack.dirty {
				if int(i) < stack.low && !yield(slots[i:i+1]) {
					return
				}
			}
			if !yield(slots[stack.low:]) {
				return
			}
		}
	}
}

// ChangeAll makes every slot count as changed.
func (s *Set[V]) ChangeAll() {
	for _, stack := range s.stacks {
		stack.low = 0
		stack.touch()
	}
}

// Revisit marks the changed slots as unchanged, now that the collector has read them. A slot stays
// changed if keep reports true for its value, and Revisit returns the number of those. A nil keep
// keeps none.
func (s *Set[V]) Revisit(keep func(V) bool) (kept int) {
	stillChanged := s.changed[:0]
	s.inWindows = 0
	for _, stack := range s.changed {
		if stack.set == nil {
			continue
		}
		s.slots += len(stack.slots) - stack.seen
		stack.revisit(keep)
		kept += len(stack.dirty)
		s.inWindows += stack.windowLen()
		if !stack.unchanged {
			stillChanged = append(stillChanged, stack)
		}
	}
	clear(s.changed[len(stillChanged):])
	s.changed = stillChanged
	return kept
}

func (s *Stack[V]) revisit(keep func(V) bool) {
	dirty := s.dirty[:0]
	for _, i := range s.dirty {
		s.isDirty[i] = keep != nil && int(i) < s.low && keep(s.slots[i])
		if s.isDirty[i] {
			dirty = append(dirty, i)
		}
	}

	if s.windowLen() == 0 {
		s.windowStart = s.windowEnd // the window must stay closed at any later length
	}
	low := len(s.slots) - s.windowLen()
	s.isDirty = arrays.Extended(s.isDirty[:s.low], low-s.low)
	for i := s.low; keep != nil && i < low; i++ {
		if keep(s.slots[i]) {
			s.isDirty[i] = true
			dirty = append(dirty, int32(i))
		}
	}

	s.dirty = dirty
	s.low, s.seen = low, len(s.slots)
	s.unchanged = len(dirty) == 0 && low == len(s.slots)
}

// VerifyUnchanged checks that each slot whose value keep accepts counts as changed.
func (s *Set[V]) VerifyUnchanged(keep func(V) bool) error {
	for _, stack := range s.stacks {
		for i, v := range stack.held() {
			isChanged := !stack.unchanged && (i >= stack.low || stack.isDirty[i])
			if keep(v) && !isChanged {
				return fmt.Errorf("slot %d of a stack holds %v, and counts as unchanged", i, v)
			}
		}
	}
	return nil
}

// IsMisused reports whether any stack has been given an index that was out of range.
func (s *Set[V]) IsMisused() bool {
	return slices.ContainsFunc(s.stacks, func(s *Stack[V]) bool { return s.misused })
}
