package gc

import "sort"

// generations divides a heap by age. Old objects come first in the space, in the
// list of ids, the host table and the arena, so the old part is a prefix of each.
type generations struct {
	old extent

	// The remembered cells are the old ones that may hold a young handle. They
	// are roots for a minor collection. Every old cell that does hold one is listed.
	remembered []uint32 // positions in the active space, each once
	listed     []uint64 // a bit for each old cell, set if it is remembered
}

// An extent is an amount, and where it ends in the space, the host table and the arena.
type extent struct {
	amount
	top, hosts, blobs int
}

func (g *generations) remembers(pos int) bool { return g.listed[uint(pos)/64]&(1<<(uint(pos)%64)) != 0 }

func (g *generations) toggle(pos int) { g.listed[uint(pos)/64] ^= 1 << (uint(pos) % 64) }

// remember lists an old cell that is not listed yet.
func (g *generations) remember(pos int) {
	g.toggle(pos)
	g.remembered = append(g.remembered, uint32(pos))
}

// filter forgets the remembered cells that keep refuses.
func (g *generations) filter(keep func(pos int) bool) {
	kept := g.remembered[:0]
	for _, pos := range g.remembered {
		if keep(int(pos)) {
			kept = append(kept, pos)
		} else {
			g.toggle(int(pos))
		}
	}
	g.remembered = kept
}

// divide moves the boundary between the ages, to either end of the heap. There
// is then nothing to remember.
func (g *generations) divide(old extent) {
	g.old = old
	g.remembered = trimmed(g.remembered)
	g.filter(func(int) bool { return false })
	if words := (old.top + 63) / 64; words > len(g.listed) {
		g.listed = make([]uint64, words+words/2)
	}
}

// promote makes every young object old.
func (g *generations) promote(t *table, all extent) {
	for _, id := range t.ids[g.old.ids:t.taken] {
		t.entries[id].setState(old)
	}
	g.divide(all)
}

// restoreAges follows a full collection, which has mixed the ages in the space and made
// everything young. It sorts the space again, and makes the first n ids old.
func (h *Heap) restoreAges(n int) {
	s, t, g := &h.spaces, &h.table, &h.generations
	to, free, was := s.toSpace(0), 0, extent{}
	for i, id := range t.ids[:t.taken] {
		e := &t.entries[id]
		if e.size > 0 {
			move(to, free, s.active, e.pos(), int(e.size))
			e.moveTo(free)
			free += int(e.size)
		}
		if i < n {
			e.setState(old)
			was.amount, was.top = was.plus(h.sizeOf(id)), free
		}
	}
	s.adopt(0, free)
	was.hosts = sort.Search(len(h.hosts.rows), func(i int) bool { return t.entries[h.hosts.rows[i].id].state() == young })
	was.blobs = sort.Search(len(h.arena.blobs), func(i int) bool { return t.entries[h.arena.blobs[i].id].state() == young })
	g.divide(was)
	for pos, v := range s.active[:was.top] {
		if t.lookup(v).state() == young {
			g.remember(pos)
		}
	}
}
