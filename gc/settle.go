package gc

import (
	"math"

	"github.com/ptrlang/ptrgc/gc/internal/blobs"
	"github.com/ptrlang/ptrgc/gc/internal/cost"
	"github.com/ptrlang/ptrgc/gc/internal/ledger"
	"github.com/ptrlang/ptrgc/gc/internal/policy"
	"github.com/ptrlang/ptrgc/internal/heapview"
)

// This file runs the ledger. While that is open, a settling takes the place of a minor
// collection: the ledger says what is dead, and the heap writes that off and empties the
// nursery. An object is old just if the ledger counts the references in it.

// openLedger follows a full collection, which has made every object old.
func (h *Heap) openLedger() {
	s, l := &h.store, &h.ledger
	state := h.state()
	free := policy.LedgerIDs(&state, int(min(h.policy.YoungCells, MaxCells)))
	most := max(min(h.mostIDs(), h.paidIDs()), s.Taken+2)
	if ids := min(s.Taken+free, most); ids > len(s.IDs) {
		s.GrowIDs(ids, ids)
	}

	l.Open(s, &h.meter, ledger.Bounds{
		MostListed: policy.MostListed(h.limit.Cells),
		FirstReach: h.policy.FirstReach(),
	})
	for roots := range h.roots.All() {
		l.AddRoots(roots)
	}
	h.roots.MarkCounted()
	for _, addr := range h.finalizer.Watched() {
		l.Exempt(addr)
	}
	l.Audit()
}

// closeLedger stops the counting. It makes every object young, so that none needs a write
// barrier until the full collection that must come next.
func (h *Heap) closeLedger() {
	h.ledger.Close()
	h.store.Demote()
}

// canSettle reports whether a settling might make room for r.
func (h *Heap) canSettle(r *request) bool {
	l := &h.ledger
	if !l.IsOpen() || h.policy.Full || h.config.Stress {
		return false
	}
	return !l.IsWornOut() && h.topAfter(r) <= h.mostCells()
}

// settleFor writes off dead objects so that r fits. If the ledger cannot find enough it
// reports false, and has lost nothing but the ledger itself.
func (h *Heap) settleFor(r *request) bool {
	l := &h.ledger
	h.count(r)
	dead := h.sizeOf(l.Dead())
	settled := h.isEnough(dead, r)
	if !settled {
		dead = h.searchFor(r, dead)
		settled = h.isEnough(dead, r)
	}
	if settled {
		h.writeOff(dead)
		h.replanAfterSettling(r)
	} else {
		l.Tell(heapview.SettlingFails, 0, 0)
		h.closeLedger()
	}
	if pause := h.meter.Elapsed(); pause > 0 {
		h.log.addPause(pause)
	}
	return settled
}

// count brings the ledger's counts up to date, given the roots that were gathered for r.
func (h *Heap) count(r *request) {
	h.meter.Begin()
	h.meter.Charge(cost.Settling(h.roots.AlwaysRead() + h.roots.Overhead()))

	replaced := *r.replaced
	*r.replaced = Value{} // since it may be a slot of a stack
	changes := h.roots.Recount()
	*r.replaced = replaced
	h.ledger.Settle(h.store.YoungIDs(), changes)
}

// isEnough reports whether r can be granted once so much is dead. The table cannot grow
// while the ledger is open, and forget may need one id beside r's.
func (h *Heap) isEnough(dead cost.Amount, r *request) bool {
	left := h.held().Minus(dead)
	return h.admits(left, r) && left.IDs+2 <= len(h.store.IDs)
}

// searchFor looks for dead cycles until that is enough for r, or is no longer worth the work.
// It adds what it finds to what is dead already.
func (h *Heap) searchFor(r *request, dead cost.Amount) cost.Amount {
	l, state := &h.ledger, h.state()
	stopAt := h.work() + policy.SearchBudget(&state)
	for {
		known := len(l.Dead())
		l.Search(stopAt)
		dead = dead.Plus(h.sizeOf(l.Dead()[known:]))
		if len(l.Dead()) == known || h.isEnough(dead, r) {
			return dead
		}
	}
}

// sizeOf returns what some objects use up.
func (h *Heap) sizeOf(ids []uint32) cost.Amount {
	size := cost.Amount{IDs: len(ids)}
	for _, id := range ids {
		e := h.store.Entries[id]
		if e.Size > 0 {
			size.Cells += int(e.Size)
		} else if row := h.hosts.Find(id, e); row != nil {
			size.HostBytes += row.Bytes
		} else {
			size.Cells += blobs.CellsFor(len(h.blobs.Bytes(id, e)))
		}
	}
	return size
}

// writeOff frees what the ledger has proved dead, which has the given size, and empties the
// nursery.
func (h *Heap) writeOff(size cost.Amount) {
	s, l := &h.store, &h.ledger
	h.weak.Sweep(l.Dead(), s.Entries)
	if h.hosts.Len()+h.blobs.Len() > 0 {
		for _, id := range l.Dead() {
			h.hosts.Remove(id, s.Entries)
			h.blobs.Remove(id, s.Entries[id])
		}
	}
	s.WriteOff(l.Dead())
	h.log.freed = h.log.freed.Plus(size)
	h.log.stats.CellsWrittenOff += int64(size.Cells)
	l.Tell(heapview.WrittenOff, 0, size.Cells)

	s.Absorb(l.Dead())
	h.forget(l.Dead())
	if u := h.blobs.Usage(); u.Dead > u.Live/4+64 {
		h.meter.Expect(u.End)
		h.meter.Add(h.blobs.Slide(math.MaxInt, s.Entries))
	}
	l.Tell(heapview.Absorbed, 0, 0)
}

// flushJournal counts the stores in a full journal.
func (h *Heap) flushJournal() {
	l := &h.ledger
	h.meter.Begin()
	h.store.MakeOld(l.Flush())

	state := h.state()
	if h.policy.Counted(h.unchargedWork(), &state) || l.IsWornOut() {
		h.closeLedger()
	}
	h.log.addPause(h.meter.Elapsed())
}
