package gc

import (
	"fmt"

	"github.com/ptrlang/ptrgc/gc/internal/cost"
)

// Limit returns the most cells that may be reachable or charged: see [Heap.Charge].
func (h *Heap) Limit() int { return h.limit.Cells }

// SetLimit changes the limit, for example to lend an error handler some room. Lowering it takes
// a full collection. If more than the new limit is reachable or charged, SetLimit fails with
// [ErrOutOfMemory], and the limit stays as it was. Under [Config.ShortPauses], raising the limit
// above the highest so far takes a full collection too.
func (h *Heap) SetLimit(limit int) error {
	if limit < 0 {
		return fmt.Errorf("%w: limit %d", ErrNegativeSize, limit)
	}
	if err := h.config.check(limit); err != nil {
		return err
	}
	return h.setLimit(cost.Amount{Cells: min(limit, MaxCells), HostBytes: h.limit.HostBytes})
}

func (h *Heap) setLimit(limit cost.Amount) error {
	if err := h.unavailable(); err != nil {
		return err
	}
	var err error
	if limit.Cells < h.limit.Cells || limit.HostBytes < h.limit.HostBytes {
		err = h.lowerLimit(limit)
	} else {
		h.limit = limit // the schedule takes up the new limit at the next collection or settling
	}
	h.finish()
	if err == nil && h.store.IsReserved() && h.mostCells() > h.store.ReservedCells() {
		return h.collectAll(bySetLimit) // to reserve address space for the new limit
	}
	return err
}

func (h *Heap) lowerLimit(limit cost.Amount) error {
	r := collectRequest(bySetLimit)
	h.gatherRoots(r)
	if err := h.collectFor(r); err != nil {
		return err
	}
	switch live := h.held(); {
	case live.Cells+h.charges.cells > limit.Cells:
		return fmt.Errorf("%w: %d cells reachable, %s%d allowed",
			ErrOutOfMemory, live.Cells, h.charges.clause(), limit.Cells)
	case live.HostBytes > limit.HostBytes:
		return fmt.Errorf("%w: %d bytes reachable, %d allowed",
			ErrHostLimit, live.HostBytes, limit.HostBytes)
	}

	h.limit = limit
	h.fitToLimit()
	return nil
}
