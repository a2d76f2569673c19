package gc

import "math/bits"

// A cycleFinder chooses where a ledger searches for dead cycles, and how far.
// A suspect is an object whose count fell, but not to 0.
type cycleFinder struct {
	// suspects[level] await a search of firstReach<<(2*level) cells, newest last.
	// An id that has lost its suspectFlag is passed over.
	suspects    [13][]uint32
	maxSuspects int
	usualLevel  int // that the last dead cycle needed; a cut search goes straight there

	// credit is how many cells may yet be searched. Allocation earns it, so a graph
	// that defeats the search costs little more than collecting alone would.
	credit, maxCredit int

	region, alive []uint32 // scratch
	found, cut    int64    // objects and searches, for tests to tell what they have reached
}

const (
	firstReach    = 16
	creditPerCell = 32
)

// reset forgets every suspect, in a heap of the given number of cells.
func (c *cycleFinder) reset(cells int) {
	for i := range c.suspects {
		c.suspects[i] = c.suspects[i][:0]
	}
	c.maxSuspects, c.credit, c.maxCredit = cells/8, cells/16+4*firstReach, cells+16*firstReach
}

func (c *cycleFinder) earn(cells int) {
	c.credit = min(c.credit+min(cells, MaxCells/creditPerCell)*creditPerCell, c.maxCredit)
}

// suspect queues a search. If too many are waiting it forgets the older half.
func (c *cycleFinder) suspect(id uint32, level int) {
	s := &c.suspects[level]
	if len(*s) > c.maxSuspects>>level+64 {
		*s = append((*s)[:0], (*s)[len(*s)/2:]...)
	}
	*s = append(*s, id)
}

// searchNext searches from the newest suspect of the lowest level. One that may
// need a longer search goes up. It reports false if it cannot go on.
func (l *ledger) searchNext() bool {
	c := &l.cycles
	for level := 0; level < len(c.suspects) && c.credit > 0; level++ {
		for s := &c.suspects[level]; len(*s) > 0; {
			id := (*s)[len(*s)-1]
			*s = (*s)[:len(*s)-1]
			a := &l.accounts[id]
			if *a&(suspectFlag|deadFlag|rootedFlag|stuck) != suspectFlag {
				continue
			}
			cut := l.gatherRegion(id, min(firstReach<<(2*level), c.credit))
			if dead := l.judgeRegion(); dead > 0 {
				c.usualLevel = (bits.Len(uint(dead-1)/firstReach) + 1) / 2
			}
			if cut && *a&deadFlag == 0 && level+1 < len(c.suspects) {
				*a |= suspectFlag
				c.suspect(id, max(level+1, c.usualLevel))
				c.cut++
			}
			return true
		}
	}
	return false
}

// gatherRegion gathers the objects around start, breadth first, up to reach cells,
// and takes the references among them off their counts. The search stands in for
// the suspects that it covers. It reports whether reach cut it short.
func (l *ledger) gatherRegion(start uint32, reach int) (cut bool) {
	region, left := l.cycles.region[:0], reach
	enter := func(id uint32, a *account) {
		switch n := int(l.entries[id].size); {
		case n > left:
			cut = true
		case n > 0:
			*a = *a&^suspectFlag | regionFlag
			region, left = append(region, id), left-n
		}
	}
	enter(start, &l.accounts[start])
	for i := 0; i < len(region); i++ { //nolint:intrange // it grows as it is walked
		for _, v := range l.entries[region[i]].cells(l.cells) {
			a := l.accountOf(v)
			if a != nil && *a&(regionFlag|deadFlag|rootedFlag|stuck) == 0 {
				enter(uint32(v.index()), a)
			}
			if a != nil && *a&regionFlag != 0 {
				*a -= oneRef
			}
		}
	}
	l.cycles.region = region
	l.cycles.credit -= reach - left
	return cut
}

// judgeRegion completes a trial deletion, which is sound on any set of objects.
// Whatever still has a count is referred to from outside, so it is taken for alive
// with all that it leads to. The rest is dead. The counts are put right again.
// It returns the number of dead cells.
func (l *ledger) judgeRegion() (deadCells int) {
	region, alive := l.cycles.region, l.cycles.alive[:0]
	for _, id := range region {
		if l.accounts[id] >= oneRef {
			alive = append(alive, id)
		}
	}
	for i := 0; i < len(alive); i++ { //nolint:intrange // it grows as it is walked
		for _, v := range l.entries[alive[i]].cells(l.cells) {
			if a := l.accountOf(v); a != nil && *a&regionFlag != 0 {
				if *a < oneRef {
					alive = append(alive, uint32(v.index()))
				}
				*a += oneRef
			}
		}
	}
	first := len(l.dead)
	for _, id := range region {
		if a := &l.accounts[id]; *a < oneRef {
			*a |= deadFlag
			l.dead = append(l.dead, id)
			deadCells += int(l.entries[id].size)
		}
	}
	for _, id := range l.dead[first:] {
		for _, v := range l.entries[id].cells(l.cells) {
			if a := l.accountOf(v); a != nil && *a&regionFlag == 0 {
				l.release(a, v.index())
			} else if a != nil && *a&deadFlag == 0 {
				*a |= suspectFlag
				l.list(a, v.index()) // its count has fallen already
			}
		}
	}
	for _, id := range region {
		l.accounts[id] &^= regionFlag
	}
	l.cycles.alive = alive
	l.cycles.found += int64(len(l.dead) - first)
	return deadCells
}
