package gc

import (
	"slices"

	"github.com/ptrlang/ptrgc/internal/heapview"
)

// An entry says where an object is. That of a free id has size 0, and so fails
// every bounds check.
type entry struct {
	// word holds a flag, a state and a position: that of the object's first cell,
	// or the index of a host value's row or of a blob. An empty object's says nothing.
	word uint32
	size uint32 // in cells
}

const (
	posMask = heapview.PosMask

	// The states. A free id's is 0.
	young     = heapview.Young
	old       = heapview.Old // minor collections leave the object alone
	reached   = young | old  // only while a collection runs
	stateMask = heapview.StateMask

	watchedFlag = 1 << 31 // a weak reference or an ephemeron depends on the object
)

func (e entry) pos() int               { return int(e.word & posMask) }
func (e entry) state() uint32          { return e.word & stateMask }
func (e entry) used() bool             { return e.state() != 0 }
func (e entry) watched() bool          { return e.word&watchedFlag != 0 }
func (e *entry) moveTo(pos int)        { e.word = e.word&^posMask | uint32(pos) }
func (e *entry) setState(state uint32) { e.word = e.word&^stateMask | state }

// cells returns the object's cells, given the space that it is in.
func (e entry) cells(space []Value) []Value {
	if e.size == 0 {
		return nil
	}
	return space[e.pos():][:e.size]
}

// A table maps ids to entries, and hands out the free ids.
type table struct {
	entries []entry // by id; id 0 is never used

	// ids lists every id: ids[:taken] have been handed out, oldest first, and the
	// rest are free.
	ids   []uint32
	taken int
}

// lookup returns the entry for v, which is a free one unless v refers to something.
func (t *table) lookup(v Value) entry {
	if id := v.index(); !v.IsInt() && id < uint(len(t.entries)) {
		return t.entries[id]
	}
	return entry{}
}

// watch flags the object that v refers to, if there is one.
func (t *table) watch(v Value) {
	if t.lookup(v).used() {
		t.entries[v.index()].word |= watchedFlag
	}
}

// grow adds free ids until there are n in all. If that takes new arrays, they get
// room for the given number.
func (t *table) grow(n, room int) {
	first := max(len(t.entries), 1)
	more := min(n-len(t.ids), maxID+1-first)
	if n > cap(t.ids) {
		if t.ids = moved(t.ids, max(n, room)); len(t.ids) == first-1 { // none is retired
			t.entries = moved(t.entries, cap(t.ids)+1)
		}
	}
	for id := range more {
		t.ids = append(t.ids, uint32(first+id))
	}
	t.entries = extended(t.entries, first+more-len(t.entries))
}

// trim drops the ids above n, or as many as the ids in use allow. It puts the
// free ones in rising order, so that high ones fall out of use.
func (t *table) trim(n int) {
	if t.taken > 0 {
		n = max(n, int(slices.Max(t.ids[:t.taken])))
	}
	if n <= len(t.ids)/2 {
		t.entries, t.ids = moved(t.entries[:n+1], n+1), moved(t.ids[:n], n)
	}
	free := t.ids[t.taken:t.taken]
	for id := 1; id < len(t.entries); id++ {
		if !t.entries[id].used() {
			free = append(free, uint32(id))
		}
	}
}

// sweep frees the unreached ids among ids[from:to]. It moves the others, in
// order, to ids[next:], makes them young, and adds shift to their positions.
// It returns how much it has kept.
func (t *table) sweep(next, from, to, shift int) (kept amount) {
	ids, entries := t.ids[:to], t.entries
	for i := from; i < to; i++ {
		id := ids[i]
		e := &entries[id]
		if e.state() != reached {
			*e = entry{}
			continue
		}
		if e.setState(young); e.size > 0 {
			e.word += uint32(shift)
		}
		ids[i], ids[next+kept.ids] = ids[next+kept.ids], id
		kept.ids++
		kept.cells += int(e.size)
	}
	return kept
}

// avoidFreed makes the next id one that was free before a sweep, when the given
// number were taken.
func (t *table) avoidFreed(takenBefore int) {
	if takenBefore == len(t.ids) {
		t.grow(takenBefore+1, takenBefore+takenBefore/8)
	}
	t.ids[t.taken], t.ids[takenBefore] = t.ids[takenBefore], t.ids[t.taken]
}

// retire removes the n ids that have just been freed, so that none is reused.
func (t *table) retire(n int) {
	copy(t.ids[n:], t.ids[:t.taken])
	t.ids = t.ids[n:]
}

// moved returns a copy of s with the given capacity.
func moved[T any](s []T, capacity int) []T { return append(make([]T, 0, capacity), s...) }

// extended returns s with n more zeros. Appending the result of make would allocate
// that too, in a build with the race detector.
func extended[S ~[]T, T any](s S, n int) S {
	longer := slices.Grow(s, n)[:len(s)+n]
	clear(longer[len(s):])
	return longer
}

// trimmed returns s, in a smaller array if much of its own lies unused.
func trimmed[T any](s []T) []T {
	const slack = 16 << 10 // which saves a small table from being made again and again
	if cap(s) > len(s)+len(s)/2+slack {
		return moved(s, len(s)+len(s)/8)
	}
	return s
}
