package gc

// holes are the places of the objects that have been written off: proved dead by
// the ledger. They no longer count against the limit. A small one is given to the
// next object of its size, and the rest wait for a collection.
type holes struct {
	total  amount
	bySize [][]uint32 // by size less one: ids, whose free entries keep their position
}

const maxReusedCells, maxHolesOfASize = 8, 1 << 10

// prepare makes the lists, which a heap that is never tight does without.
func (s *holes) prepare() { s.bySize = extended(s.bySize, maxReusedCells-len(s.bySize)) }

func (s *holes) add(id uint32, cells int) {
	s.total.cells += cells
	s.total.ids++
	if i := uint(cells - 1); i < uint(len(s.bySize)) && len(s.bySize[i]) < maxHolesOfASize {
		s.bySize[i] = append(s.bySize[i], id)
	}
}

// take returns the id of a hole of the given size, or 0.
func (s *holes) take(cells int) (id uint32) {
	if i := uint(cells - 1); i < uint(len(s.bySize)) && len(s.bySize[i]) > 0 {
		last := len(s.bySize[i]) - 1
		id, s.bySize[i] = s.bySize[i][last], s.bySize[i][:last]
		s.total.cells -= cells
		s.total.ids--
	}
	return id
}

// keepEmpty leaves the present holes for a collection.
func (s *holes) keepEmpty() {
	for i := range s.bySize {
		s.bySize[i] = s.bySize[i][:0]
	}
}

// writeOffFor writes off dead objects so that r fits. If the ledger cannot find
// enough it reports false, and has lost nothing but the ledger itself.
func (h *Heap) writeOffFor(r *request) bool {
	left := h.held()
	if !h.ledger.settle(h.roots.values, func(dead []uint32) bool {
		for _, id := range dead {
			left = left.minus(h.sizeOf(id))
		}
		return h.admits(left, r) && r.hostBytes <= h.due.hostBytes-left.hostBytes
	}) {
		h.ledger.close()
		return false
	}
	freed := h.held().minus(left)
	h.log.freed = h.log.freed.plus(freed)
	for _, id := range h.ledger.dead {
		e := &h.table.entries[id]
		if e.watched() {
			h.weak.forget(id)
		}
		if e.size == 0 {
			h.hosts.remove(id, h.table.entries)
			if b := h.arena.find(id, *e); b != nil {
				h.holes.total.cells += cellsFor(int(b.size))
				b.id = 0
			}
		}
		h.holes.add(id, int(e.size))
		*e = entry{word: e.word & posMask}
	}
	h.notes.forget(h.ledger.dead...)
	if len(h.hosts.releases) > 0 {
		h.holes.keepEmpty() // so that a release finds what died with its value stale
	}
	if roots := len(h.roots.values); paysForMinor(freed.weight(), roots) { // so generations might do
		h.ledger.trim()
		h.plan.termLeft -= freed.weight()
		if h.plan.termLeft <= 0 || freed.ids > fixedCost && !isTight(h.limit, left, traceCost(left, roots)) {
			h.due.ids = 0 // so the next allocation collects
		}
	}
	return true
}

// sizeOf returns what an object uses up.
func (h *Heap) sizeOf(id uint32) amount {
	e := h.table.entries[id]
	if e.size == 0 {
		if row := h.hosts.find(id, e); row != nil {
			return amount{ids: 1, hostBytes: row.bytes}
		}
		if b := h.arena.find(id, e); b != nil {
			return amount{cells: cellsFor(int(b.size)), ids: 1}
		}
	}
	return amount{cells: int(e.size), ids: 1}
}

// trim lets go of the lists that a large settling has grown.
func (l *ledger) trim() { l.dead, l.fallen = trimmed(l.dead[:0]), trimmed(l.fallen) }
