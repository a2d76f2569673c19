package marksweep

import (
	"github.com/ptrlang/ptrgc/internal/heapview"
	"github.com/ptrlang/ptrgc/internal/lend"
)

// internals are what a heap lends to the rest of this module.
type internals struct{ h *Heap }

type lender = lend.Lender[internals]

// Watch has f told of each move of each collection. At heapview.Begin it may read
// the heap, and at no other.
func (in internals) Watch(f func(heapview.Event)) { in.h.watcher = f }

func (h *Heap) tell(kind heapview.EventKind, block, other int) {
	if h.watcher != nil {
		h.watcher(heapview.Event{Kind: kind, Block: block, Other: other})
	}
}
