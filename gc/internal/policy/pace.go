package policy

import (
	"math"

	"github.com/ptrlang/ptrgc/gc/internal/cost"
)

// This file paces the ledger's jobs, for short pauses. Each settling does a slice of each job, in
// proportion to what has been allocated since the last one. So the jobs keep up with the program,
// and no pause grows with the heap. An unpaced plan does each job all at once, when it must.

const (
	// pacedYoungCells is the size of the nursery under ShortPauses.
	pacedYoungCells = 2 << 10

	// workPerCell is the work that a settling may spend on freeing for each cell allocated, and
	// again on searching for cycles. That is twice what freeing the smallest objects takes.
	workPerCell = 8

	// mostWorkFactor is about the Plan.WorkFactor of a heap that has gained nearly all its size
	// while searches were waiting. mostSpeculativeFactor caps the factor while such searches have
	// found nothing dead. It is enough for the largest cycles that a short search can find.
	mostWorkFactor, mostSpeculativeFactor = 128, 4

	// A slide passes from leastPace to mostPace cells for each cell that is added to its array. At
	// a pace of n, one that starts at the cell End is over when End/(n-1) cells have been added.
	leastPace, mostPace = 4, 12
)

// A Backlog describes the short searches that a settling under ShortPauses has left undone.
type Backlog struct {
	IsBehind    bool // some short searches are still waiting
	IsPromising bool // searches at least as long have found dead cycles before
}

// planPace makes the next plan under ShortPauses. If the heap grows while the searches are behind,
// the growth may be dead cycles. The nursery then shrinks while each settling keeps its quota, so
// the program slows down until the searches catch up, and no pause gets longer.
func (p *Policy) planPace(o *Outcome) {
	held := o.Held.Weight()
	if !o.Backlog.IsBehind || held < p.leastWhileBehind {
		p.leastWhileBehind = held
	}
	growth := held - p.leastWhileBehind
	workFactor := 1 + mostWorkFactor*growth/(held+pacedYoungCells)
	if !o.Backlog.IsPromising { // the program may only be building a large structure
		workFactor = min(workFactor, mostSpeculativeFactor)
	}
	p.Plan = pacedPlan(&o.State, workFactor)
}

func pacedPlan(s *State, workFactor int64) Plan {
	// Under a small limit the nursery must leave most of the slack to the slide.
	young := int64(min(pacedYoungCells, s.Limit.Cells/32+1))
	young = max((young+workFactor-1)/workFactor, int64(s.Roots))
	return Plan{
		YoungCells: young,
		Ledger:     true,
		IsPaced:    true,
		WorkFactor: workFactor,
		Promote:    true,
	}
}

// Quota returns the work that a settling under ShortPauses may spend on freeing, and again on
// searching for cycles, after the given weight of allocation. It does more only if its request
// needs that.
func (p *Plan) Quota(allocated int64) int64 {
	return workPerCell * p.WorkFactor * (min(allocated, p.YoungCells) + 1)
}

// SlideQuota returns how many cells a slide should now pass, in an array that may not end above
// the cell most. If it has no room for the pending cells, the slide must be finished.
func (p *Plan) SlideQuota(u cost.Usage, pending, most int) int {
	room := most - u.End - pending
	switch {
	case room < 0, !p.IsPaced && u.Dead > u.Live/4+2*few:
		return math.MaxInt
	case !p.IsPaced:
		return 0
	}

	room = max(room-int(p.YoungCells), 1)
	// The slide starts a little before it must, since a nursery comes in one piece.
	isCramped := room <= u.End/(mostPace-2) && u.Dead > 0
	isSparse := u.Dead > u.Live+int(p.YoungCells)
	if !u.IsSliding && !isCramped && !isSparse {
		return 0
	}
	pace := min(max(2+u.End/room, leastPace), mostPace)
	if isCramped || u.Dead > 2*u.Live {
		return pace * u.Added
	}

	// While that is safe, a large object pays only for its own cells, which keeps its pause short.
	return u.Added + (pace-1)*min(u.Added, int(p.YoungCells))
}

// ReservedIDs returns how many ids a heap under ShortPauses makes room for. The number doubles when
// the ids in use come near it. Each reachable id is held by a cell or a root, so that happens only
// if roots hold many empty objects or host values.
func ReservedIDs(limit, inUse int) int {
	ids := WithSlack(limit) + 2*pacedYoungCells
	for ids-ids/8 < inUse {
		ids *= 2
	}
	return ids
}
