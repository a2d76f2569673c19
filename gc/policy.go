package gc

import "cmp"

// This file decides when to collect, when to promote, and how much memory to
// hold. It affects speed and the choice of ids, never whether a request fits.
//
// Sizes and costs are compared as weights: a cell weighs one, and so do an id
// and hostBytesPerCell bytes of host values. Counting all three is what makes a
// loop that allocates no cells collect.

const (
	// defaultYoungCells lets the young part and its table entries stay in a
	// core's second-level cache.
	defaultYoungCells = 32 << 10

	// maxYoungCells bounds how far the young part grows to let objects die.
	maxYoungCells = 1 << 20

	minSpaceCells    = 64
	minTableEntries  = 16
	hostBytesPerCell = 16

	// minorOverhead is the cost of a minor collection that finds nothing.
	minorOverhead = 32

	// Young survivors are promoted, even into a full heap, once recopying them
	// has cost as much as this many full collections.
	recopyTolerance = 3

	// The bounds of policy.patience.
	minPatience, maxPatience = 16, 256
)

type policy struct {
	// youngCells is how much may be allocated between collections.
	youngCells int

	// A collection is due when an allocation would pass one of these.
	dueTop, dueIDs int
	dueHostBytes   int64

	// maxIDs bounds the ids in use, and so the table. Each reachable id is held by
	// a cell or a root, so a full collection then frees at least a third of them.
	maxIDs int

	// A full collection is due when the old part outweighs fullWeight, or when
	// effort, the cost of all since the last one, passes patience times the old
	// part's weight. The second rule finds old garbage that is not growing.
	fullWeight, effort, patience int64

	briefLeft int   // collections left in the present brief run
	recopied  int64 // the weight of survivors left young since the last promotion
	adaptedAt int64 // the number of collections when adapt last ran
	trimmedAt int64 // the number of objects allocated when the table was last trimmed
}

func (h *Heap) initPolicy() {
	p := &h.policy
	p.youngCells = cmp.Or(h.config.YoungCells, defaultYoungCells)
	p.fullWeight = 2 * int64(p.youngCells)
	p.patience = minPatience
	h.schedule(0)
}

func (h *Heap) weight() int64 {
	return int64(h.top+h.usedIDs) + h.hosts.bytes/hostBytesPerCell
}

func (h *Heap) oldWeight() int64 {
	return int64(h.oldTop+h.oldIDs) + h.hosts.oldBytes/hostBytesPerCell
}

func (h *Heap) collectionDue(r *request) bool {
	p := &h.policy
	return h.top+r.cells > p.dueTop || h.usedIDs >= p.dueIDs ||
		r.hostBytes > p.dueHostBytes-h.hosts.bytes || h.config.Stress
}

func (h *Heap) fullDue(r *request) bool {
	p, old := &h.policy, h.oldWeight()
	return h.oldTop+r.cells > h.limit || h.usedIDs >= h.policy.maxIDs ||
		old > p.fullWeight || p.outOfPatience(old)
}

// adapt runs after each collection but the brief ones. The old part weighed
// oldBefore until then.
func (h *Heap) adapt(r *request, full bool, oldBefore int64) {
	p := &h.policy
	total, old := h.weight(), h.oldWeight()
	survivors := total - old + int64(len(h.remembered.cells))
	crowded := survivors > int64(p.youngCells/4)
	collections := h.log.stats.Collections - p.adaptedAt // brief ones count as copies of this one
	p.adaptedAt = h.log.stats.Collections
	if h.config.YoungCells == 0 {
		h.resizeYoung(total, survivors)
	}

	// Promoting an object that soon dies wastes room until the next full
	// collection, which in a nearly full heap is at once.
	p.recopied += survivors * collections
	roomy := h.limit-h.top >= h.top/4
	if !h.config.NoGenerations && (crowded && roomy || p.recopied > recopyTolerance*total) {
		h.promote()
		p.recopied = 0
	} else if full {
		h.rememberAgain()
	}

	if full {
		p.planNextFull(oldBefore, old, total)
		h.shrink(r.cells)
	} else {
		examined := h.log.current.Before - h.oldTop + len(h.roots.values)
		p.effort += (int64(examined) + survivors + minorOverhead) * collections
	}
	h.schedule(r.cells)

	p.briefLeft = 0
	if (!full || h.oldIDs == 0) && h.nextWillBeBrief(survivors) {
		p.briefLeft = briefRun
	}
}

func (p *policy) outOfPatience(old int64) bool {
	return p.effort/p.patience > old+2*int64(p.youngCells)
}

// planNextFull follows a full collection, which took the old part from one
// weight to another, and left the given weight alive.
func (p *policy) planNextFull(oldBefore, oldAfter, live int64) {
	p.fullWeight = 2*live + 2*int64(p.youngCells)
	if oldBefore-oldAfter >= oldBefore/8 {
		p.patience = minPatience
	} else { // it freed little, and the next would only copy the same again
		p.fullWeight += live
		if p.outOfPatience(oldBefore) {
			p.patience = min(2*p.patience, maxPatience)
		}
	}
	p.effort = 0
}

// resizeYoung keeps the cost of a collection small beside the allocation that
// it makes room for.
func (h *Heap) resizeYoung(total, survivors int64) {
	young := int64(h.policy.youngCells)
	switch {
	case h.config.NoGenerations:
		young = 2 * total
	case survivors > young/4:
		young = min(2*young, maxYoungCells)
	case survivors < young/64:
		young -= young / 4
	}
	young = max(young, defaultYoungCells, 4*int64(len(h.roots.values)))
	h.policy.youngCells = int(min(young, MaxCells))
}

// schedule sets when the next collection is due, beyond a pending request.
func (h *Heap) schedule(pending int) {
	p := &h.policy
	p.dueTop = min(h.top+pending+p.youngCells, h.limit)
	p.maxIDs = h.limit + h.limit/2 + 2*len(h.roots.values) + defaultYoungCells
	p.dueIDs = min(h.usedIDs+p.youngCells, h.policy.maxIDs)
	p.dueHostBytes = h.hosts.bytes + min(int64(p.youngCells)*hostBytesPerCell, h.config.MaxHostBytes-h.hosts.bytes)
	h.openFastPath()
}

// openFastPath lets allocation run unchecked until a collection or growth is due.
func (h *Heap) openFastPath() {
	h.end = min(h.policy.dueTop, len(h.space))
	if !h.config.Stress {
		h.idEnd = min(h.policy.dueIDs, len(h.ids))
	}
}

// grow provides the given number of free cells, and a free id.
func (h *Heap) grow(cells int) {
	if need := h.top + cells; need > len(h.space) {
		h.resizeSpace(min(max(need+need/8, 2*len(h.space), minSpaceCells), h.limit))
		h.openFastPath()
	}
	if h.usedIDs == len(h.ids) {
		more := min(max(len(h.table), minTableEntries), maxID-len(h.table))
		if !h.config.Stress {
			more = min(more, max(h.policy.maxIDs-h.usedIDs, h.usedIDs/8+1))
		}
		h.growTable(len(h.table) + more)
		h.openFastPath()
	}
}

// shrink gives back memory that the live data and a pending request are far
// from needing.
func (h *Heap) shrink(pending int) {
	p := &h.policy
	young := max(p.youngCells, defaultYoungCells)
	if need := h.top + pending + young; need < len(h.space)/4 {
		h.resizeSpace(2 * need)
	}
	// Trimming reads the whole table, so allocation has to pay for it first.
	made := h.Stats().ObjectsAllocated
	if need := h.usedIDs + young; need < len(h.table)/4 && made-p.trimmedAt > int64(len(h.table)/4) && !h.config.Stress {
		h.trimTable(2 * need)
		p.trimmedAt = made
	}
	h.hosts.values = trimmed(h.hosts.values)
	h.roots.values = trimmed(h.roots.values)
}

// provideIdle makes the idle space large enough. A minor collection needs room
// for just the young part.
func (h *Heap) provideIdle(full bool) {
	need := len(h.space)
	if !full {
		need = h.top - h.oldTop
	}
	if len(h.idle) < need {
		h.idle = nil // as in resizeSpace
		h.idle = make([]Value, min(2*need+briefWeight, len(h.space)))
	}
}

func (h *Heap) resizeSpace(n int) {
	h.idle = nil // first, so that there are never three spaces
	h.space = resized(h.space[:h.top], n)
}
