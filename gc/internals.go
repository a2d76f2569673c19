package gc

import (
	"math"

	"github.com/ptrlang/ptrgc/gc/internal/cost"
	"github.com/ptrlang/ptrgc/gc/internal/policy"
	"github.com/ptrlang/ptrgc/internal/heapview"
	"github.com/ptrlang/ptrgc/internal/layout"
	"github.com/ptrlang/ptrgc/internal/lend"
)

// internals are what a heap lends to the rest of this module, through [lend.From]. Each client
// names the methods that it needs in an interface of its own.
type internals struct{ h *Heap }

type lender = lend.Lender[internals]

// The next methods let compiled code allocate, load and store without calling Go.

// Window returns the arrays and bounds that native code needs to allocate, load and store.
func (in internals) Window() (w layout.Window[Value]) {
	h := in.h
	h.store.Lend(&w)
	w.End, w.IDEnd = h.end, h.idEnd
	w.Journal = h.ledger.LendJournal()
	return w
}

// Barrier returns the write barrier that the heap now needs.
func (in internals) Barrier() layout.Barrier {
	switch {
	case in.h.config.Stress:
		return layout.Refuse
	case in.h.ledger.IsOpen():
		return layout.Record
	}
	return layout.Remember
}

// Advance updates the heap with what native code has added through a Window: cells, ids, remembered
// cells and journal entries. Each argument is a new total.
func (in internals) Advance(top, taken, remembered, journalled int) {
	in.h.store.TakeBack(top, taken, remembered)
	in.h.ledger.TakeBackJournal(journalled)
}

// The next methods let ptrlang reuse a machine, count fuel, and make a call of the host's
// succeed or fail as a whole.

// Reset makes the heap behave as a new one, but keeps its largest arrays. It calls no
// release, and the heap must have no pins.
func (in internals) Reset() {
	h, mode := in.h, in.h.policy.Mode
	h.ledger.Reset()
	h.store.Reset()
	h.roots.ReleaseStacks()
	*h = Heap{
		store:  h.store,
		ledger: h.ledger,
		limit:  h.limit,
		visit:  h.visit,
		config: h.config,
		lender: h.lender,
	}
	h.begin(mode)
}

// MakeRoom collects and fails as [Heap.AllocInto] would for some cells and some host bytes
// together, but allocates nothing. If they fit, *root becomes 0.
func (in internals) MakeRoom(root *Value, cells int, hostBytes int64) error {
	err := in.h.makeRoom(&request{cells: cells, hostBytes: hostBytes, replaced: root})
	if err == nil {
		*root = Value{}
	}
	in.h.finish()
	return err
}

// Spent returns the sum of Stats.CellsAllocated and Stats.Work, and how many calls of
// [Heap.Store] are sure to add nothing to that sum.
func (in internals) Spent() (units int64, freeStores int) {
	h := in.h
	freeStores = math.MaxInt
	if h.ledger.IsOpen() {
		journal := h.ledger.LendJournal()
		freeStores = cap(journal) - len(journal)
	}
	return h.log.freed.Cells + int64(h.heldCells()) + h.work(), freeStores
}

// ReplaceHost gives a live host handle another value of the same size.
func (in internals) ReplaceHost(handle Value, value any) { in.h.hostOf(handle).Value = value }

// SetHostLimit is [Heap.SetLimit] for Config.MaxHostBytes.
func (in internals) SetHostLimit(bytes int64) error {
	return in.h.setLimit(cost.Amount{Cells: in.h.limit.Cells, HostBytes: bytes})
}

// SuspendWorkBound says whether to hold back ErrThrashing. Work is counted either way.
func (in internals) SuspendWorkBound(suspended bool) { in.h.boundIsLifted = suspended }

// The next methods let the playground, the report and the command's trace watch a heap.

// Watch sets Config.Record and Config.OnCollect, for a heap that a VM has made.
func (in internals) Watch(record func(Collection) bool, onCollect func(Collection)) {
	in.h.config.Record, in.h.config.OnCollect = record, onCollect
}

// WatchLedger calls watcher for each step of each settling, until the heap is Reset. The watcher is
// called in the midst of an allocation, so it may only read the heap, and must not panic.
func (in internals) WatchLedger(watcher func(heapview.LedgerEvent)) {
	in.h.ledger.Watch(watcher)
}

// LedgerIsOpen reports whether references are being counted.
func (in internals) LedgerIsOpen() bool { return in.h.ledger.IsOpen() }

// Account returns what the ledger knows of an id. It reports false for a young object, and
// while the ledger is closed. Between settlings the counts are as the last one left them.
func (in internals) Account(id int) (heapview.Account, bool) { return in.h.ledger.Account(id) }

// Top returns where the objects in the space end. Below that, a cell of no object is a hole.
func (in internals) Top() int { return in.h.store.Top }

// UsedCells returns Stats.UsedCells, without computing the other statistics.
func (in internals) UsedCells() int { return in.h.heldCells() }

// The last methods let tests reach the ledger with small programs.

// ForceLedger opens the ledger of a new heap, and keeps it open however much room there is.
func (in internals) ForceLedger() { in.h.begin(policy.AlwaysLedger) }

// Ledger reports whether the ledger is open, and what its searches have done so far.
func (in internals) Ledger() (open bool, deadInCycles, cutSearches int64) {
	deadInCycles, cutSearches = in.h.ledger.Searches()
	return in.h.ledger.IsOpen(), deadInCycles, cutSearches
}

// SettleAll writes off all that the ledger can prove dead, with no bound on its searches.
// The ledger must be open, and the heap not under stress.
func (in internals) SettleAll() {
	h, r := in.h, &request{replaced: new(Value)}
	h.gatherRoots(r)
	h.writeOff(h.sizeOf(h.proveAllDead(r)), r)
	h.replanAfterSettling(r)
	h.openFastPath()
	h.finish()
}
