package gc

// This file decides when to collect, and how. It affects speed, memory and the
// choice of ids, and never whether a request fits.

// An amount is some objects, by the three things that they use up.
type amount struct {
	cells, ids int
	hostBytes  int64
}

func (a amount) plus(b amount) amount {
	return amount{a.cells + b.cells, a.ids + b.ids, a.hostBytes + b.hostBytes}
}

func (a amount) minus(b amount) amount { return a.plus(amount{-b.cells, -b.ids, -b.hostBytes}) }

// weight is an amount as one number, in cells. Counting ids and host bytes is what
// makes a loop that allocates no cells collect.
func (a amount) weight() int64 {
	return max(int64(a.cells), int64(a.ids), min(a.hostBytes/hostBytesPerCell, 1<<40))
}

const (
	hostBytesPerCell = 16

	// minYoungCells lets the young part and its table entries stay in a core's
	// second-level cache.
	minYoungCells = 32 << 10

	// fixedCost is that of a collection which finds nothing, in cells copied.
	fixedCost = 32

	// The young part is this many times what survived of the last. Survivors
	// that are a larger share than that are promoted, not copied again.
	youngPerSurvivor = 8

	// A full collection is due when the heap has doubled since the last one; or, so
	// that a dropped structure does not stay for ever, when it has been allocated
	// this many times over.
	maxTurnover = 32

	// Collecting thrashes when it costs more than this for each cell allocated.
	maxCopiesPerCell = 4
)

// An outcome is what sizing knows of the collection that has just run.
type outcome struct {
	last                plan // that led to it
	full                bool
	atLimit             bool // the request did not fit until then
	ledgerFailed        bool // to make it fit
	roots               int
	limit, before, live amount

	// These are weights. What was allocated includes the pending request.
	survivors          int64 // of the young part
	allocated          int64 // since the last collection
	allocatedSinceFull int64
}

// A plan holds until the next collection.
type plan struct {
	youngCells int  // how much may be allocated until then
	full       bool // it will be a full one
	promote    bool // the survivors become old
	ledger     bool // the ledger is kept

	// What the latest full collection found.
	liveAtFull     int64
	growing        bool // nearly everything was alive
	ledgerDefeated bool // the ledger had failed almost at once
}

func planAfter(o outcome) plan {
	live, cost := o.live.weight(), traceCost(o.live, o.roots)
	thrashed := o.atLimit && o.allocatedSinceFull < cost/maxCopiesPerCell
	defeated := thrashed && o.ledgerFailed
	if o.full && isTight(o.limit, o.live, cost/2) && (o.last.ledger || thrashed) && !defeated {
		return ledgerPlan(o)
	}
	p := o.last
	if o.full {
		p = plan{liveAtFull: live, growing: 8*live > 7*o.before.weight(), ledgerDefeated: defeated}
	}
	least := max(minYoungCells, 4*int64(o.roots))
	young, room := least, 2*(p.liveAtFull+least)-live
	if !p.growing { // or else waiting longer would let nothing more die
		young = max(least, youngPerSurvivor*o.survivors)
	}
	p.youngCells = int(min(young, max(room, least), MaxCells))
	p.promote = o.full || youngPerSurvivor*o.survivors > o.allocated
	p.full = young >= room || !o.full && o.allocatedSinceFull > maxTurnover*(live+least)
	if p.ledgerDefeated { // minor collections are the one hope left, however often they come
		p.promote = o.full || p.promote && o.survivors > fixedCost
	} else if o.atLimit && o.allocated < traceCost(amount{}, o.roots)/maxCopiesPerCell {
		p.full = true // and that opens the ledger
	}
	return p
}

// ledgerPlan leaves room for the holes that are not reused. Many programs leave
// none, so the first plan leaves little.
func ledgerPlan(o outcome) plan {
	room := traceCost(o.live, o.roots) / 2
	if !o.last.ledger {
		room = room/32 + fixedCost
	}
	return plan{youngCells: int(room), full: true, ledger: true}
}

// textbookPlan is planAfter for a heap with neither generations nor a ledger.
func textbookPlan(o outcome) plan {
	young := max(minYoungCells, 4*int64(o.roots), 2*o.live.weight())
	return plan{youngCells: int(min(young, MaxCells)), full: true}
}

// traceCost is the cost of collecting, if the given amount survives.
func traceCost(live amount, roots int) int64 {
	return int64(max(live.cells, live.ids)) + int64(roots) + fixedCost
}

// isTight reports whether a limit leaves less than the given weight to spare.
func isTight(limit, live amount, enough int64) bool {
	spare := limit.minus(live)
	return int64(spare.cells) < enough || spare.hostBytes < live.hostBytes && spare.hostBytes/hostBytesPerCell < enough
}

// withSlack returns how many cells, or ids, may be taken under a limit. The slack
// is for dead ones, so that a full collection always frees a fair share.
func withSlack(limit int) int { return limit + limit/4 + fixedCost }
