package ledger

import (
	"github.com/ptrlang/ptrgc/gc/internal/cost"
	"github.com/ptrlang/ptrgc/internal/heapview"
	"github.com/ptrlang/ptrgc/internal/layout"
)

// searchFrom looks for a dead cycle at a suspect. The objects that it examines are its region:
//
//  1. Take the suspect's references off the counts. Whatever loses its last support joins
//     the region, and is treated alike.
//  2. An object that still has a count is referred to from outside the region. It survives,
//     with all that it leads to, and the rest is dead. This is trial deletion.
//  3. Each survivor gets a rank above all others, in the order found. It then has support,
//     and is no suspect until the program changes it.
//
// The region may have more cells than the search may read, which is called its reach. Trial
// deletion is then applied to just the part that has been read, if that proves the suspect dead, so
// a long chain of small cycles takes only short searches. Otherwise the counts are put back, and
// the suspect waits for a search with four times the reach. Short searches go first.

func (l *Ledger[V]) searchFrom(id uint32, level int) {
	if a := &l.accounts[id]; a.support > 0 || a.refs == stuck {
		return
	}
	l.Tell(heapview.SearchBegun, id, l.reach(level))
	scanned := l.gather(id, l.reach(level))
	if scanned == len(l.region) {
		l.finishTrial()
		return
	}

	if l.isDeadWithin(scanned) {
		l.finishPartialTrial(scanned)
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
	accounts := l.accounts
	accounts[suspect].flags |= inRegion
	l.region = append(l.region[:0], suspect)
	for ; scanned < len(l.region); scanned++ {
		id := l.region[scanned]
		rank, cells := accounts[id].rank, l.store.CellsOf(id)
		reach -= len(cells)
		if reach < 0 || len(l.region) > l.bounds.MostListed {
			break
		}
		l.meter.Charge(cost.Object + cost.Search*int64(len(cells)))
		for _, v := range cells {
			a := accounts.of(v)
			if a == nil || !a.remove(rank) {
				continue
			}
			// An object that had no support to lose is a suspect, and has a search of its own.
			dependsOnRegion := rank < a.rank || a.refs == 0
			hasRoom := len(l.region) <= l.bounds.MostListed // a longer region cuts the search short
			if dependsOnRegion && hasRoom && a.flags&(counted|inRegion) == counted {
				a.flags |= inRegion
				l.region = append(l.region, layout.ID(v))
			}
		}
		l.Tell(heapview.Subtracted, id, 0)
	}
	return scanned
}

// isDeadWithin reports whether trial deletion of just the first n objects of the region, which
// have been scanned, would find the first of them dead. It changes no count.
func (l *Ledger[V]) isDeadWithin(n int) bool {
	suspect := &l.accounts[l.region[0]]
	if n == 0 || suspect.refs > 0 || len(l.region) > l.bounds.MostListed {
		return false
	}

	// Clearing the flag inRegion marks an object as one that need not be looked at again.
	l.setInRegion(l.region[n:], false)
	l.alive = l.alive[:0]
	markAlive := func(a *account, id uint32) {
		a.flags &^= inRegion
		l.alive = append(l.alive, id)
	}
	for _, id := range l.region[:n] {
		if a := &l.accounts[id]; a.refs > 0 {
			markAlive(a, id)
		}
	}
	for i := 0; i < len(l.alive) && suspect.flags&inRegion != 0; i++ {
		cells := l.store.CellsOf(l.alive[i])
		l.meter.Charge(int64(len(cells)))
		for _, v := range cells {
			if a := l.accounts.of(v); a != nil && a.flags&inRegion != 0 {
				markAlive(a, layout.ID(v))
			}
		}
	}

	isDead := suspect.flags&inRegion != 0
	l.setInRegion(l.alive, true)
	return isDead
}

func (l *Ledger[V]) setInRegion(ids []uint32, isIn bool) {
	for _, id := range ids {
		l.accounts[id].flags &^= inRegion
		if isIn {
			l.accounts[id].flags |= inRegion
		}
	}
}

// finishPartialTrial completes the trial deletion of the first n objects of the region, once
// isDeadWithin has reported true. The others have lost their support, and are left to Cascade.
func (l *Ledger[V]) finishPartialTrial(n int) {
	for _, id := range l.region[n:] {
		l.listUnsupported(&l.accounts[id], id)
	}
	l.region = l.region[:n]
	l.finishTrial()
}

// restore puts back the counts that gather took off for the first n objects of the region.
func (l *Ledger[V]) restore(n int) {
	for _, id := range l.region[:n] {
		l.addAll(l.store.CellsOf(id), l.accounts[id].rank)
	}
	l.setInRegion(l.region, false)
}

// finishTrial completes the trial deletion of a region.
func (l *Ledger[V]) finishTrial() {
	accounts := l.accounts
	l.alive = l.alive[:0]
	for _, id := range l.region {
		if accounts[id].refs > 0 {
			l.markSurvivor(id)
		}
	}
	for i := 0; i < len(l.alive); i++ { //nolint:intrange // the list grows
		id := l.alive[i]
		rank := accounts[id].rank
		for _, v := range l.store.CellsOf(id) {
			a := accounts.of(v)
			if a == nil {
				continue
			}
			if a.flags&inRegion != 0 {
				l.markSurvivor(layout.ID(v))
			}
			a.add(rank)
		}
		l.Tell(heapview.Survived, id, 0)
	}

	for _, id := range l.region {
		if a := &accounts[id]; a.flags&inRegion != 0 {
			*a = account{}
			l.dead = append(l.dead, id)
			l.deadInCycles++
			l.Tell(heapview.DeadInCycle, id, 0)
		}
	}
}

// markSurvivor moves an object from the region to the list of survivors. It gives the object the
// highest rank, so that every reference to it is support.
func (l *Ledger[V]) markSurvivor(id uint32) {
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
