package gc

import (
	"math"

	"github.com/ptrlang/ptrgc/gc/internal/blobs"
	"github.com/ptrlang/ptrgc/gc/internal/cost"
	"github.com/ptrlang/ptrgc/gc/internal/ledger"
	"github.com/ptrlang/ptrgc/gc/internal/policy"
	"github.com/ptrlang/ptrgc/internal/heapview"
)

// This file runs the ledger, the heap's deferred reference counts. While the ledger is open, a
// settling takes the place of a minor collection: the counts are brought up to date, and the heap
// frees ("writes off") what they prove dead and empties the nursery. An object is then old if and
// only if the ledger counts the references in it.

// openLedger starts counting references. Every object must be old, as after a full collection that
// has promoted them all.
func (h *Heap) openLedger() {
	s, l := &h.store, &h.ledger
	h.provideForLedger()
	if h.policy.IsPaced {
		s.KeepOrder()
	}
	l.Open(s, &h.meter, ledger.Bounds{
		MostListed:     h.policy.MostListed(h.limit.Cells),
		FirstReach:     h.policy.FirstReach(),
		ReservedIDs:    s.ReservedIDs(),
		AvoidsSuspects: h.policy.IsPaced,
	})
	for roots := range h.roots.All() {
		l.AddRoots(roots)
	}
	h.roots.MarkCounted()
	for _, addr := range h.finalizer.Watched() {
		l.Exempt(addr)
	}
	l.FinishOpening()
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
	return !l.IsOutOfRanks() && (h.topAfter(r) <= h.mostCells() || h.store.KeepsOrder())
}

// settleFor writes off dead objects so that r fits. If the ledger cannot find enough it closes the
// ledger, frees nothing, and reports false.
func (h *Heap) settleFor(r *request) bool {
	l := &h.ledger
	quota := int64(math.MaxInt64)
	if h.policy.IsPaced {
		quota = h.takeQuota()
	}
	h.count(r, quota)
	if h.policy.IsPaced {
		h.backlog.IsBehind, h.backlog.IsPromising = l.SearchAhead(quota)
	}
	dead := h.sizeOf(l.Dead())
	if !h.isEnough(dead, r) {
		dead = h.findMoreFor(r, dead, quota)
		if !h.isEnough(dead, r) {
			l.Tell(heapview.SettlingFails, 0, 0)
			h.closeLedger()
			return false
		}
	}
	h.writeOff(dead, r)
	h.replanAfterSettling(r)
	return true
}

// takeQuota returns the work that a settling may do under ShortPauses, which is in proportion to
// what has been allocated since the last call.
func (h *Heap) takeQuota() int64 {
	before := h.allocatedAtQuota
	h.allocatedAtQuota = h.allocated()
	return h.policy.Quota(h.allocatedAtQuota.Since(before))
}

// count brings the ledger's counts up to date, given the roots that were gathered for r.
// It spends about a quota of work on the old objects that they prove dead.
func (h *Heap) count(r *request, quota int64) {
	h.meter.Charge(cost.Settling(h.roots.AlwaysRead() + h.roots.Overhead()))

	replaced := *r.replaced
	*r.replaced = Value{} // the replaced root may be a stack slot, and must not be counted
	changes := h.roots.Recount()
	*r.replaced = replaced
	h.ledger.Settle(h.store.YoungIDs(), changes, quota)
}

// isEnough reports whether r can be granted once the amount dead has been freed. The ledger has
// accounts for a fixed number of ids, and two must be free: one for r, and one that Heap.forget may
// skip.
func (h *Heap) isEnough(dead cost.Amount, r *request) bool {
	left := h.held().Minus(dead)
	return h.admits(left, r) && left.IDs+2 <= h.ledger.IDs()
}

// findMoreFor looks for more dead objects, a quota of work at a time, until they are enough for r
// or no longer worth the work. It returns their size, added to that of those found already.
func (h *Heap) findMoreFor(r *request, dead cost.Amount, quota int64) cost.Amount {
	l, state := &h.ledger, h.state()
	budget := policy.SearchBudget(&state)
	for hasMore := true; hasMore && !h.isEnough(dead, r); {
		known := len(l.Dead())
		hasMore = l.Cascade(quota)
		if !hasMore && len(l.Dead()) == known {
			before := h.work()
			l.Search(before+budget, quota)
			budget -= h.work() - before
		}
		hasMore = hasMore || len(l.Dead()) > known
		dead = dead.Plus(h.sizeOf(l.Dead()[known:]))
	}
	return dead
}

// sizeOf returns what some objects use up.
func (h *Heap) sizeOf(ids []uint32) cost.Amount {
	size, entries := cost.Amount{IDs: len(ids)}, h.store.Entries
	for _, id := range ids {
		size.Cells += int(entries[id].Size)
	}
	if !h.hasObjectsOutside() {
		return size
	}
	for _, id := range ids {
		e := entries[id]
		if e.Size > 0 {
			continue
		}
		if row := h.hosts.Find(id, e); row != nil {
			size.HostBytes += row.Bytes
		} else {
			size.Cells += blobs.CellsFor(len(h.blobs.Bytes(id, e)))
		}
	}
	return size
}

// hasObjectsOutside reports whether there may be host values or byte objects.
func (h *Heap) hasObjectsOutside() bool { return h.hosts.Len()+h.blobs.Len() > 0 }

// writeOff frees what the ledger has proved dead, which has the given size, and empties the
// nursery. It leaves room for r at the end of the space.
func (h *Heap) writeOff(size cost.Amount, r *request) {
	s, l := &h.store, &h.ledger
	dead := l.Dead()
	h.weak.Sweep(dead, s.Entries)
	if h.hasObjectsOutside() {
		for _, id := range dead {
			h.hosts.Remove(id, s.Entries)
			h.blobs.Remove(id, s.Entries[id])
		}
	}
	s.WriteOff(dead)
	h.log.freed = h.log.freed.Plus(size)
	h.log.stats.CellsWrittenOff += int64(size.Cells)
	l.Tell(heapview.WrittenOff, 0, size.Cells)

	s.EmptyNursery(dead)
	h.forget(dead)
	if s.KeepsOrder() {
		h.compact(s.Usage, s.Slide, h.topAfter(r)-s.Top)
	}
	if h.blobs.Len() > 0 {
		slideBytes := func(quota int) int64 { return h.blobs.Slide(quota, s.Entries) }
		h.compact(h.blobs.Usage, slideBytes, 0)
	}
	l.Tell(heapview.Absorbed, 0, 0)
}

// compact slides the objects of the space or of the arena as far as the plan says, and in any
// case until the pending cells fit above them.
func (h *Heap) compact(usage func() cost.Usage, slide func(quota int) int64, pending int) {
	for {
		u := usage()
		quota := h.policy.SlideQuota(u, pending, h.mostCells())
		if quota == 0 {
			return
		}
		h.meter.Expect(min(quota, u.End))
		h.meter.Add(slide(quota))
	}
}

// flushJournal counts the stores in a full journal.
func (h *Heap) flushJournal() {
	l := &h.ledger
	h.store.MakeOld(l.Flush())

	state := h.state()
	if h.policy.Counted(h.unchargedWork(), &state) || l.IsOutOfRanks() {
		h.closeLedger()
	}
	h.endPause()
}
