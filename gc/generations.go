package gc

// A rememberedSet lists the old cells that may hold a young handle. They are
// roots for a minor collection. Every old cell that does hold one is listed.
type rememberedSet struct {
	cells  []uint32 // positions in the active space, each once
	listed []uint64 // a bit for each old cell, set if it is in cells
}

func (s *rememberedSet) has(pos int) bool { return s.listed[uint(pos)/64]&(1<<(uint(pos)%64)) != 0 }

func (s *rememberedSet) toggle(pos int) { s.listed[uint(pos)/64] ^= 1 << (uint(pos) % 64) }

// add lists a cell that is not listed yet.
func (s *rememberedSet) add(pos int) {
	s.toggle(pos)
	s.cells = append(s.cells, uint32(pos))
}

// reset empties the set, and sizes it for an old part within a space of n cells.
func (s *rememberedSet) reset(n int) {
	for _, pos := range s.cells {
		s.toggle(int(pos))
	}
	s.cells = trimmed(s.cells)[:0]
	if words := (n + 63) / 64; words != len(s.listed) {
		s.listed = make([]uint64, words)
	}
}

func (h *Heap) isYoung(v Value) bool { return !v.IsInt() && h.entry(v).young() }

// forwardRemembered forwards the young handles in old cells, and forgets the
// cells that have since been given something else.
func (h *Heap) forwardRemembered() {
	s := &h.remembered
	kept := s.cells[:0]
	for _, pos := range s.cells {
		if h.isYoung(h.space[pos]) {
			if cell := h.space[pos : pos+1]; h.log.recording == nil {
				h.forward(cell)
			} else {
				h.forwardAndRecord(cell, FromRemembered, int(pos))
			}
			kept = append(kept, pos)
		} else {
			s.toggle(int(pos))
		}
	}
	s.cells = kept
}

// rememberAgain rebuilds the remembered set after old objects have moved.
func (h *Heap) rememberAgain() {
	if len(h.remembered.cells) == 0 {
		return
	}
	h.remembered.reset(len(h.space))
	for pos, v := range h.space[:h.oldTop] {
		if h.isYoung(v) {
			h.remembered.add(pos)
		}
	}
}

// promote makes every young object old.
func (h *Heap) promote() {
	for _, id := range h.ids[h.oldIDs:h.usedIDs] {
		h.table[id].word |= oldFlag
	}
	h.oldTop, h.oldIDs = h.top, h.usedIDs
	h.hosts.old, h.hosts.oldBytes = len(h.hosts.values), h.hosts.bytes
	h.remembered.reset(len(h.space))
}
