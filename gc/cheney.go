package gc

// A cheney is one run of Cheney's algorithm. The part of to-space between scan
// and free is a queue of the objects that have been copied, but not yet looked
// into. Copying an object updates its table entry, which thereby serves as the
// forwarding pointer, and no cell needs rewriting.
type cheney struct {
	table    []entry
	from, to []Value
	free     int
	oldest   uint32 // the oldest state to copy: young, in a minor collection

	// Ephemerons wait on objects that have the flag notice, if that is not 0.
	notice  uint32
	noticed []uint32 // the ids of those that have been reached
}

// trace copies all that cells lead to, and that has not been copied yet. Every
// cell is a Value, so the scan need not know where one object ends.
func (c *cheney) trace(cells []Value) {
	table, from, to, free := c.table, c.from, c.to, c.free
	for scan := free; len(cells) > 0; cells, scan = to[scan:free], free {
		for _, v := range cells {
			id := v.index()
			if v.IsInt() || id >= uint(len(table)) || !c.condemns(table[id]) {
				continue
			}
			e := &table[id]
			if e.word |= reached; e.word&c.notice != 0 {
				c.noticed = append(c.noticed, uint32(id))
			}
			if n := int(e.size); n > 0 {
				move(to, free, from, e.pos(), n)
				e.moveTo(free)
				free += n
			}
		}
	}
	c.free = free
}

// condemns reports whether an object dies unless the trace goes on to reach it.
func (c *cheney) condemns(e entry) bool { return e.state()-young < c.oldest }

// move copies n cells. Pairs are common enough to be worth saving the call on.
func move(to []Value, toPos int, from []Value, fromPos, n int) {
	if n == 2 {
		to[toPos], to[toPos+1] = from[fromPos], from[fromPos+1]
	} else {
		copy(to[toPos:], from[fromPos:fromPos+n])
	}
}
