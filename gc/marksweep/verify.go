package marksweep

import (
	"fmt"
	"math/bits"

	"github.com/ptrlang/ptrgc/gc"
)

// Verify checks the whole heap, and changes nothing. It fails with [gc.ErrStale]
// if a root or a field holds a handle to nothing, and with [gc.ErrCorrupt] if an
// invariant of the collector is broken.
func (h *Heap) Verify() error {
	if h.busy {
		return gc.ErrBusy
	}
	h.gatherRoots(new(gc.Value))
	return h.verify()
}

func (h *Heap) verify() error {
	if err := h.verifyBlocks(); err != nil {
		return fmt.Errorf("%w: %w", gc.ErrCorrupt, err)
	}
	for i, v := range h.roots {
		if err := h.checkHandle(v); err != nil {
			return fmt.Errorf("root %d: %w", i, err)
		}
	}
	for o := range h.Objects() {
		for i, word := range h.fields(o.Pos) {
			if err := h.checkHandle(toValue(word)); err != nil {
				return fmt.Errorf("field %d of %v: %w", i, o.Addr, err)
			}
		}
	}
	return nil
}

// verifyBlocks checks that the blocks tile the heap, and agree with the free
// list, the bitmap and the count of cells.
func (h *Heap) verifyBlocks() error {
	nextFree, objects, cells, afterFree := h.free, 0, 0, false
	for id := 1; id <= len(h.words); id = h.after(id) {
		header := h.header(id)
		color := header.Color()
		switch {
		case header.Length() > int64(len(h.words)-id):
			return fmt.Errorf("block %d runs past the end", id)
		case color != White && color != Blue, h.isObject(id) != (color == White):
			return fmt.Errorf("block %d is %v, and allocated is %t", id, color, h.isObject(id))
		case color == White:
			objects++
			cells += h.length(id)
		case afterFree:
			return fmt.Errorf("free block %d is not merged with the one before", id)
		case header.Length() > 0 && id != nextFree:
			return fmt.Errorf("the free list has %d in place of block %d", nextFree, id)
		case header.Length() > 0:
			nextFree = int(h.words[id])
		}
		afterFree = color == Blue
	}
	marked := 0
	for _, word := range h.objects {
		marked += bits.OnesCount64(word)
	}
	if nextFree != noBlock || marked != objects || cells != h.stats.UsedCells {
		return fmt.Errorf("the free list ends at %d; %d objects of %d cells are recorded as %d of %d",
			nextFree, objects, cells, marked, h.stats.UsedCells)
	}
	return nil
}
