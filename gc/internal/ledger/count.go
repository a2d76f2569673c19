package ledger

import (
	"github.com/ptrlang/ptrgc/gc/internal/cost"
	"github.com/ptrlang/ptrgc/internal/heapview"
	"github.com/ptrlang/ptrgc/internal/layout"
)

// Flush counts the journal, between settlings. It returns the young objects that it has
// admitted. The heap must make them old, so that stores in them are recorded.
func (l *Ledger[V]) Flush() (admitted []uint32) {
	watcher := l.Watcher
	l.Watcher = nil // it is told only of settlings
	l.countJournal()
	admitted = l.countAdmitted()
	l.Watcher = watcher
	return admitted
}

// Begin starts a settling, given the young objects. The caller must go on to
// [Ledger.CountRoot] for each root that has changed, and then to [Ledger.Settle].
func (l *Ledger[V]) Begin(young []uint32) {
	l.Tell(heapview.Settling, 0, 0)
	l.Dead = l.Dead[:0]
	l.countJournal()

	// What only roots hold gets a rank below all others, so it supports all that it holds.
	l.lowest -= int32(len(young))
}

// CountRoot accounts for a root that has changed.
func (l *Ledger[V]) CountRoot(before, after V) {
	l.Meter.Charge(cost.Write)
	l.exchange(rootRank, before, after)
	if l.Watcher != nil {
		l.Tell(heapview.CountedRoot, l.idOrZero(before), int(l.idOrZero(after)))
	}
}

func (l *Ledger[V]) idOrZero(v V) uint32 {
	if l.accountOf(v) == nil {
		return 0
	}
	return layout.ID(v)
}

// Settle adds to Dead all that the counts alone prove dead. [Ledger.Search] may find more.
func (l *Ledger[V]) Settle(young []uint32) {
	l.Meter.Charge(cost.WriteOff * int64(len(young)))

	// An id may be counted before it is an object's: it was exempted, or in a stale handle.
	for _, id := range young {
		if a := &l.accounts[id]; a.flags&counted == 0 && a.refs > 0 {
			l.admit(a, id, rootRank)
		}
	}
	l.countAdmitted()

	for _, id := range young {
		if l.accounts[id].flags&counted == 0 {
			l.Dead = append(l.Dead, id)
			l.Tell(heapview.DiedYoung, id, 0)
		}
	}
	l.cascade()
}

func (l *Ledger[V]) countJournal() {
	l.Meter.Charge(cost.Write * int64(len(l.Journal)))
	for _, w := range l.Journal {
		holder := layout.ID(w.Holder)
		l.exchange(l.accounts[holder].rank, w.Before, w.After)
		l.Tell(heapview.CountedWrite, holder, 0)
	}
	l.Journal = l.Journal[:0]
}

// exchange accounts for a cell or root of the given rank changing its value.
func (l *Ledger[V]) exchange(holder int32, before, after V) {
	if a := l.accountOf(after); a != nil {
		if a.flags&counted == 0 {
			l.admit(a, layout.ID(after), holder)
		}
		a.add(holder)
	}
	if a := l.accountOf(before); a != nil && a.remove(holder) {
		l.fall(a, layout.ID(before))
	}
}

// admit opens the account of a young object, with a rank just above its first holder's. So
// the holder supports it. Its own references are counted later, by countAdmitted.
func (l *Ledger[V]) admit(a *account, id uint32, holder int32) {
	e := l.entries[id]
	if !e.Used() { // the handle is stale
		return
	}
	rank := max(holder+1, l.lowest)
	l.highest = max(l.highest, rank)
	*a = account{rank: rankFor(e, rank), refs: a.refs, flags: counted}
	l.admitted = append(l.admitted, id)

	if a.refs > 0 && a.refs != stuck { // of stale handles, whose support is unknown
		a.flags |= inexact
		l.fall(a, id)
	}
}

// countAdmitted counts the references in the admitted objects, which may admit more. It
// returns them all, in a slice that is good until the ledger is next called.
func (l *Ledger[V]) countAdmitted() []uint32 {
	for i := 0; i < len(l.admitted); i++ { //nolint:intrange // the list grows
		id := l.admitted[i]
		rank, cells := l.accounts[id].rank, l.cellsOf(id)
		l.Meter.Charge(cost.Object + int64(len(cells)))
		for _, v := range cells {
			a := l.accountOf(v)
			if a == nil {
				continue
			}
			if a.flags&counted == 0 {
				l.admit(a, layout.ID(v), rank)
			}
			a.add(rank)
		}
		l.Tell(heapview.Admitted, id, 0)
	}
	all := l.admitted
	l.admitted = all[:0]
	return all
}

// fall lists an object that has no support, for cascade.
func (l *Ledger[V]) fall(a *account, id uint32) {
	switch {
	case a.flags&(counted|fallen) != counted:
	case len(l.fallen) < l.mostListed:
		a.flags |= fallen
		l.fallen = append(l.fallen, id)
	default:
		l.hasForgotten = true
	}
}

// cascade goes through the fallen objects, until Dead is full. One that nothing refers to is
// dead, and what it holds may fall in turn. One that still has no support is a suspect.
func (l *Ledger[V]) cascade() {
	for len(l.fallen) > 0 && len(l.Dead) < l.mostListed {
		last := len(l.fallen) - 1
		id := l.fallen[last]
		l.fallen = l.fallen[:last]

		a := &l.accounts[id]
		a.flags &^= fallen
		switch {
		case a.refs == 0:
			l.bury(a, id)
		case a.support == 0 && a.rank != leafRank && a.level() != 1:
			l.suspect(id, 1)
			l.Tell(heapview.Suspected, id, 0)
		}
	}
}

// bury takes back the references in an object that nothing refers to.
func (l *Ledger[V]) bury(dead *account, id uint32) {
	rank, cells := dead.rank, l.cellsOf(id)
	l.Meter.Charge(cost.Object + int64(len(cells)))
	*dead = account{}
	l.Dead = append(l.Dead, id)
	for _, v := range cells {
		if a := l.accountOf(v); a != nil && a.remove(rank) {
			l.fall(a, layout.ID(v))
		}
	}
	l.Tell(heapview.Unreferenced, id, 0)
}
