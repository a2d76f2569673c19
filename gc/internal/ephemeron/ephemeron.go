// Package ephemeron traces ephemerons: pairs of a key and a value, which keep the value alive
// only while both the pair and the key are reachable some other way.
//
//  1. Before a trace, hide the cells of every ephemeron that is being collected.
//  2. Afterwards, trace the value of each one that has been reached along with its key. Any
//     other waits on whichever of the two is missing.
//  3. When that reaches something that is waited on, look at those waiting again. So a chain
//     of ephemerons takes linear time, in any order.
//  4. At the end, give the cells back to those whose values were traced. The rest keep Nil.
package ephemeron

import (
	"math/bits"

	"github.com/ptrlang/ptrgc/gc/internal/arrays"
	"github.com/ptrlang/ptrgc/gc/internal/cheney"
	"github.com/ptrlang/ptrgc/internal/layout"
)

// A Table knows which objects are ephemerons.
type Table[V layout.Value] struct {
	ids arrays.Set

	// The remaining fields are the state of the collection under way.
	hidden   []pair[V]
	examined bool // every pair in hidden has been examined once

	// The ephemerons that wait on an id are in the list that starts at
	// waiting[id%len(waiting)]. Links are indexes in hidden, plus 1.
	waiting []int32
	flagged []uint32 // the ids that have the flag layout.Watched only to be waited on
}

type pair[V layout.Value] struct {
	cells  [2]V // the key, and the value
	id     uint32
	next   int32 // the next pair in the same waiting list: an index in hidden, plus 1
	traced bool
}

// A Tracer traces a value, which belongs at the given position in to-space.
type Tracer[V layout.Value] func(value []V, pos int)

// Add makes a new object of two cells an ephemeron.
func (t *Table[V]) Add(id uint32) { t.ids.Add(id) }

// Has reports whether id is an ephemeron's.
func (t *Table[V]) Has(id uint32) bool { return t.ids.Has(id) }

// Len returns the number of ephemerons.
func (t *Table[V]) Len() int { return t.ids.Len() }

// Forget removes ids that have died from the table.
func (t *Table[V]) Forget(ids []uint32) {
	if t.Len() == 0 {
		return
	}
	for _, id := range ids {
		t.ids.Remove(id)
	}
}

// Hide takes the cells out of the ephemerons among the ids being collected, so that the trace does
// not follow them. It returns the number of those ephemerons.
func (t *Table[V]) Hide(young []uint32, run *cheney.Run[V]) int {
	if t.Len() == 0 {
		return 0
	}
	for _, id := range young {
		if t.ids.Has(id) {
			cells := (*[2]V)(run.From[run.Table[id].Pos():])
			t.hidden = append(t.hidden, pair[V]{cells: *cells, id: id})
			cells[0], cells[1] = layout.Handle(0), layout.Handle(0)
		}
	}
	return len(t.hidden)
}

// Resolve traces the values that the trace so far has made reachable.
func (t *Table[V]) Resolve(run *cheney.Run[V], trace Tracer[V]) {
	if len(t.hidden) == 0 {
		return
	}
	if !t.examined {
		t.examined = true
		t.waiting = arrays.Extended(t.waiting, 1<<bits.Len(uint(len(t.hidden))))
		for i := range t.hidden {
			t.examine(int32(i), run, trace)
		}
	}
	for len(run.Noticed) > 0 {
		last := len(run.Noticed) - 1
		list := t.listOf(run.Noticed[last])
		run.Noticed = run.Noticed[:last]

		link := *list
		*list = 0
		for link != 0 {
			i := link - 1
			link = t.hidden[i].next
			t.examine(i, run, trace)
		}
	}
}

func (t *Table[V]) listOf(id uint32) *int32 { return &t.waiting[id&uint32(len(t.waiting)-1)] }

// examine traces the value of a hidden ephemeron, or makes it wait.
func (t *Table[V]) examine(i int32, run *cheney.Run[V], trace Tracer[V]) {
	p := &t.hidden[i]
	missing := p.id
	switch own := run.Table[p.id]; {
	case own.State() != layout.Reached:
	case run.IsUnreached(p.cells[0]):
		missing = layout.ID(p.cells[0])
	default:
		p.traced = true
		trace(p.cells[1:], own.Pos()+1)
		return
	}

	if e := &run.Table[missing]; !e.Watched() {
		e.Word |= layout.Watched
		t.flagged = append(t.flagged, missing)
	}
	run.Notice = layout.Watched
	list := t.listOf(missing)
	p.next, *list = *list, i+1
}

// Reveal ends a collection. It gives the cells back to the copies of the ephemerons whose
// keys live.
func (t *Table[V]) Reveal(run *cheney.Run[V]) {
	if len(t.hidden) == 0 {
		return
	}
	for i := range t.hidden {
		if p := &t.hidden[i]; p.traced {
			*(*[2]V)(run.To[run.Table[p.id].Pos():]) = p.cells
		}
	}
	for _, id := range t.flagged {
		run.Table[id].Word &^= layout.Watched
	}
	t.hidden, t.examined = t.hidden[:0], false
	t.waiting, t.flagged = t.waiting[:0], t.flagged[:0]
}

// Clone returns a copy of the table, between collections.
func (t *Table[V]) Clone() Table[V] { return Table[V]{ids: t.ids.Clone()} }

// Trim gives back the memory of ephemerons that have died, but for some slack.
func (t *Table[V]) Trim(slack int) {
	if t.Len() == 0 || cap(t.hidden) > 2*t.Len()+slack {
		t.ids.Trim(slack)
		*t = Table[V]{ids: t.ids}
	}
}

// Footprint returns the number of ephemerons that there is scratch space for.
func (t *Table[V]) Footprint() int { return cap(t.hidden) }
