package marksweep

import (
	"github.com/ptrlang/ptrgc/internal/heapview"
	"github.com/ptrlang/ptrgc/internal/lend"
)

// internals are the methods that a heap offers the rest of this module, through lend.From.
type internals struct{ h *Heap }

type lender = lend.Lender[internals]

// Watch makes each collection call f with each of its events. The function may read the heap only
// during a heapview.Begin event.
func (in internals) Watch(f func(heapview.Event)) { in.h.watcher = f }

func (h *Heap) tell(kind heapview.EventKind, block, other int) {
	if h.watcher != nil {
		h.watcher(heapview.Event{Kind: kind, Block: block, Other: other})
	}
}
