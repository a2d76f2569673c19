// Package roots keeps the values that a heap's user holds, and tells the collector which of
// them have changed.
//
// Roots come in two ways. Slices are reported afresh for each collection or settling, and
// are compared with a copy of the last report. Stacks note their own changes, so that a
// minor collection or a settling reads only the slots that have been written.
package roots

import (
	"iter"

	"github.com/ptrlang/ptrgc/gc/internal/arrays"
	"github.com/ptrlang/ptrgc/internal/layout"
)

// A Set is all the roots of one heap.
type Set[V layout.Value] struct {
	// now is the latest copy of the roots that are not in stacks, and was is the copy that the
	// ledger counted before it. While nowIsCounted is set, the ledger has counted now, and was is
	// only spare memory.
	now, was     report[V]
	nowIsCounted bool
	dropped      int // the length of the latest report, if DropReport has emptied it

	// Scratch for Recount.
	partners []int
	changes  []layout.Write[V]

	stacks        []*Stack[V] // all the stacks, oldest first
	changed       []*Stack[V] // the stacks that have changed slots
	released      int         // how many released stacks are still listed in stacks
	slots         int         // the stacks' total length, when each was last read
	inWindows     int         // the slots in open windows, which always count as changed
	releasedRoots []V         // slots of released stacks that the ledger still counts
}

// A report is a copy of the roots that are not in stacks, which the heap is given afresh, as
// slices, for each collection or settling.
type report[V layout.Value] struct {
	values []V
	spans  []span[V]
}

// A span is where one slice lies in a report.
type span[V layout.Value] struct {
	origin     *V // the address that identifies the slice; it is never read through
	start, end int
}

func (r *report[V]) slice(i int) []V { return r.values[r.spans[i].start:r.spans[i].end] }

// Begin starts a new report: a copy of the roots that are not in stacks.
func (s *Set[V]) Begin() {
	if s.nowIsCounted {
		s.now, s.was = s.was, s.now
		s.nowIsCounted = false
	}
	s.now.values, s.now.spans = s.now.values[:0], s.now.spans[:0]
	s.dropped = 0
}

// Add adds a copy of a slice to the report.
func (s *Set[V]) Add(values []V) {
	if len(values) == 0 {
		return
	}
	r := &s.now
	start := len(r.values)
	r.values = append(r.values, values...)
	r.spans = append(r.spans, span[V]{&values[0], start, len(r.values)})
}

// AddLoose adds a few values that come from no lasting slice. Like Add, it is only for a report
// that the ledger has not counted yet.
func (s *Set[V]) AddLoose(values []V) {
	r := &s.now
	start := len(r.values)
	for _, v := range values { //nolint:staticcheck // there are few, and a loop beats a call
		r.values = append(r.values, v)
	}
	r.spans = append(r.spans, span[V]{nil, start, len(r.values)})
}

// Reported returns the latest copy of the roots that are not in stacks.
func (s *Set[V]) Reported() []V { return s.now.values }

// Len returns the number of roots that are not in stacks, as last reported.
func (s *Set[V]) Len() int { return len(s.now.values) + s.dropped }

// AlwaysRead returns how many roots every collection and settling reads.
func (s *Set[V]) AlwaysRead() int { return s.Len() + s.inWindows }

// DropReport gives back the memory of the report, which a collection has finished with.
func (s *Set[V]) DropReport() {
	s.dropped, s.now = s.Len(), report[V]{}
}

// slotsPerStack is how many slots could be read in the time that visiting a stack takes.
const slotsPerStack = 32

// Slots returns what reading all the stacks costs, in slots, as they were when last looked at.
func (s *Set[V]) Slots() int { return s.slots + slotsPerStack*(len(s.stacks)-s.released) }

// Overhead returns the fixed cost of visiting the changed stacks, in slots. It leaves out the cost
// of reading their slots.
func (s *Set[V]) Overhead() int { return slotsPerStack * len(s.changed) }

// All yields every root: first those that are not in stacks, and then each stack's.
func (s *Set[V]) All() iter.Seq[[]V] {
	return func(yield func([]V) bool) {
		if yield(s.now.values) {
			s.Stacks()(yield)
		}
	}
}

// Stacks yields the slots of each stack.
func (s *Set[V]) Stacks() iter.Seq[[]V] {
	return func(yield func([]V) bool) {
		for _, stack := range s.stacks {
			if !yield(stack.held()) {
				return
			}
		}
	}
}

// Trim gives back memory that the roots no longer need, but for some slack in each slice. The
// ledger must be closed.
func (s *Set[V]) Trim(slack int) {
	s.was.values, s.was.spans = s.was.values[:0], s.was.spans[:0]
	s.now.trim(slack)
	s.was.trim(slack)
	s.partners = arrays.TrimmedTo(s.partners[:0], slack)
	s.changes = arrays.TrimmedTo(s.changes[:0], slack)
	s.releasedRoots = arrays.TrimmedTo(s.releasedRoots[:0], slack)
	s.dropReleased()
	s.stacks = arrays.TrimmedTo(s.stacks, slack)
	s.changed = arrays.TrimmedTo(s.changed, slack)
	for _, stack := range s.stacks {
		stack.trim(slack)
	}
}

func (r *report[V]) trim(slack int) {
	clear(r.spans[len(r.spans):cap(r.spans)]) // their origins would keep the user's slices alive
	r.values, r.spans = arrays.TrimmedTo(r.values, slack), arrays.TrimmedTo(r.spans, slack)
}

// Footprint returns the capacity of the copies of the roots.
func (s *Set[V]) Footprint() int {
	return cap(s.now.values) + cap(s.was.values) + cap(s.stacks) + cap(s.changed)
}
