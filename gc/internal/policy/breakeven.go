package policy

// A contest chooses between generations and the ledger. This is the ski rental problem: pay
// as you go until that has cost as much as changing would. The two take turns:
//
//  1. What one spends beyond the least that the other could have is its debt.
//  2. Its turn ends when the debt would have paid for a change.
//  3. If it proved the cheaper, it may next run up four times its last debt. The other may
//     run up a sixteenth of that, since a short turn can mislead.
//
// So while a program behaves alike, the dearer regime wastes about a sixteenth, and a few
// full collections a turn. When the program changes, no turn wastes more than 256 of them.
type breakEven struct{ now, last period }

type period struct {
	work, allocated   int64
	excess, allowance int64
}

const (
	cheaperGrowth = 4
	dearerShare   = 16
	maxExcess     = 256 // in full collections
)

// priceOfChange is given the work of a full collection. One of those may be bad luck, so
// the price is more.
func priceOfChange(full int64) int64 { return full + full/2 }

// charge accounts for work that the other regime could at best have done for rival.
func (c *breakEven) charge(work, otherWork int64) {
	c.now.work += work
	c.now.excess = max(c.now.excess+work-otherWork, 0)
}

// isOver reports whether the turn is, given the work of a full collection.
func (c *breakEven) isOver(full int64) bool {
	return c.now.excess > min(max(priceOfChange(full), c.now.allowance), maxExcess*full)
}

// swap begins the other regime's turn.
func (c *breakEven) swap() {
	next := period{allowance: c.now.excess / dearerShare}
	if c.last.rate() <= c.now.rate() { // in a tie too, or turns would never lengthen
		next.allowance = max(next.allowance, cheaperGrowth*c.last.excess)
	}
	c.now, c.last = next, c.now
}

// rate is the work for each cell allocated.
func (t period) rate() float64 { return float64(t.work) / float64(t.allocated+1) }
