package gc

import "fmt"

// SetLimit changes the most cells that may be reachable, for example to lend an error
// handler some room. If more than that is reachable it fails with [ErrOutOfMemory], and
// the limit stays as it was. Like an allocation, it may collect.
func (h *Heap) SetLimit(limit int) error {
	if limit < 0 {
		return fmt.Errorf("%w: limit %d", ErrNegativeSize, limit)
	}
	if err := h.Collect(); err != nil {
		return err
	}
	if live := h.held().cells; live > limit {
		return fmt.Errorf("%w: %d cells reachable, %d allowed", ErrOutOfMemory, live, limit)
	}
	h.limit.cells = min(limit, MaxCells)
	if len(h.spaces.active) > h.mostCells() {
		h.spaces.resize(h.mostCells())
	}
	h.gatherRoots(&request{replaced: new(Value)})
	h.follow(0)
	return nil
}
