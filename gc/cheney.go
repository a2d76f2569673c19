package gc

// This file is Cheney's algorithm. The part of to-space between scan and free
// is a queue of the objects that have been copied but not yet looked into.
// Copying an object updates its table entry, which thereby serves as the
// forwarding pointer, and no cell needs rewriting.
//
// There is one queue for each age, so that old objects stay below young ones.
// A minor collection, like every collection without generations, uses just the
// young queue.

type queue struct{ scan, free int }

// cheney is the state of the collection under way.
type cheney struct {
	old, young queue

	// An object has yet to be copied if usedFlag is the only flag it has of
	// those in mask.
	mask uint32
}

// startTrace empties to-space. In a minor collection, old objects count as
// already copied.
func (h *Heap) startTrace(full bool) {
	c := &h.cheney
	c.young = queue{h.oldTop, h.oldTop}
	if full {
		c.old, c.mask = queue{0, 0}, usedFlag|reachedFlag
	} else {
		c.old, c.mask = c.young, usedFlag|reachedFlag|oldFlag
	}
}

// trace copies all that is reachable from h.roots.values[first:], and from
// what has been forwarded already.
func (h *Heap) trace(first int) {
	for i, v := range h.roots.values[first:] {
		if !v.IsInt() {
			h.forward(v, FromRoot, first+i)
		}
	}
	c := &h.cheney
	for c.young.scan < c.young.free || c.old.scan < c.old.free {
		h.scan(&c.young)
		h.scan(&c.old)
	}
}

// scan walks q's cells until it catches up with the free pointer. Every cell is
// a Value, so it need not know where one object ends and the next begins.
func (h *Heap) scan(q *queue) {
	to, scan := h.idle, q.scan
	for ; scan < q.free; scan++ {
		if v := to[scan]; !v.IsInt() {
			h.forward(v, FromScan, scan)
		}
	}
	q.scan = scan
}

// forward copies the object that the handle v refers to, unless that has been
// done. The source and index say where v was found.
func (h *Heap) forward(v Value, source Source, index int) {
	e := h.entry(v)
	unseen := e.word&h.cheney.mask == usedFlag
	if unseen {
		e.word |= reachedFlag
		if e.size > 0 {
			q := &h.cheney.young
			if e.old() {
				q = &h.cheney.old
			}
			move(h.idle[q.free:], h.space[e.pos():][:e.size])
			e.moveTo(q.free)
			q.free += int(e.size)
		}
	}
	if h.log.recording != nil {
		h.recordVisit(v, source, index, unseen)
	}
}

// move is copy, without the cost of a call for the smallest objects.
func move(to, from []Value) {
	if len(from) > 4 {
		copy(to, from)
		return
	}
	for i, v := range from { //nolint:staticcheck // copy is what this avoids
		to[i] = v
	}
}

// kept returns the number of cells copied or, being old in a minor
// collection, left in place.
func (c *cheney) kept(oldTop int) int { return c.old.free + c.young.free - oldTop }
