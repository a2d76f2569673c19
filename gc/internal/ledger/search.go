package ledger

import (
	"math"

	"github.com/ptrlang/ptrgc/gc/internal/arrays"
)

// This file queues the suspects, and chooses which to search from. trial.go has the search.

// A searcher keeps the suspects.
type searcher struct {
	// suspects[level] await a search that may read reach(level) cells. A queue may also have ids
	// whose accounts have since been given another level, and those are passed over.
	suspects [levels]queue
	queued   int // the total length of the queues

	deadFoundLevel int   // the highest level at which a search has found something dead
	overspent      int64 // the work that the last SearchAhead did beyond its quota
	newestLead     int64 // how much more work the newest suspects have had than the oldest

	region, alive []uint32 // the objects of the search under way, and its survivors

	deadInCycles, cutSearches int64
}

// Searches returns how many objects the searches have found dead, and how many searches have been
// cut short. It is for tests.
func (s *searcher) Searches() (deadInCycles, cut int64) { return s.deadInCycles, s.cutSearches }

// Each suspect waits at a level, from 1 to levels-1, which sets how far its search may read. The
// last level covers a whole heap, whatever Bounds.FirstReach is.
const levels = 15

// reach returns how many cells a search at the given level may read.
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

func (q *queue) popNewest() uint32 {
	id := q.ids[len(q.ids)-1]
	q.ids = q.ids[:len(q.ids)-1]
	return id
}

func (s *searcher) dropSuspects() {
	for i := range s.suspects {
		s.suspects[i] = queue{ids: s.suspects[i].ids[:0]}
	}
	s.queued = 0
	s.deadFoundLevel = 0
	s.overspent = 0
	s.newestLead = 0
	s.region, s.alive = s.region[:0], s.alive[:0]
}

// suspect queues an object for a search.
func (l *Ledger[V]) suspect(id uint32, level int) {
	if l.queued >= l.bounds.MostListed {
		l.pruneSuspects()
	}
	l.accounts[id].setLevel(level)
	l.suspects[level].push(id)
	l.queued++
}

// pruneSuspects halves the queues. It drops the ids that are no longer suspects, and if that
// is not enough it forgets some that are, those with the longest searches first.
func (l *Ledger[V]) pruneSuspects() {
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
			a.setLevel(0) // level 0, until the loop ends, drops a second entry for the id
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

// Search looks for dead cycles, and adds them to [Ledger.Dead]. It must follow [Ledger.Settle]. It
// runs the shortest searches until one finds something dead. It then runs the others that are no
// longer, for a quota of work, so that the program can go on for a while. It stops early if the
// meter gets to stopAt.
func (l *Ledger[V]) Search(stopAt, quota int64) {
	known := len(l.dead)
	longest := 1
	mostLevel := levels - 1
	for level := l.nextLevel(stopAt); level <= mostLevel; level = l.nextLevel(stopAt) {
		longest = max(longest, level)
		l.searchQueued(l.suspects[level].pop(), level)
		if len(l.dead) > known {
			known, mostLevel = math.MaxInt, longest
			stopAt = l.meter.Work() + min(quota, stopAt-l.meter.Work())
		}
	}
}

// nextLevel returns the level of the shortest search that is waiting. It returns levels if there
// is none, if the meter has got to stopAt, or if the ledger is in no state to search.
func (l *Ledger[V]) nextLevel(stopAt int64) int {
	if len(l.unsupported) > 0 { // a search must not free an object that is still listed
		l.Cascade(stopAt - l.meter.Work())
	}
	isReady := len(l.unsupported) == 0 && len(l.dead) < l.bounds.MostListed && !l.IsOutOfRanks()
	if l.queued == 0 || !isReady || l.meter.Work() >= stopAt {
		return levels
	}
	return l.shortestLevel()
}

// searchQueued searches from an id that has been taken off the queue of a level.
func (l *Ledger[V]) searchQueued(id uint32, level int) {
	l.queued--
	l.meter.Add(1)
	a := &l.accounts[id]
	if a.level() != level {
		return
	}
	a.setLevel(0)
	known := len(l.dead)
	l.searchFrom(id, level)
	if len(l.dead) > known {
		l.deadFoundLevel = max(l.deadFoundLevel, level)
	}
}

// shortestLevel returns the lowest level that has a suspect, or levels.
func (l *Ledger[V]) shortestLevel() int {
	level := 1
	for level < levels && l.suspects[level].len() == 0 {
		level++
	}
	return level
}
