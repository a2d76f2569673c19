// Package cost has the collector's units: amounts of memory, and prices of work.
//
// All work is counted in one unit, the time that a collection takes to copy a cell. That
// lets the policy compare two ways of collecting without a clock, so that the same
// program always collects at the same moments.
package cost

// An Amount measures some objects by the three things that they use up: cells, ids and host bytes.
type Amount struct {
	Cells, IDs int
	HostBytes  int64
}

// Plus returns a + b.
func (a Amount) Plus(b Amount) Amount {
	return Amount{a.Cells + b.Cells, a.IDs + b.IDs, a.HostBytes + b.HostBytes}
}

// Minus returns a - b.
func (a Amount) Minus(b Amount) Amount {
	return Amount{a.Cells - b.Cells, a.IDs - b.IDs, a.HostBytes - b.HostBytes}
}

// HostBytesPerCell is how many bytes of host values weigh as much as a cell.
const HostBytesPerCell = 16

// maxWeight keeps sums and small multiples of weights from overflowing.
const maxWeight = 1 << 40

// Weight is an amount as one number, in cells. Counting ids and host bytes is what
// makes a loop that allocates no cells collect.
func (a Amount) Weight() int64 {
	return max(int64(a.Cells), int64(a.IDs), min(a.HostBytes/HostBytesPerCell, maxWeight))
}

// A Tally is an amount that adds up over a whole run.
type Tally struct{ Cells, IDs, HostBytes int64 }

// Plus returns t + a.
func (t Tally) Plus(a Amount) Tally {
	return Tally{t.Cells + int64(a.Cells), t.IDs + int64(a.IDs), t.HostBytes + a.HostBytes}
}

// Since returns the weight of what has been added since an earlier tally.
func (t Tally) Since(earlier Tally) int64 {
	hostCells := (t.HostBytes - earlier.HostBytes) / HostBytesPerCell
	return max(t.Cells-earlier.Cells, t.IDs-earlier.IDs, hostCells)
}

// A Usage describes an array of objects that has gaps, in cells.
type Usage struct {
	End        int // where the objects and gaps end
	Live, Dead int // the cells in objects, and in gaps; each counts as at least one
	Added      int // the cells added since the array's last Usage was taken
	IsSliding  bool
}
