package marksweep

import (
	"math"
	"time"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/heapview"
)

// Collect runs a collection: afterwards the heap holds just what is reachable.
// It can fail only with [gc.ErrBusy], or under stress.
func (h *Heap) Collect() error {
	if h.busy {
		return gc.ErrBusy
	}
	c, err := h.collect(new(gc.Value), 0, nil)
	if err == nil {
		h.notify(c)
	}
	return err
}

// collect marks and sweeps, with args as extra roots. The objects reachable only from *replaced
// are freed if the sweep then leaves a free block of n fields, and are otherwise kept.
func (h *Heap) collect(replaced *gc.Value, n int, args []gc.Value) (gc.Collection, error) {
	h.gatherRoots(replaced)
	h.roots = append(h.roots, args...)
	if h.config.Stress {
		if err := h.verify(); err != nil {
			return gc.Collection{}, err
		}
	}
	h.tell(heapview.Begin, noBlock, noBlock)
	start, before := time.Now(), h.stats.UsedCells
	visited := h.stats.CellsMarked + h.stats.BlocksSwept

	h.mark(h.roots...)
	if h.refers(*replaced) && !h.sweepWouldFit(n) {
		h.mark(*replaced)
	}
	h.sweep()

	s, pause := &h.stats, time.Since(start)
	s.Collections++
	s.FullCollections++
	s.Work += int64(len(h.roots)) + s.CellsMarked + s.BlocksSwept - visited
	s.PauseTotal += pause
	s.PauseMax = max(s.PauseMax, pause)
	c := gc.Collection{Seq: s.Collections, Full: true, Before: before, After: s.UsedCells, Pause: pause}
	if h.config.Stress {
		return c, h.verify()
	}
	return c, nil
}

// mark blackens all that the roots lead to. The grey blocks wait on a stack, so
// a long list needs no recursion.
func (h *Heap) mark(roots ...gc.Value) {
	for _, v := range roots {
		h.shade(v, noBlock)
	}
	for len(h.grey) > 0 {
		id := h.grey[len(h.grey)-1]
		h.grey = h.grey[:len(h.grey)-1]
		for _, word := range h.fields(id) {
			h.shade(toValue(word), id)
		}
		h.paint(id, Black)
		h.tell(heapview.Blacken, id, noBlock)
		h.stats.CellsMarked += int64(h.length(id))
	}
}

// shade turns the block that v points into grey, if it is white. The value v was found in the
// block holder, or in a root if holder is noBlock.
func (h *Heap) shade(v gc.Value, holder int) {
	if id := h.block(v); h.refers(v) && h.header(id).Color() == White {
		h.paint(id, Grey)
		h.grey = append(h.grey, id)
		h.tell(heapview.Shade, id, holder)
	}
}

// sweep turns black blocks white, and each run of other blocks into one blue
// block. It builds the free list anew.
func (h *Heap) sweep() {
	h.free, h.stats.Swept = noBlock, Layout{}
	last := noBlock
	for id := 1; id <= len(h.words); {
		start := id
		for ; id <= len(h.words) && h.header(id).Color() != Black; id = h.after(id) {
			if h.header(id).Color() == White {
				h.forget(id)
			}
			h.tell(heapview.Free, id, start)
			h.stats.BlocksSwept++
		}
		if id > start {
			last = h.release(start, id-start-1, last)
			h.stats.Swept.add(h.header(start))
			continue
		}
		h.paint(id, White)
		h.tell(heapview.Whiten, id, noBlock)
		h.stats.Swept.add(h.header(id))
		h.stats.BlocksSwept++
		id = h.after(id)
	}
}

// forget notes that a block no longer holds an object.
func (h *Heap) forget(id int) {
	h.toggleObject(id)
	h.stats.UsedCells -= h.length(id)
	if h.reuses != nil {
		h.reuses[id] = (h.reuses[id] + 1) % int32(math.MaxInt32/len(h.reuses))
	}
}

// sweepWouldFit reports whether sweeping now would free a block of n fields.
func (h *Heap) sweepWouldFit(n int) bool {
	for start, id := 1, 1; id <= len(h.words); id = h.after(id) {
		if h.header(id).Color() == Black {
			start = h.after(id)
		} else if h.after(id)-start-1 >= n {
			return true
		}
	}
	return false
}

// gatherRoots fills h.roots, with 0 in place of *replaced. It runs before any
// marking, so that a panic in the callback leaves no colour behind.
func (h *Heap) gatherRoots(replaced *gc.Value) {
	h.roots = h.roots[:0]
	if h.config.Roots != nil {
		saved := *replaced
		*replaced, h.busy = gc.Value{}, true
		defer func() { *replaced, h.busy = saved, false }()
		h.config.Roots(h.visit)
	}
}

func (h *Heap) notify(c gc.Collection) {
	if h.config.OnCollect != nil {
		h.busy = true
		defer func() { h.busy = false }()
		h.config.OnCollect(c)
	}
}
