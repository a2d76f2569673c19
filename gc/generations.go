package gc

// generations divides a heap by age. Old objects come first in the space, in the
// list of ids and in the host table, so the old part is a prefix of each.
type generations struct {
	old      amount
	oldHosts int

	// The remembered cells are the old ones that may hold a young handle. They
	// are roots for a minor collection. Every old cell that does hold one is listed.
	remembered []uint32 // positions in the active space, each once
	listed     []uint64 // a bit for each old cell, set if it is remembered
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
func (g *generations) divide(old amount, oldHosts int) {
	g.old, g.oldHosts = old, oldHosts
	g.remembered = trimmed(g.remembered)
	g.filter(func(int) bool { return false })
	if words := (old.cells + 63) / 64; words > len(g.listed) {
		g.listed = make([]uint64, words+words/2)
	}
}

// promote makes every young object old.
func (g *generations) promote(t *table, all amount, hosts int) {
	for _, id := range t.ids[g.old.ids:t.taken] {
		t.entries[id].setState(old)
	}
	g.divide(all, hosts)
}
