package marksweep

import (
	"fmt"

	"github.com/ptrlang/ptrgc/gc"
)

// Alloc returns the address of a new object of n cells, each holding init.
// It takes n+1 words.
func (h *Heap) Alloc(n int, init gc.Value) (gc.Value, error) {
	var addr gc.Value
	err := h.AllocInto(&addr, n, init)
	return addr, err
}

// AllocInto is like [Heap.Alloc], but stores the address in *root. The new object may reuse the
// blocks that were reachable only from the old value of *root. On failure *root, and all that is
// reachable from it, are unchanged.
func (h *Heap) AllocInto(root *gc.Value, n int, init gc.Value) error {
	return h.allocate(root, n, []gc.Value{init})
}

// AllocOf returns the address of a new object that holds the given values.
func (h *Heap) AllocOf(cells ...gc.Value) (gc.Value, error) {
	var addr gc.Value
	err := h.allocate(&addr, len(cells), cells)
	return addr, err
}

// TryAlloc is [Heap.Alloc] without collecting. If it reports false it has done
// nothing, and the caller must call Alloc or AllocInto, which may yet succeed.
func (h *Heap) TryAlloc(n int, init gc.Value) (gc.Value, bool) {
	if n < 0 || h.busy || h.config.Stress {
		return gc.Value{}, false
	}
	return h.firstFit(n, []gc.Value{init})
}

// allocate sets *root to a new block of n fields, filled from args.
func (h *Heap) allocate(root *gc.Value, n int, args []gc.Value) error {
	switch {
	case h.busy:
		return gc.ErrBusy
	case n < 0:
		return fmt.Errorf("%w: %d cells", gc.ErrNegativeSize, n)
	case n >= len(h.words):
		return fmt.Errorf("%w: %d cells and a header wanted, in %d words", gc.ErrTooLarge, n, len(h.words))
	case !h.config.Stress:
		if addr, ok := h.firstFit(n, args); ok {
			*root = addr
			return nil
		}
	}
	c, err := h.collect(root, n, args)
	if err != nil {
		return err
	}
	defer h.notify(c)
	addr, ok := h.firstFit(n, args)
	if !ok && n == 0 {
		addr, ok = h.allocInOrphan()
	}
	if !ok {
		s := h.Stats()
		return fmt.Errorf("%w: %d cells and a header wanted; %d words are free, %d of them in the largest block",
			gc.ErrOutOfMemory, n, s.FreeWords, s.LargestFreeBlock)
	}
	*root = addr
	return nil
}

// firstFit makes an object out of the first free block with n fields or more.
// Its cells are the args, with the last repeated as needed.
func (h *Heap) firstFit(n int, args []gc.Value) (gc.Value, bool) {
	previous, id := noBlock, h.free
	for id != noBlock && h.length(id) < n {
		previous, id = id, int(h.words[id])
	}
	if id == noBlock {
		return gc.Value{}, false
	}

	next := int(h.words[id])
	if spare := h.length(id) - n; spare > 0 {
		previous = h.release(id+n+1, spare-1, previous)
	}
	h.link(previous, next)
	return h.occupy(id, n, args), true
}

// allocInOrphan allocates an empty object, which needs only a header, in an orphan: a free block
// of one word.
func (h *Heap) allocInOrphan() (gc.Value, bool) {
	for pos, header := range h.Blocks() {
		if header == NewHeader(0, 0, Blue) {
			return h.occupy(pos+1, 0, nil), true
		}
	}
	return gc.Value{}, false
}

func (h *Heap) occupy(id, n int, args []gc.Value) gc.Value {
	h.setHeader(id, NewHeader(0, int64(n), White))
	h.toggleObject(id)
	for i := range n {
		h.words[id+i] = toWord(args[min(i, len(args)-1)])
	}
	h.stats.CellsAllocated += int64(n)
	h.stats.ObjectsAllocated++
	h.stats.UsedCells += n
	return h.address(id)
}

// release makes a free block at id, and appends it to the free list, whose last block is last. It
// returns the list's new last block. A block of length 0 has no field to be linked through, and
// stays off the list.
func (h *Heap) release(id, length, last int) int {
	h.setHeader(id, NewHeader(0, int64(length), Blue))
	if length == 0 {
		return last
	}
	h.link(last, id)
	h.link(id, noBlock)
	return id
}

// link makes next follow previous on the free list, or head the list if previous is noBlock.
func (h *Heap) link(previous, next int) {
	if previous == noBlock {
		h.free = next
	} else {
		h.words[previous] = uint64(next)
	}
}
