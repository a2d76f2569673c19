package policy

import (
	"math"

	"github.com/ptrlang/ptrgc/gc/internal/cost"
)

// This file paces the ledger's jobs, for short pauses. Each settling does a slice of each job, in
// proportion to what has been allocated since the last one. So the jobs keep up with the program,
// and no pause grows with the heap. An unpaced plan does each job all at once, when it must.

const (
	// pacedYoungCells is the nursery of a paced plan.
	pacedYoungCells = 2 << 10

	// workPerCell is the work that each allocated cell buys of freeing, and of searching for
	// cycles. It is about twice what the smallest objects need.
	workPerCell = 8

	// A slide passes from leastPace to mostPace cells for each cell that is added to its array. At
	// a pace of n, one that starts at the cell End is over when End/(n-1) cells have been added.
	leastPace, mostPace = 4, 12
)

func pacedPlan(s *State) Plan {
	// Under a small limit the nursery must leave most of the slack to the slide.
	young := min(pacedYoungCells, s.Limit.Cells/32+1)
	return Plan{YoungCells: int64(max(young, s.Roots)), Ledger: true, IsPaced: true, Promote: true}
}

// Quota returns the work that a paced settling may spend on freeing, and again on searching for
// cycles, after the given weight of allocation. It does more only if its request needs that.
//
// It searches whether or not the request needs it. Dead cycles that were left to wait could come
// to refer to each other, and so grow too large for a short search.
func (p *Plan) Quota(allocated int64) int64 {
	return workPerCell * (min(allocated, p.YoungCells) + 1)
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
	return pace * u.Added
}

// ReservedIDs returns how many ids a paced heap makes room for. Each reachable id is held by a
// cell or a root, so only roots that hold empty objects or host values can make it double.
func ReservedIDs(limit, inUse int) int {
	ids := WithSlack(limit) + 2*pacedYoungCells
	for ids-ids/8 < inUse {
		ids *= 2
	}
	return ids
}
