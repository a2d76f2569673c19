// Package blobs keeps a heap's byte objects, side by side and oldest first.
//
// Each has an id like an empty object's, and a blob here. The position in the id's entry is
// the index of the blob. Bytes hold no handles, so they need no second space: the survivors
// of a collection slide down over the dead.
package blobs

import (
	"fmt"
	"slices"

	"github.com/ptrlang/ptrgc/gc/internal/arrays"
	"github.com/ptrlang/ptrgc/internal/layout"
)

const cellBytes = 8

// CellsFor returns what a byte object of n bytes costs.
func CellsFor(n int) int { return int((uint(n) + cellBytes - 1) / cellBytes) }

// An Arena holds the byte objects.
type Arena struct {
	cells, oldCells int

	bytes    []byte
	blobs    []blob
	oldBlobs int

	// Remove leaves gaps, of which the lowest is at the index firstGap.
	gaps, firstGap int
}

type blob struct {
	id    uint32 // 0 for a gap
	start uint32 // in cells
	size  uint32 // in bytes
}

func (b blob) cells() int { return CellsFor(int(b.size)) }

func (a *Arena) bytesOf(b blob) []byte {
	if b.size == 0 {
		return []byte{}
	}
	return a.bytes[int(b.start)*cellBytes:][:b.size:b.size]
}

// Add makes an object of n zero bytes, for an id that is in use.
func (a *Arena) Add(id uint32, n int, entries []layout.Entry) {
	start, cells := len(a.bytes), CellsFor(n)
	entries[id].MoveTo(len(a.blobs))
	a.blobs = append(a.blobs, blob{id, uint32(start / cellBytes), uint32(n)})
	a.bytes = arrays.Extended(a.bytes, cells*cellBytes)
	a.cells += cells
}

// Cells returns the cost of all the objects.
func (a *Arena) Cells() int { return a.cells }

// OldCells returns the cost of the old objects.
func (a *Arena) OldCells() int { return a.oldCells }

// Len returns the number of objects and gaps.
func (a *Arena) Len() int { return len(a.blobs) }

func (a *Arena) has(id uint32, e layout.Entry) bool {
	return e.Pos() < len(a.blobs) && a.blobs[e.Pos()].id == id && e.Used()
}

// Bytes returns the content of the id that has the entry e, or nil if it is no byte object.
func (a *Arena) Bytes(id uint32, e layout.Entry) []byte {
	if !a.has(id, e) {
		return nil
	}
	return a.bytesOf(a.blobs[e.Pos()])
}

// MarkYoung makes every object count as young.
func (a *Arena) MarkYoung() { a.oldBlobs, a.oldCells = 0, 0 }

// MarkOld takes note of the objects whose entries have become old.
func (a *Arena) MarkOld(entries []layout.Entry) {
	for _, b := range a.blobs[a.oldBlobs:] {
		if entries[b.id].State() != layout.Old {
			break
		}
		a.oldBlobs++
		a.oldCells += b.cells()
	}
}

// ReachedCells returns the cost of the young objects that a trace has reached.
func (a *Arena) ReachedCells(entries []layout.Entry) (cells int) {
	for _, b := range a.blobs[a.oldBlobs:] {
		if entries[b.id].State() == layout.Reached {
			cells += b.cells()
		}
	}
	return cells
}

// Sweep drops the young objects that a trace has not reached. It returns the work of that.
func (a *Arena) Sweep(entries []layout.Entry) (work int) {
	return a.slide(a.oldBlobs, entries, layout.Reached)
}

// Remove drops the object with the given id, if there is one. All must count as young.
func (a *Arena) Remove(id uint32, e layout.Entry) {
	if !a.has(id, e) {
		return
	}
	b := &a.blobs[e.Pos()]
	b.id = 0
	a.cells -= b.cells()
	if a.gaps == 0 || e.Pos() < a.firstGap {
		a.firstGap = e.Pos()
	}
	a.gaps++
}

// CloseGaps does so if they have come to a fifth of the arena. It first charges for that.
// Every object that has not been removed must be old in the table.
func (a *Arena) CloseGaps(entries []layout.Entry, charge func(work int64)) {
	const few = 64
	gapCells := len(a.bytes)/cellBytes - a.cells
	if a.gaps+gapCells <= (len(a.blobs)-a.gaps+a.cells)/4+few {
		return
	}
	cellsAbove := a.cells - int(a.blobs[a.firstGap].start)
	charge(int64(len(a.blobs) - a.firstGap + cellsAbove/4))
	a.slide(a.firstGap, entries, layout.Old)
}

// slide keeps those of the objects, from the index first on, that are in the given state.
// There must be no gap below that.
func (a *Arena) slide(first int, entries []layout.Entry, state uint32) (work int) {
	if first == len(a.blobs) {
		return 0
	}
	work = len(a.blobs) - first
	kept, top := a.blobs[:first], int(a.blobs[first].start)
	for _, b := range a.blobs[first:] {
		e := &entries[b.id]
		if e.State() != state {
			continue
		}
		if int(b.start) != top {
			copy(a.bytes[top*cellBytes:], a.bytesOf(b))
			work += b.cells() / 4 // bytes need no scanning
		}
		e.MoveTo(len(kept))
		kept = append(kept, blob{b.id, uint32(top), b.size})
		top += b.cells()
	}
	a.bytes, a.blobs = a.bytes[:top*cellBytes], kept
	a.cells, a.gaps = top, 0
	return work
}

// Shrink gives back what is far more than the given number of new cells need.
func (a *Arena) Shrink(room int) {
	if need := len(a.bytes)/cellBytes + room; need < cap(a.bytes)/cellBytes/4 {
		a.bytes = arrays.Moved(a.bytes, 2*need*cellBytes)
	}
	if need := len(a.blobs) + room; need < cap(a.blobs)/4 {
		a.blobs = arrays.Moved(a.blobs, 2*need)
	}
}

// Clone returns a copy of the arena.
func (a *Arena) Clone() Arena {
	c := *a
	c.bytes, c.blobs = arrays.Cloned(a.bytes), arrays.Cloned(a.blobs)
	return c
}

// Abandon moves the bytes to a new array, and fills the old one with rubbish.
func (a *Arena) Abandon() {
	before := a.bytes
	a.bytes = slices.Clone(before)
	for i := range before {
		before[i] = 0xdd
	}
}

// Footprint returns the capacity of the list of blobs.
func (a *Arena) Footprint() int { return cap(a.blobs) }

// Verify checks that the blobs tile the arena, and agree with the entries.
func (a *Arena) Verify(entries []layout.Entry) error {
	top, cells := 0, 0
	for i, b := range a.blobs {
		if int(b.start) != top {
			return fmt.Errorf("byte object %d is out of place", i)
		}
		top += b.cells()
		if b.id == 0 {
			continue
		}
		cells += b.cells()
		e := entries[b.id]
		if !e.Used() || e.Size != 0 || e.Pos() != i || i < a.oldBlobs && e.State() != layout.Old {
			return fmt.Errorf("byte object %d disagrees with the entry for its id, %d", i, b.id)
		}
	}
	if cells != a.cells {
		return fmt.Errorf("byte objects total %d cells, not %d", cells, a.cells)
	}
	return nil
}
