package ledger

import (
	"math"

	"github.com/ptrlang/ptrgc/gc/internal/arrays"
	"github.com/ptrlang/ptrgc/gc/internal/cost"
	"github.com/ptrlang/ptrgc/internal/heapview"
	"github.com/ptrlang/ptrgc/internal/layout"
)

// A search starts at a suspect, and goes like this:
//
//  1. Take the suspect's references off the counts. Whatever loses its last support joins
//     the region, and is treated alike.
//  2. If the region outgrows the search's reach, put the counts back, and queue the suspect
//     for four times the reach. Short searches go first.
//  3. Otherwise an object that still has a count is referred to from outside the region. It
//     survives, with all that it leads to, and the rest is dead. This is trial deletion.
//  4. Each survivor gets a rank above all others, in the order found. It then has support,
//     and is no suspect until the program changes it.

// A searcher keeps the suspects.
type searcher struct {
	// suspects[level] await a search of that level's reach. A queue may also have ids whose
	// accounts have since been given another level, and those are passed over.
	suspects [levels]queue
	queued   int // in all of them

	region, alive []uint32 // of the search under way

	deadInCycles, cutSearches int64
}

// Searches returns what the searches have done so far, for tests to tell what they have reached.
func (s *searcher) Searches() (deadInCycles, cut int64) { return s.deadInCycles, s.cutSearches }

// Levels run from 1, and the last reaches a whole heap from any first reach.
const levels = 15

func (l *Ledger[V]) reach(level int) int {
	return int(min(int64(l.bounds.FirstReach)<<(2*(level-1)), math.MaxInt32))
}

// A queue is first in, first out.
type queue struct {
	ids  []uint32
	head int
}

func (q *queue) len() int { return len(q.ids) - q.head }

func (q *queue) push(id uint32) { q.ids = append(q.ids, id) }

func (q *queue) pop() uint32 {
	id := q.ids[q.head]
	q.head++
	if q.head > q.len() {
		q.ids = arrays.Trimmed(append(q.ids[:0], q.ids[q.head:]...))
		q.head = 0
	}
	return id
}

func (s *searcher) dropSuspects() {
	for i := range s.suspects {
		s.suspects[i] = queue{ids: s.suspects[i].ids[:0]}
	}
	s.queued = 0
	s.region, s.alive = s.region[:0], s.alive[:0]
}

// suspect queues an object for a search.
func (l *Ledger[V]) suspect(id uint32, level int) {
	if l.queued >= l.bounds.MostListed {
		l.weedSuspects()
	}
	l.accounts[id].setLevel(level)
	l.suspects[level].push(id)
	l.queued++
}

// weedSuspects halves the queues. It drops the ids that are no longer suspects, and if that
// is not enough it forgets some that are, those with the longest searches first.
func (l *Ledger[V]) weedSuspects() {
	l.meter.Charge(int64(l.queued))
	l.queued = 0
	for level := range l.suspects {
		q := &l.suspects[level]
		kept := q.ids[:0]
		for _, id := range q.ids[q.head:] {
			a := &l.accounts[id]
			if a.level() != level {
				continue
			}
			a.setLevel(0) // for now, so that a second entry for the id is dropped
			switch {
			case a.support > 0:
			case l.queued+len(kept) < l.bounds.MostListed/2:
				kept = append(kept, id)
			default:
				l.hasForgotten = true
			}
		}
		for _, id := range kept {
			l.accounts[id].setLevel(level)
		}
		*q = queue{ids: kept}
		l.queued += len(kept)
	}
}

// Search follows [Ledger.Settle], and adds what it finds to [Ledger.Dead]. It runs the shortest
// searches until one finds something dead. It then runs the others of that reach for a quota of
// work, so that the program can go on for a while. It stops early if the meter gets to stopAt.
func (l *Ledger[V]) Search(stopAt, quota int64) {
	longest := 1
	for known := len(l.dead); len(l.dead) == known; {
		if !l.canSearch(levels-1, stopAt) {
			return
		}
		longest = max(longest, l.searchNext())
	}
	l.searchUpTo(longest, l.meter.Work()+min(quota, stopAt-l.meter.Work()))
}

// SearchAhead follows [Ledger.Settle], and looks for dead cycles before their room is needed. It
// runs searches for about a quota of work, and none that could read more cells than that.
func (l *Ledger[V]) SearchAhead(quota int64) {
	level := 1
	for int64(l.reach(level+1)) <= quota && level+1 < levels {
		level++
	}
	l.searchUpTo(level, l.meter.Work()+quota)
}

func (l *Ledger[V]) searchUpTo(level int, stopAt int64) {
	for l.canSearch(level, stopAt) {
		l.searchNext()
	}
}

// canSearch reports whether a search of up to some level is waiting, and may be run. No object
// may be waiting for Cascade, since a search could free it first.
func (l *Ledger[V]) canSearch(level int, stopAt int64) bool {
	isReady := len(l.fallen) == 0 && len(l.dead) < l.bounds.MostListed && !l.IsWornOut()
	return l.queued > 0 && isReady && l.meter.Work() < stopAt && l.shortestLevel() <= level
}

// searchNext runs the shortest search that is waiting, and returns its level.
func (l *Ledger[V]) searchNext() (level int) {
	level = l.shortestLevel()
	id := l.suspects[level].pop()
	l.queued--
	l.meter.Charge(1)
	if a := &l.accounts[id]; a.level() == level {
		a.setLevel(0)
		l.searchFrom(id, level)
	}
	return level
}

// shortestLevel returns the lowest level that has a suspect, or levels.
func (l *Ledger[V]) shortestLevel() int {
	level := 1
	for level < levels && l.suspects[level].len() == 0 {
		level++
	}
	return level
}

func (l *Ledger[V]) searchFrom(id uint32, level int) {
	if a := &l.accounts[id]; a.support > 0 || a.refs == stuck {
		return
	}
	l.Tell(heapview.SearchBegun, id, l.reach(level))
	scanned := l.gather(id, l.reach(level))
	if scanned == len(l.region) {
		l.judge()
		return
	}

	l.restore(scanned)
	l.cutSearches++
	if len(l.region) <= l.bounds.MostListed {
		l.suspect(id, level+1)
	} else {
		l.hasForgotten = true
	}
	l.Tell(heapview.SearchCut, id, 0)
}

// gather finds the region of a suspect, and takes the references in it off the counts. It
// stops short if the region outgrows the reach, and returns how many objects it has scanned.
func (l *Ledger[V]) gather(suspect uint32, reach int) (scanned int) {
	l.accounts[suspect].flags |= inRegion
	l.region = append(l.region[:0], suspect)
	for ; scanned < len(l.region); scanned++ {
		id := l.region[scanned]
		rank, cells := l.accounts[id].rank, l.store.CellsOf(id)
		reach -= len(cells)
		if reach < 0 || len(l.region) > l.bounds.MostListed {
			break
		}
		l.meter.Charge(cost.Object + cost.Search*int64(len(cells)))
		for _, v := range cells {
			a := l.accounts.of(v)
			if a == nil || !a.remove(rank) {
				continue
			}
			// One that had no support to lose is a suspect, and has a search of its own.
			dependsOnRegion := rank < a.rank || a.refs == 0
			hasRoom := len(l.region) <= l.bounds.MostListed // or else the search is about to be cut
			if dependsOnRegion && hasRoom && a.flags&(counted|inRegion) == counted {
				a.flags |= inRegion
				l.region = append(l.region, layout.ID(v))
			}
		}
		l.Tell(heapview.Subtracted, id, 0)
	}
	return scanned
}

// restore undoes a gathering that has scanned n objects.
func (l *Ledger[V]) restore(n int) {
	for _, id := range l.region[:n] {
		l.addAll(l.store.CellsOf(id), l.accounts[id].rank)
	}
	for _, id := range l.region {
		l.accounts[id].flags &^= inRegion
	}
}

// judge completes the trial deletion of a region.
func (l *Ledger[V]) judge() {
	l.alive = l.alive[:0]
	for _, id := range l.region {
		if l.accounts[id].refs > 0 {
			l.revive(id)
		}
	}
	for i := 0; i < len(l.alive); i++ { //nolint:intrange // the list grows
		id := l.alive[i]
		rank := l.accounts[id].rank
		for _, v := range l.store.CellsOf(id) {
			a := l.accounts.of(v)
			if a == nil {
				continue
			}
			if a.flags&inRegion != 0 {
				l.revive(layout.ID(v))
			}
			a.add(rank)
		}
		l.Tell(heapview.Survived, id, 0)
	}

	for _, id := range l.region {
		if a := &l.accounts[id]; a.flags&inRegion != 0 {
			*a = account{}
			l.dead = append(l.dead, id)
			l.deadInCycles++
			l.Tell(heapview.DeadInCycle, id, 0)
		}
	}
}

// revive gives an object the highest rank, so that every reference to it is support.
func (l *Ledger[V]) revive(id uint32) {
	a := &l.accounts[id]
	l.highest++
	a.rank = rankFor(l.store.Entries[id], l.highest)
	a.flags &^= inRegion | inexact
	a.support = uint8(min(a.refs, maxSupport))
	if a.refs > maxSupport {
		a.flags |= inexact
	}
	l.alive = append(l.alive, id)
}
