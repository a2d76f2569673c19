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

// startTrace empties to-space, and returns where the young queue starts: past
// the most that the old one can take. In a minor collection, old objects count
// as already copied.
func (h *Heap) startTrace(full bool) (youngStart int) {
	c := &h.cheney
	c.mask = usedFlag | reachedFlag | oldFlag
	if full {
		c.mask, youngStart = usedFlag|reachedFlag, h.oldTop
	}
	c.old, c.young = queue{0, 0}, queue{youngStart, youngStart}
	return youngStart
}

// trace copies all that is reachable from h.roots.values[first:], and from
// what has been forwarded already. Every cell is a Value, so the scan need not
// know where one object ends and the next begins.
func (h *Heap) trace(first int) {
	cells, source, index := h.roots.values[first:], FromRoot, first
	for {
		if h.log.recording == nil {
			h.forward(cells)
		} else {
			h.forwardAndRecord(cells, source, index)
		}
		q := &h.cheney.young
		if q.scan == q.free {
			q = &h.cheney.old
		}
		if q.scan == q.free {
			return
		}
		cells, source, index = h.idle[q.scan:q.free], FromScan, q.scan
		q.scan = q.free
	}
}

// forward copies to to-space each object that cells refer to, unless that has
// been done.
func (h *Heap) forward(cells []Value) {
	c, table := &h.cheney, h.table
	for _, v := range cells {
		id := v.index()
		if v.IsInt() || id >= uint(len(table)) || !c.unseen(table[id]) {
			continue
		}
		e := &table[id]
		e.word |= reachedFlag
		if e.size == 0 {
			continue
		}
		q := &c.young
		if e.old() {
			q = &c.old
		}
		from, to, n := e.pos(), q.free, int(e.size)
		e.moveTo(to)
		q.free += n
		move(h.idle, to, h.space, from, n)
	}
}

func (c *cheney) unseen(e entry) bool { return e.word&c.mask == usedFlag }

// move copies n cells. Pairs are common enough to be worth saving the call on.
func move(to []Value, toPos int, from []Value, fromPos, n int) {
	if n == 2 {
		to[toPos], to[toPos+1] = from[fromPos], from[fromPos+1]
	} else {
		copy(to[toPos:], from[fromPos:fromPos+n])
	}
}
