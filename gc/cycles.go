package gc

import "math/bits"

// A cycleFinder chooses where a ledger searches for dead cycles, and how far.
// A suspect is an object whose count fell, but not to 0.
type cycleFinder struct {
	// suspects[level] await a search of firstReach<<(2*level) cells, newest last.
	// An id that has lost its suspectFlag is passed over.
	suspects    [][]uint32
	maxSuspects int
	usualLevel  int // that the last dead cycle needed; a cut search goes straight there
	hunches     int // how many more searches may follow a chain that far in vain, before their turn

	// credit is how many cells may yet be searched. Allocations and stores earn it, so a
	// graph that defeats the search costs little more than collecting alone would.
	credit, maxCredit int
	earned            int64 // cells allocated and handles overwritten, since the last top-up

	region, work []uint32 // scratch
	found, cut   int64    // objects and searches, for tests to tell what they have reached
}

const (
	firstReach     = 16
	searchLevels   = 13 // the last of which reaches a whole heap
	creditPerCell  = 32
	hunchesPerFind = 4
)

// reset forgets every suspect, in a heap of the given number of cells.
func (c *cycleFinder) reset(cells int) {
	c.suspects = extended(c.suspects, searchLevels-len(c.suspects))
	for i := range c.suspects {
		c.suspects[i] = c.suspects[i][:0]
	}
	c.maxSuspects, c.earned, c.credit, c.maxCredit = cells/8, 0, cells/16+4*firstReach, cells+16*firstReach
}

func (c *cycleFinder) topUp() {
	c.credit, c.earned = int(min(int64(c.credit)+c.earned*creditPerCell, int64(c.maxCredit))), 0
}

func (c *cycleFinder) reach(level int) int { return min(firstReach<<(2*level), c.credit) }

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
			reach, ownedReach, credit := c.reach(level), c.reach(level), c.credit
			if c.hunches > 0 {
				ownedReach = max(reach, c.reach(c.usualLevel))
			}
			cut := l.gatherRegion(id, reach, ownedReach)
			if dead := l.judgeRegion(); dead > 0 {
				needed := min(credit-c.credit, 2*dead) // the search may have looked at live data too
				c.usualLevel, c.hunches = (bits.Len(uint(needed-1)/firstReach)+1)/2, hunchesPerFind
			} else if credit-c.credit > reach {
				c.hunches--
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

// gatherRegion scans objects around start, up to reach cells, and takes the references
// in them off the counts. To keep out of shared data it prefers the owned ones: those that
// only the region refers to, and the neighbours of one that points back into it. It goes as
// far as ownedReach if it meets no other. A suspect that it scans needs no search of its
// own. It reports whether it was cut short.
func (l *ledger) gatherRegion(start uint32, reach, ownedReach int) (cut bool) {
	region, owned := l.cycles.region[:0], l.cycles.work[:0]
	region, owned = append(region, start), append(owned, start)
	l.accounts[start] |= regionFlag
	scanned, limit, next, held := 0, ownedReach, 0, 0 // held counts the scanned objects that still have a count
	for len(owned) > 0 || held > 0 && next < len(region) {
		var id uint32
		if last := len(owned) - 1; last >= 0 {
			id, owned = owned[last], owned[:last]
		} else {
			id, next, limit = region[next], next+1, reach
		}
		a, cells := &l.accounts[id], l.entries[id].cells(l.cells)
		if *a&scannedFlag != 0 || len(cells) == 0 || len(cells) > limit-scanned {
			cut = cut || *a&scannedFlag == 0 && len(cells) > 0
			continue
		}
		if *a, scanned = *a&^suspectFlag|scannedFlag, scanned+len(cells); *a >= oneRef {
			held++
		}
		met, pointsBack := len(region), id == start
		for _, v := range cells {
			a := l.accountOf(v)
			if a == nil || *a&(deadFlag|rootedFlag|stuck) != 0 {
				continue
			}
			pointsBack = pointsBack || *a&scannedFlag != 0 && v.index() != uint(id)
			if *a&regionFlag == 0 {
				region = append(region, uint32(v.index()))
			}
			if *a = (*a | regionFlag) - oneRef; *a < oneRef && *a&scannedFlag != 0 {
				held--
			} else if *a < oneRef {
				owned = append(owned, uint32(v.index()))
			}
		}
		if !pointsBack {
			continue
		}
		for _, neighbour := range region[met:] {
			if l.accounts[neighbour] >= oneRef { // the others are listed already
				owned = append(owned, neighbour)
			}
		}
	}
	l.cycles.region, l.cycles.work = region, owned
	l.cycles.credit -= scanned
	return cut
}

// judgeRegion completes a trial deletion, which is sound on any set of objects. A
// scanned one that still has a count is referred to from outside, so it is taken for
// alive with all that it leads to. The other scanned ones are dead. It puts the counts
// right again, and returns the number of dead cells.
func (l *ledger) judgeRegion() (deadCells int) {
	region, alive := l.cycles.region, l.cycles.work[:0]
	for _, id := range region {
		if a := l.accounts[id]; a&scannedFlag != 0 && a >= oneRef {
			alive = append(alive, id)
		}
	}
	for i := 0; i < len(alive); i++ { // it grows as it is walked
		for _, v := range l.entries[alive[i]].cells(l.cells) {
			if a := l.accountOf(v); a != nil && *a&regionFlag != 0 {
				if *a < oneRef && *a&scannedFlag != 0 {
					alive = append(alive, uint32(v.index()))
				}
				*a += oneRef
			}
		}
	}
	first := len(l.dead)
	for _, id := range region {
		if a := &l.accounts[id]; *a&scannedFlag != 0 && *a < oneRef {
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
		l.accounts[id] &^= regionFlag | scannedFlag
	}
	l.cycles.region, l.cycles.work = trimmed(region[:0]), trimmed(alive[:0])
	l.cycles.found += int64(len(l.dead) - first)
	return deadCells
}
