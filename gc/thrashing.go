package gc

import (
	"fmt"

	"github.com/ptrlang/ptrgc/gc/internal/cost"
	"github.com/ptrlang/ptrgc/gc/internal/policy"
)

// This file carries out Config.MaxWorkPerCell.

// isThrashing reports whether the limit forces a collection for r, when too much work has been
// done already.
func (h *Heap) isThrashing(r *request) bool {
	if h.boundIsLifted || h.config.Stress {
		return false
	}
	state := h.state()
	return !h.bound.Allows(h.work(), h.allocatedWeight(), &state) && !h.admits(state.Held, r)
}

func (h *Heap) allocatedWeight() int64 { return h.allocated().Since(cost.Tally{}) }

// retryOrRefuse answers a request in a heap that is thrashing. If the program may have let go of
// its data since it was last refused, a full collection finds out.
func (h *Heap) retryOrRefuse(r *request) error {
	r.isRetry = h.bound.Retries(h.digestRoots(r))
	h.chooseFastStores()
	if !r.isRetry {
		return fmt.Errorf("%w: %d for %d cells allocated, and %d a cell allowed",
			ErrThrashing, h.work(), h.allocatedWeight(), h.config.MaxWorkPerCell)
	}

	before := h.held().Weight()
	err := h.collectFor(r)
	if h.held().Weight() <= before/2 { // the program has made a fresh start
		h.bound.ExcuseExcess(h.work(), h.allocatedWeight())
	}
	return err
}

// digestRoots counts and hashes the handles in the gathered roots, and in the root that r would
// overwrite.
func (h *Heap) digestRoots(r *request) (digest policy.RootDigest) {
	add := func(roots []Value) {
		const multiplier = 0x9e3779b97f4a7c15 // odd, so that no handle is shifted out of the hash
		for _, v := range roots {
			if v.isHandle() {
				digest.Handles++
				digest.Hash = (digest.Hash + uint64(v.id())) * multiplier
			}
		}
	}
	add([]Value{*r.replaced})
	for roots := range h.roots.All() {
		add(roots)
	}
	return digest
}

// noteStore tells the bound on work of the first store after a refusal.
func (h *Heap) noteStore() {
	h.bound.Stored()
	h.chooseFastStores()
}
