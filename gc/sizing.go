package gc

import "math"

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
	maxCopiesPerCell = 8

	// A ledger that has been defeated stays closed for this many more full collections.
	restAfterDefeat = 4
)

// An outcome is what sizing knows of the collection that has just run.
type outcome struct {
	full                bool
	atLimit             bool // the request did not fit until then
	fits                bool // and it does now
	ledgerFailed        bool // the ledger missed room that this collection found
	roots               int
	remembered          int // the old cells that hold a young survivor
	limit, before, live amount

	// These are weights.
	survivors          int64 // of the young part
	allocated          int64 // since the last collection, with the pending request
	allocatedSinceFull int64 // since the last full one, but no less than the pending request
}

// A plan holds until the next collection.
type plan struct {
	youngCells int  // how much may be allocated until then
	full       bool // it will be a full one
	promote    bool // the young survivors become old
	ledger     bool // the ledger is kept
	noSearch   bool // but is not to search for cycles, since a minor collection costs less

	// What the latest full collection found.
	growing        bool // nearly everything was alive
	ledgerDefeated bool // the ledger had failed almost at once
	liveAtFull     int64
	thrashes       int // how many in a row had come too soon, less any rest

	// The ledger is kept for a term: until it has written off that weight, in lots
	// that would each have paid for a minor collection. Generations then get
	// another try, and if they still thrash the next term is longer.
	term, termLeft int64
}

// revise makes p, which has led to the outcome, the next plan. It depends on nothing else.
func (p *plan) revise(o *outcome) {
	live, least := o.live.weight(), max(minYoungCells, 4*int64(o.roots))
	carried := max(o.survivors, int64(o.remembered)) // what the next minor collection would redo
	switch {
	case o.full:
		if *p = regimeAfter(*p, o); p.ledger {
			return
		}
	case o.atLimit: // where whatever is promoted and then dies costs a full collection
		p.promote = carried > 2*o.allocated+fixedCost
		p.noSearch = o.fits && !p.ledgerDefeated && !paysForMinor(o.allocated, o.roots)
	default:
		p.promote, p.noSearch = youngPerSurvivor*carried > o.allocated, false
	}
	young, room := least, 2*(p.liveAtFull+least)-live
	if !p.growing { // or else waiting longer would let nothing more die
		young = max(least, youngPerSurvivor*o.survivors)
	}
	p.youngCells = int(min(young, max(room, least), MaxCells))
	p.full = young >= room || !o.full && (p.noSearch || o.allocatedSinceFull > maxTurnover*(live+least))
}

// regimeAfter chooses, after a full collection, between generations and the ledger.
// One that thrashes may be due only to what the one before promoted, so it promotes
// nothing. If the next thrashes too, the ledger opens.
func regimeAfter(last plan, o *outcome) plan {
	live, cost := o.live.weight(), traceCost(o.live, o.roots)
	tight := isTight(o.limit, o.live, cost/2)
	minorsTooOften := last.noSearch && !last.ledger
	thrashed := tight && o.atLimit && (minorsTooOften || o.allocatedSinceFull < cost/maxCopiesPerCell)
	p := plan{promote: true, liveAtFull: live, growing: 8*live > 7*o.before.weight()}
	switch {
	case last.ledger && thrashed && o.ledgerFailed:
		p.ledgerDefeated, p.thrashes = true, -restAfterDefeat
	case last.ledger && tight && last.termLeft > 0:
		p = ledgerPlan(last, o)
		p.noSearch, p.term, p.termLeft = last.noSearch && !o.ledgerFailed, last.term, last.termLeft
	case last.ledger:
		p.term = last.term
	case thrashed && last.thrashes > 0:
		p = ledgerPlan(last, o)
		p.noSearch, p.term = last.noSearch, max(cost/4, minYoungCells, 4*last.term)
		p.termLeft = p.term
	case thrashed:
		p.thrashes, p.ledgerDefeated, p.term = last.thrashes+1, last.ledgerDefeated, last.term
		p.promote = p.thrashes < 1
	}
	return p
}

// ledgerPlan leaves room for the holes that are not reused. Many programs leave
// none, so the first plan leaves little.
func ledgerPlan(last plan, o *outcome) plan {
	room := traceCost(o.live, o.roots) / 2
	if !last.ledger {
		room = room/32 + fixedCost
	}
	return plan{youngCells: int(room), full: true, ledger: true, termLeft: math.MaxInt64}
}

// textbookPlan is for a heap with neither generations nor a ledger.
func textbookPlan(o *outcome) plan {
	young := max(minYoungCells, 4*int64(o.roots), 2*o.live.weight())
	return plan{youngCells: int(min(young, MaxCells)), full: true}
}

// traceCost is the cost of collecting, if the given amount survives.
func traceCost(live amount, roots int) int64 {
	return int64(max(live.cells, live.ids)) + int64(roots) + fixedCost
}

// paysForMinor reports whether that weight of allocation is worth a minor collection.
func paysForMinor(allocated int64, roots int) bool {
	return allocated >= traceCost(amount{}, roots)/4
}

// isTight reports whether a limit leaves less than the given weight to spare.
func isTight(limit, live amount, enough int64) bool {
	spare := limit.minus(live)
	return int64(spare.cells) < enough || spare.hostBytes < live.hostBytes && spare.hostBytes/hostBytesPerCell < enough
}

// withSlack returns how many cells, or ids, may be taken under a limit. The slack
// is for dead ones, so that a full collection always frees a fair share.
func withSlack(limit int) int { return limit + limit/4 + fixedCost }
