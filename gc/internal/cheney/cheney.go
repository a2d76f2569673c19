// Package cheney is Cheney's algorithm, and nothing else.
//
//  1. Copy each object that a root refers to, to the position free in to-space.
//  2. Move scan through to-space a cell at a time, and do the same for each handle there.
//  3. Stop when scan catches up with free.
//
// The part of to-space between scan and free is thus a queue of the objects that have been
// copied, but not yet looked into. Copying an object updates its table entry, which
// thereby serves as the forwarding pointer, so no cell needs rewriting.
package cheney

import "github.com/ptrlang/ptrgc/internal/layout"

// A Run is one run of the algorithm. It leaves each object that it copies in the state
// layout.Reached.
type Run[V layout.Value] struct {
	Table    []layout.Entry
	From, To []V
	Free     int

	// Oldest is the oldest state to copy: layout.Young in a minor collection, and
	// layout.Old in a full one.
	Oldest uint32

	// Noticed collects the ids of the objects that are reached and have the flag Notice.
	Notice  uint32
	Noticed []uint32
}

// Trace copies all that cells lead to, and that has not been copied yet. Every cell is a
// value, so the scan need not know where one object ends.
func (r *Run[V]) Trace(cells []V) {
	table := r.Table
	from, to := r.From, r.To
	scan, free := r.Free, r.Free
	for len(cells) > 0 {
		for _, v := range cells {
			id := layout.ID(v)
			if layout.IsInt(v) || uint(id) >= uint(len(table)) || !r.isUnreached(table[id]) {
				continue
			}
			e := &table[id]
			e.Word |= layout.Reached
			if e.Word&r.Notice != 0 {
				r.Noticed = append(r.Noticed, id)
			}
			if n := int(e.Size); n > 0 {
				layout.Move(to, free, from, e.Pos(), n)
				e.MoveTo(free)
				free += n
			}
		}
		cells = to[scan:free]
		scan = free
	}
	r.Free = free
}

// IsUnreached reports whether v refers to an object that this run collects and has not reached yet.
// The object dies unless the run goes on to reach it.
func (r *Run[V]) IsUnreached(v V) bool {
	id := layout.ID(v)
	return !layout.IsInt(v) && uint(id) < uint(len(r.Table)) && r.isUnreached(r.Table[id])
}

// isUnreached reports whether e's state is from Young to Oldest. For a free id the subtraction
// wraps around, so the result is false.
func (r *Run[V]) isUnreached(e layout.Entry) bool { return e.State()-layout.Young < r.Oldest }
