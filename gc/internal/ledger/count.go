package ledger

import (
	"github.com/ptrlang/ptrgc/gc/internal/cost"
	"github.com/ptrlang/ptrgc/internal/heapview"
	"github.com/ptrlang/ptrgc/internal/layout"
)

// Record adds a store in an old object to the journal. It reports whether the journal is now
// full, in which case the caller must go on to [Ledger.Flush].
func (l *Ledger[V]) Record(w layout.Write[V]) (isFull bool) {
	l.journal = append(l.journal, w)
	return len(l.journal) == JournalLen
}

// LendJournal returns the journal, for native code to append to as far as its capacity. The
// write that fills it is left to Record.
func (l *Ledger[V]) LendJournal() []layout.Write[V] {
	return l.journal[:len(l.journal):min(cap(l.journal), JournalLen-1)]
}

// TakeBackJournal accepts the length that native code has given the journal.
func (l *Ledger[V]) TakeBackJournal(n int) { l.journal = l.journal[:n] }

// Flush counts the journal, between settlings. It returns the young objects that it has
// admitted. The heap must make them old, so that stores in them are recorded.
func (l *Ledger[V]) Flush() (admitted []uint32) {
	l.meter.Charge(cost.Write * int64(len(l.journal)))
	watcher := l.watcher
	l.watcher = nil // the watcher is told only of settlings
	l.countJournal()
	admitted = l.countAdmitted()
	l.watcher = watcher
	return admitted
}

// Settle finds what the counts alone prove dead, given the young objects and the roots that
// have changed. It stops looking among the old objects after a quota of work. [Ledger.Cascade]
// and the searches may then find more.
func (l *Ledger[V]) Settle(young []uint32, rootChanges []layout.Write[V], quota int64) {
	writes := len(l.journal) + len(rootChanges)
	l.meter.Charge(cost.WriteOff*int64(len(young)) + cost.Write*int64(writes))
	l.Tell(heapview.Settling, 0, 0)

	// What only roots hold gets a rank below all others, so it supports all that it holds.
	// When those ranks run out they start again, which only makes a few more suspects.
	if l.lowest < -maxRank {
		l.lowest = 0
	}
	l.lowest -= int32(len(young))
	if len(l.journal) > 0 {
		l.countJournal()
	}
	l.countWrites(rootChanges)
	if l.hasEarlyRefs {
		l.admitEarly(young)
	}
	l.countAdmitted()

	accounts, dead := l.accounts, l.dead[:0]
	for _, id := range young {
		if accounts[id].flags&counted == 0 {
			dead = append(dead, id)
		}
	}
	l.dead = dead
	if l.watcher != nil {
		for _, id := range dead {
			l.Tell(heapview.DiedYoung, id, 0)
		}
	}
	if len(l.unsupported) > 0 {
		l.Cascade(quota)
	}
}

// noteEarlyRef notes a reference to an id that is not counted, and is not being admitted. Either
// the id is in a stale handle, or Exempt was called on a young object.
func (l *Ledger[V]) noteEarlyRef(id uint32) {
	l.hasEarlyRefs = true
	l.written = max(l.written, int(id)+1)
}

// admitEarly admits the young objects whose ids were referred to before they were counted: see
// noteEarlyRef.
func (l *Ledger[V]) admitEarly(young []uint32) {
	for _, id := range young {
		if a := &l.accounts[id]; a.flags&counted == 0 && a.refs > 0 {
			l.admit(a, id, rootRank)
		}
	}
}

func (l *Ledger[V]) countJournal() {
	if l.bounds.AvoidsSuspects {
		l.admitLasting()
	}
	l.countWrites(l.journal)
	l.journal = l.journal[:0]
}

func (l *Ledger[V]) countWrites(writes []layout.Write[V]) {
	accounts := l.accounts
	for i := range writes {
		w := &writes[i]
		holder := accounts[layout.ID(w.Holder)].rank // a root has id 0
		if a := accounts.of(w.After); a != nil {
			if a.flags&counted == 0 {
				l.admit(a, layout.ID(w.After), holder)
			}
			a.add(holder)
		}
		if a := accounts.of(w.Before); a != nil && a.remove(holder) {
			l.listUnsupported(a, layout.ID(w.Before))
		}
		if l.watcher != nil {
			l.tellWrite(w)
		}
	}
}

func (l *Ledger[V]) tellWrite(w *layout.Write[V]) {
	idOrZero := func(v V) uint32 {
		if l.accounts.of(v) == nil {
			return 0
		}
		return layout.ID(v)
	}
	if layout.IsInt(w.Holder) {
		l.Tell(heapview.CountedRoot, idOrZero(w.Before), int(idOrZero(w.After)))
	} else {
		l.Tell(heapview.CountedWrite, layout.ID(w.Holder), 0)
	}
}

// admit opens the account of a young object, with a rank just above its first holder's, so that the
// holder supports it. Its own references are counted later, by countAdmitted.
func (l *Ledger[V]) admit(a *account, id uint32, holder int32) {
	e := l.store.Lookup(layout.Handle(id))
	if !e.Used() { // the handle is stale
		l.noteEarlyRef(id)
		return
	}
	rank := max(holder+1, l.lowest)
	l.highest = max(l.highest, rank)
	*a = account{rank: rankFor(e, rank), refs: a.refs, flags: counted}
	l.admitted = append(l.admitted, id)

	// The support that earlier references, from stale handles, give is not known.
	if a.refs > 0 && a.refs != stuck {
		a.flags |= inexact
		l.listUnsupported(a, id)
	}
}

// countAdmitted counts the references in the admitted objects, and empties their list. It returns
// those objects, in a slice that is valid until the ledger is next called.
func (l *Ledger[V]) countAdmitted() []uint32 {
	l.scanAdmitted()
	all := l.admitted
	l.admitted, l.scanned = all[:0], 0
	return all
}

// scanAdmitted counts the references in the admitted objects, which may admit more.
func (l *Ledger[V]) scanAdmitted() {
	accounts := l.accounts
	for i := l.scanned; i < len(l.admitted); i++ {
		id := l.admitted[i]
		rank, cells := accounts[id].rank, l.store.CellsOf(id)
		l.meter.Charge(cost.Object + int64(len(cells)))
		for _, v := range cells {
			a := accounts.of(v)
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
	l.scanned = len(l.admitted)
}

// listUnsupported lists an object that has no support, for Cascade.
func (l *Ledger[V]) listUnsupported(a *account, id uint32) {
	switch {
	case a.flags&(counted|unsupported) != counted:
	case len(l.unsupported) < l.bounds.MostListed:
		a.flags |= unsupported
		l.unsupported = append(l.unsupported, id)
	default:
		l.hasForgotten = true
	}
}

// Cascade goes through the objects that have lost their support, for about a quota of work or
// until the list of the dead is full. One that nothing refers to is dead, and what it holds may
// lose support in turn. One that is still referred to becomes a suspect.
//
// It reports whether it stopped for the quota, so that another call would find more to do.
func (l *Ledger[V]) Cascade(quota int64) (hasMore bool) {
	for len(l.unsupported) > 0 && len(l.dead) < l.bounds.MostListed {
		if quota <= 0 {
			return true
		}
		quota--
		last := len(l.unsupported) - 1
		id := l.unsupported[last]
		l.unsupported = l.unsupported[:last]

		a := &l.accounts[id]
		a.flags &^= unsupported
		switch {
		case a.refs == 0:
			quota -= l.markDead(a, id)
		case a.support == 0 && a.rank != leafRank && a.level() != 1:
			l.suspect(id, 1)
			l.Tell(heapview.Suspected, id, 0)
		}
	}
	return false
}

// markDead lists an object that nothing refers to as dead, and uncounts the references in it. It
// returns the work.
func (l *Ledger[V]) markDead(dead *account, id uint32) (work int64) {
	rank, cells := dead.rank, l.store.CellsOf(id)
	work = cost.Object + int64(len(cells))
	l.meter.Charge(work)
	*dead = account{}
	l.dead = append(l.dead, id)
	accounts := l.accounts
	for _, v := range cells {
		if a := accounts.of(v); a != nil && a.remove(rank) {
			l.listUnsupported(a, layout.ID(v))
		}
	}
	l.Tell(heapview.Unreferenced, id, 0)
	return work
}
