package gc

import "fmt"

// Charge counts cells that the VM keeps outside the heap against the limit, such as its frames,
// the slots of its stacks and its code. A Charge or an allocation fails with [ErrOutOfMemory] if
// and only if the reachable cells and the charges would then pass the limit.
//
// If the cells fit beside all that the heap holds, Charge only adds them up. Otherwise it
// collects as an allocation does, so the VM's values must be roots. Under [Config.Stress] it
// always collects. A Charge that fails has charged nothing.
func (h *Heap) Charge(cells int) error {
	spare := h.cellsAllowed() - h.heldCells()
	if uint(cells) > uint(spare) || h.busy || h.closed || h.config.Stress {
		return h.chargeAfterCollecting(cells)
	}
	h.charges.cells += cells
	h.end = min(h.end, h.store.Top+spare-cells)
	return nil
}

func (h *Heap) chargeAfterCollecting(cells int) error {
	r := &request{cells: cells, isOutside: true, caller: byCharge, replaced: new(Value)}
	err := h.makeRoom(r)
	if err == nil {
		h.charges.cells += cells
		h.openFastPath()
	}
	h.finish()
	return err
}

// Refund takes back cells that [Heap.Charge] has counted. It never collects, and a callback may
// call it. To refund a negative number changes nothing, and to refund more than is charged
// leaves no charge. In either case [Heap.Verify] then fails with [ErrBounds], and under
// [Config.Stress] so does the next allocation.
func (h *Heap) Refund(cells int) {
	c := &h.charges
	if uint(cells) > uint(c.cells) {
		c.isMisused = true
		cells = min(max(cells, 0), c.cells)
	}
	c.cells -= cells
}

// cellsAllowed returns what the charges leave of the limit.
func (h *Heap) cellsAllowed() int { return h.limit.Cells - h.charges.cells }

// charges are the cells that the VM keeps outside the heap.
type charges struct {
	cells     int
	isMisused bool // Refund was given a wrong number, and that has not been reported yet
}

// clause returns the part of an out-of-memory message that gives the charges, or "" if there are
// none.
func (c *charges) clause() string {
	if c.cells == 0 {
		return ""
	}
	return fmt.Sprintf("%d charged, ", c.cells)
}

// takeMisuse returns the error for a wrong Refund, once.
func (c *charges) takeMisuse() error {
	if !c.isMisused {
		return nil
	}
	c.isMisused = false
	return fmt.Errorf("%w: Refund was given a negative number, or more than was charged", ErrBounds)
}
