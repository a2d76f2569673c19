package policy

// SearchBudget is the work that one settling may spend on cycles before the heap collects
// instead. A search that lengthens as it fails needs about twice the work of its last try.
func SearchBudget(s *State) int64 { return 2 * s.FullWork() }

// FirstReach returns how many cells the first search from a suspect may read.
func (p *Policy) FirstReach() int {
	if p.Mode == AlwaysLedger { // a short reach lets small tests cut searches short too
		return 4
	}
	return 64
}

// WithSlack returns how many cells, or ids, may be taken under a limit. The slack is for
// dead ones, so that a full collection always frees a fair share.
func WithSlack(limit int) int { return limit + limit/4 + few }

// LedgerIDs returns how many free ids to provide before the ledger opens, since the table cannot
// grow until it closes. There are enough for a nursery, and for so many more objects that the full
// collection needed when they run out is amortized.
func LedgerIDs(s *State, young int) int {
	spare := s.Limit.Cells - s.Held.Cells
	return min(spare, young) + int(s.FullWork()/32) + few
}

// MostListed returns the length of the ledger's lists of ids, under a limit. Garbage that is too
// much for them is a large share of the heap, so a full collection is worth its cost. A plan for
// short pauses must avoid full collections, so its lists have room for every id.
func (p *Plan) MostListed(limit int) int {
	if p.IsPaced {
		return ReservedIDs(limit, 0)
	}
	return limit/16 + MinYoungCells
}
