package policy

// A breakEven chooses between the two regimes, generations and the ledger. It is a break-even rule,
// as in ski rental: keep one regime until that has cost as much as changing would. The time from
// one change to the next is a period.
//
//  1. The work that a regime does beyond the least that the other would have is its excess.
//  2. Its period ends when the excess is more than the price of a change.
//  3. If it proved the cheaper, its next period allows four times its last excess. The other
//     regime is allowed a sixteenth of that, since a short period can mislead.
//
// While a program behaves alike, the dearer regime thus wastes about a sixteenth of the work, plus
// a few full collections a period. When the program changes, no period wastes more than 256 full
// collections.
type breakEven struct{ now, last period }

// A period records one regime's work since it took over. Its allowance is the excess work that it
// may do, if that is more than the price of a change.
type period struct {
	work, allocated   int64
	excess, allowance int64
}

const (
	cheaperGrowth = 4
	dearerShare   = 16
	maxExcess     = 256 // the most excess work in a period, in full collections
)

// priceOfChange returns the excess work that justifies changing regime, given the work of a full
// collection. It is more than one collection, since a single one may be bad luck.
func priceOfChange(full int64) int64 { return full + full/2 }

// charge adds work to the current period. otherWork is the least that the other regime would have
// needed in its place.
func (c *breakEven) charge(work, otherWork int64) {
	c.now.work += work
	c.now.excess = max(c.now.excess+work-otherWork, 0)
}

// isOver reports whether the current period should end, given the work of a full collection.
func (c *breakEven) isOver(full int64) bool {
	return c.now.excess > min(max(priceOfChange(full), c.now.allowance), maxExcess*full)
}

// swap ends the current period, and begins one for the other regime.
func (c *breakEven) swap() {
	next := period{allowance: c.now.excess / dearerShare}
	if c.last.rate() <= c.now.rate() { // a tie counts as a win, or periods would never lengthen
		next.allowance = max(next.allowance, cheaperGrowth*c.last.excess)
	}
	c.now, c.last = next, c.now
}

// rate is the work for each cell allocated.
func (t period) rate() float64 { return float64(t.work) / float64(t.allocated+1) }
