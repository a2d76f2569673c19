package gc

import (
	"github.com/ptrlang/ptrgc/gc/internal/arrays"
	"github.com/ptrlang/ptrgc/gc/internal/policy"
)

// This file takes memory from Go as the heap fills, and gives it back.

const minSpaceCells, minIDs = 16, 8

// mostCells returns the greatest length of a semispace. Except under NoGenerations, that is more
// than the limit, to leave room for the holes of objects that the ledger has freed.
func (h *Heap) mostCells() int {
	if h.config.NoGenerations {
		return h.limit.Cells
	}
	return policy.WithSlack(h.limit.Cells)
}

// mostIDs returns the greatest length of the table of ids. Each reachable id is held by a cell or a
// root, so their number bounds it.
func (h *Heap) mostIDs() int {
	roots := h.roots.Len() + h.roots.Slots()
	return policy.WithSlack(h.limit.Cells+roots) + policy.MinYoungCells
}

// budgetedIDs returns how many ids the heap's published bound on memory allows for, given the limit
// on cells and the number of host values. Only empty objects in roots can take more. The bound has
// too few bytes for each root to cover both such an id and its account in the ledger.
func (h *Heap) budgetedIDs() int {
	return policy.WithSlack(h.limit.Cells+h.hosts.Len()) + 2*policy.MinYoungCells
}

// hasExcessIDs reports whether the table has more ids than budgetedIDs allows.
func (h *Heap) hasExcessIDs() bool { return len(h.store.IDs) > h.budgetedIDs() }

// provide grows the space and the table until they hold that many cells and ids.
func (h *Heap) provide(cells, ids int) {
	if cells > len(h.store.Active) {
		h.growSpace(cells)
	}
	if ids > len(h.store.IDs) {
		h.growTable(cells, ids)
	}
}

// provideForLedger makes room for the ids that will be needed while the ledger is open, since
// the ledger's accounts cannot grow with the table.
func (h *Heap) provideForLedger() {
	s := &h.store
	if h.policy.IsPaced && !h.config.Stress { // Stress replaces the arrays at every allocation
		h.reserve(h.mostCells(), policy.ReservedIDs(h.limit.Cells, s.Taken))
		return
	}
	state := h.state()
	free := policy.LedgerIDs(&state, int(min(h.policy.YoungCells, MaxCells)))
	most := max(min(h.mostIDs(), h.budgetedIDs()), s.Taken+2)
	if ids := min(s.Taken+free, most); ids > len(s.IDs) {
		s.GrowIDs(ids, ids)
	}
}

// reserve takes the address space for so many cells and ids, so that no growth has to copy much.
func (h *Heap) reserve(cells, ids int) {
	h.store.Reserve(cells, ids)
	h.interned.Divide()
}

// growSpace lengthens the active space to at least the given cells. It grows the space up to
// fourfold, but takes no more than the plan is likely to need.
func (h *Heap) growSpace(cells int) {
	n := len(h.store.Active)
	doubled := int(min(2*h.policy.LiveAtFull+3*policy.MinYoungCells, MaxCells))
	stride := min(max(4*n, minSpaceCells), max(h.due.Cells, doubled))
	if cells > cap(h.store.Active) {
		h.meter.Expect(cells)
	}
	h.store.Grow(min(max(cells, n+n/4, stride), h.mostCells()))
}

// growTable adds a few ids, in arrays with room for as many as the plan is likely to need.
func (h *Heap) growTable(cells, ids int) {
	atThisRate := float64(ids) * float64(h.due.Cells) / float64(cells+1)
	room := max(int(min(atThisRate, 4*float64(ids), float64(h.due.IDs))), 2*ids)
	more := min(ids/8+minIDs, max(h.due.IDs-ids, 0))
	h.meter.Expect(more)
	if ids+more > cap(h.store.IDs) {
		h.meter.Expect(room)
	}
	if ids <= h.budgetedIDs() {
		room = min(room, h.budgetedIDs())
	}
	h.store.GrowIDs(ids+more, min(room, h.mostIDs()))
}

// shrink gives back memory after a full collection, when an allocation of pending cells is waiting.
// It leaves ample room for the live data, that allocation, and as much data again.
//
// The lengths of the space and the table decide when the heap collects, and which ids it gives
// out. So only lengths may decide on a new length. Capacities, which survive Reset, may only
// decide whether an array is replaced.
func (h *Heap) shrink(pending int) {
	s, allocated := &h.store, h.allocated()
	room := pending + max(policy.MinYoungCells, int(min(h.held().Weight(), MaxCells)))

	// A program that has dropped a structure may well build another, so the space shrinks only
	// after it has been little used for a while.
	isIdle := allocated.Since(h.atBusy) > int64(len(s.Active))
	if need := s.Top + room; need < len(s.Active)/4 && isIdle {
		s.Renew(2 * need)
	}

	// Trimming reads the whole table, so it waits until enough has been allocated to amortize that.
	// A trim that gives nothing back still lets the high ids fall out of use. Trimming reorders the
	// free ids, and a host value's release must find the next one unused.
	n, need := len(s.IDs), s.Taken+room
	isAmortized := allocated.Since(h.atTrim) > int64(n/4)
	if need < n/4 && isAmortized && !h.hosts.OwesRelease() {
		if s.HighestID() < n/2 {
			n = 2 * need
		}
		h.trimTable(n)
	}

	h.blobs.Shrink(room)
	h.trimParts(arrays.Slack)
}

// idleSlack is the unused capacity, in elements, that Collect lets any slice keep.
const idleSlack = 16

// fitToLiveData replaces the space if it is over a quarter larger than the live data needs, and the
// table if it is over a half larger. It runs after the full collection of a Collect.
func (h *Heap) fitToLiveData() {
	s := &h.store
	mostCells := s.Top + s.Top/4 + idleSlack
	if len(s.Active) > mostCells {
		s.Renew(s.Top + s.Top/8)
	}
	highest := s.HighestID()
	mostIDs := highest + highest/2 + idleSlack
	if len(s.IDs) > mostIDs {
		h.trimTable(s.Taken + s.Taken/8)
	}
	h.dropCapacity(mostCells, mostIDs)
	if !h.policy.Ledger {
		h.ledger.Release()
	}
	h.ledger.Trim(idleSlack)
	h.blobs.Shrink(0)
	h.pins.trim(idleSlack)
	h.trimParts(idleSlack)
}

// trimParts lets each part give back what it no longer needs, but for some slack in each slice.
func (h *Heap) trimParts(slack int) {
	h.store.Trim(slack)
	h.roots.Trim(slack)
	h.hosts.Trim(slack)
	h.interned.Trim(len(h.store.Entries), slack)
	h.ephemerons.Trim(slack)
	h.finalizer.Trim(slack)
	h.weak.Trim(slack)
}

// dropCapacity replaces the space if it has room for more than so many cells, and the table if it
// has room for more than so many ids. No length changes.
func (h *Heap) dropCapacity(cells, ids int) {
	s := &h.store
	if s.SpaceCap() > max(cells, len(s.Active)) {
		s.Renew(len(s.Active))
	}
	if cap(s.IDs) > max(ids, len(s.IDs)) {
		s.FitTable()
		h.ledger.Release()
	}
}

func (h *Heap) trimTable(ids int) {
	if h.config.Stress { // Stress keeps the entries of dead ids, which say what freed them
		return
	}
	h.store.TrimIDs(ids)
	h.ledger.Release()
	h.atTrim = h.allocated()
}

// trimLedger frees the closed ledger's accounts if the table has so many ids that the remembered
// cells may need the memory. Otherwise the ledger keeps them for its next opening.
func (h *Heap) trimLedger() {
	if cap(h.store.Entries) > h.limit.Cells-h.limit.Cells/4 {
		h.ledger.Release()
	}
}

// trimReport frees the copy of the reported roots if the table has excess ids, so that the heap
// stays within its bound on memory. An open ledger needs the copy, and keeps it.
func (h *Heap) trimReport() {
	if h.hasExcessIDs() && !h.ledger.IsOpen() {
		h.roots.DropReport()
	}
}

// fitToLimit shrinks the space and the table to a limit that has just been lowered. A full
// collection must have just run.
func (h *Heap) fitToLimit() {
	s := &h.store
	h.ledger.Close()
	if len(s.Active) > h.mostCells() {
		s.Renew(h.mostCells())
	}
	if len(s.IDs) > h.mostIDs() {
		h.trimTable(h.mostIDs())
	}
	h.dropCapacity(h.mostCells(), h.mostIDs())
	h.store.Trim(arrays.Slack)
	h.follow(0)
}
