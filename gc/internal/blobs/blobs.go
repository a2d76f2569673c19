// Package blobs keeps a heap's byte objects, side by side and oldest first.
//
// Each byte object has an id, whose entry is like an empty object's, and a blob: a record here that
// says where its bytes are. The position in the id's entry is the index of the blob. Bytes hold no
// handles, so they need no second space: the living objects slide down over the dead. A large
// object has an array of its own, and takes no room among the others.
package blobs

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/ptrlang/ptrgc/gc/internal/arrays"
	"github.com/ptrlang/ptrgc/gc/internal/cost"
	"github.com/ptrlang/ptrgc/gc/internal/slide"
	"github.com/ptrlang/ptrgc/internal/layout"
)

const cellBytes = 8

// CellsFor returns what a byte object of n bytes costs.
func CellsFor(n int) int { return int((uint(n) + cellBytes - 1) / cellBytes) }

// An Arena holds the byte objects.
type Arena struct {
	cells, oldCells int

	pages    pages
	end      int // the cell at which the objects in the pages end
	blobs    slide.List[size]
	oldBlobs int

	large      map[uint32][]byte // the large objects' contents, by id
	largeCells int

	// Remove leaves gaps, which are blobs with the id 0. There is none below the index firstGap.
	objects, firstGap int
}

// A size is in bytes.
type size uint32

type blob = slide.Block[size]

func cellsOf(b blob) int { return CellsFor(int(b.Extra)) }

func isLarge(b blob) bool { return b.Extra > tailBytes }

// pagedCells returns the room that b's object takes in the pages.
func pagedCells(b blob) int {
	if isLarge(b) {
		return 0
	}
	return cellsOf(b)
}

func (a *Arena) bytesOf(b blob) []byte {
	switch {
	case b.Extra == 0:
		return []byte{}
	case isLarge(b):
		return a.large[b.ID]
	}
	return a.pages.at(int(b.Start), int(b.Extra))
}

// Add makes an object of n zero bytes, for an id that is in use.
func (a *Arena) Add(id uint32, n int, entries []layout.Entry) {
	b := blob{ID: id, Start: uint32(a.end), Extra: size(n)}
	if isLarge(b) {
		a.addLarge(id, make([]byte, n))
	} else if n > 0 {
		if !a.pages.holds(a.end, n) {
			a.pages.provide(a.end, n)
		}
		clear(a.pages.at(a.end, n))
		a.end += cellsOf(b)
	}
	entries[id].MoveTo(a.Len())
	a.blobs.Add(b, pagedCells(b))
	a.cells += cellsOf(b)
	a.objects++
}

func (a *Arena) addLarge(id uint32, content []byte) {
	if a.large == nil {
		a.large = make(map[uint32][]byte)
	}
	a.large[id] = content
	a.largeCells += CellsFor(len(content))
}

func (a *Arena) removeLarge(b blob) {
	delete(a.large, b.ID)
	a.largeCells -= cellsOf(b)
}

// Cells returns the cost of all the objects.
func (a *Arena) Cells() int { return a.cells }

// OldCells returns the cost of the old objects.
func (a *Arena) OldCells() int { return a.oldCells }

// Len returns the number of objects and gaps.
func (a *Arena) Len() int { return a.blobs.Len() }

// find returns the blob of the id that has the entry e, or nil if it is no byte object.
func (a *Arena) find(id uint32, e layout.Entry) *blob {
	if e.Pos() < a.Len() && e.Used() {
		if b := a.blobs.At(e.Pos()); b.ID == id {
			return b
		}
	}
	return nil
}

// Bytes returns the content of the id that has the entry e, or nil if it is no byte object.
func (a *Arena) Bytes(id uint32, e layout.Entry) []byte {
	if e.Pos() >= a.Len() || !e.Used() { // this is find, written out to save a call
		return nil
	}
	if b := a.blobs.At(e.Pos()); b.ID == id {
		return a.bytesOf(*b)
	}
	return nil
}

// MarkYoung makes every object count as young.
func (a *Arena) MarkYoung() { a.oldBlobs, a.oldCells = 0, 0 }

// MarkOld takes note of the objects whose entries have become old.
func (a *Arena) MarkOld(entries []layout.Entry) {
	for i := a.oldBlobs; i < a.Len(); i++ {
		b := *a.blobs.At(i)
		if entries[b.ID].State() != layout.Old {
			break
		}
		a.oldBlobs++
		a.oldCells += cellsOf(b)
	}
}

// ReachedCells returns the cost of the young objects that a trace has reached.
func (a *Arena) ReachedCells(entries []layout.Entry) (cells int) {
	for i := a.oldBlobs; i < a.Len(); {
		run := a.blobs.Run(i)
		i += len(run)
		for _, b := range run {
			if entries[b.ID].State() == layout.Reached {
				cells += cellsOf(b)
			}
		}
	}
	return cells
}

// Sweep drops the young objects that a trace has not reached. It returns the work done.
func (a *Arena) Sweep(entries []layout.Entry) (work int64) {
	if a.oldBlobs == a.Len() {
		return 0
	}
	for i := a.oldBlobs; i < a.Len() && len(a.large) > 0; i++ {
		if b := *a.blobs.At(i); b.ID != 0 && isLarge(b) && entries[b.ID].State() != layout.Reached {
			a.removeLarge(b)
		}
	}
	a.blobs.Begin(a.oldBlobs)
	work = a.step(math.MaxInt, entries, layout.Reached)
	a.cells = a.end + a.largeCells
	a.objects = a.Len()
	a.firstGap = math.MaxInt
	return work
}

// Remove drops the object with the given id, if there is one. Every object must count as young: see
// MarkYoung.
func (a *Arena) Remove(id uint32, e layout.Entry) {
	if b := a.find(id, e); b != nil {
		if isLarge(*b) {
			a.removeLarge(*b)
		}
		b.ID = 0
		a.cells -= cellsOf(*b)
		a.objects--
		if a.blobs.Outlasts(e.Pos()) {
			a.firstGap = min(a.firstGap, e.Pos())
		}
	}
}

// Usage describes the arena, and starts the count of added cells afresh.
func (a *Arena) Usage() cost.Usage {
	live := a.cells - a.largeCells
	return cost.Usage{
		End:       a.end,
		Live:      live + a.objects,
		Dead:      a.end - live + a.Len() - a.objects,
		Added:     a.blobs.TakeAdded(),
		IsSliding: a.blobs.IsSliding(),
	}
}

// Slide closes gaps until it has passed about quota cells, and returns its work. Every object
// that has not been removed must be old in the table.
func (a *Arena) Slide(quota int, entries []layout.Entry) (work int64) {
	if !a.blobs.IsSliding() {
		if a.firstGap >= a.Len() {
			return 0
		}
		a.blobs.Begin(a.firstGap)
		a.firstGap = math.MaxInt
	}
	return a.step(quota, entries, layout.Old)
}

// step goes on with the slide, which keeps the objects that are in the given state.
func (a *Arena) step(quota int, entries []layout.Entry, state uint32) (work int64) {
	move := func(b blob, index, to int) (int, bool) {
		cells := pagedCells(b)
		if cells > 0 && int(b.Start) != to {
			copy(a.pages.at(to, int(b.Extra)), a.bytesOf(b))
		}
		entries[b.ID].MoveTo(index)
		return cells, true
	}
	work, end, isOver := a.blobs.Step(quota, entries, state, move)
	if isOver {
		a.end = end
	}
	return work
}

// Shrink gives back memory that is far beyond what the objects and room more cells need.
func (a *Arena) Shrink(room int) {
	if a.end+room < a.pages.cells()/4 {
		a.pages = a.pages.clone(a.end)
	}
	a.blobs.Trim(2 * room)
	if len(a.large) == 0 {
		a.large = nil // a map never shrinks, so an empty one is dropped
	}
}

// Clone returns a copy of the arena.
func (a *Arena) Clone() Arena {
	c := *a
	c.pages, c.blobs = a.pages.clone(a.end), a.blobs.Clone()
	c.large, c.largeCells = nil, 0
	for id, content := range a.large {
		c.addLarge(id, arrays.Cloned(content))
	}
	return c
}

// MoveAndPoison moves the bytes to new arrays, and fills the old ones with rubbish.
func (a *Arena) MoveAndPoison() {
	abandoned := slices.AppendSeq(a.pages.all, maps.Values(a.large))
	*a = a.Clone()
	for _, content := range abandoned {
		for i := range content {
			content[i] = 0xdd
		}
	}
}

// Footprint returns the capacity of the list of blobs.
func (a *Arena) Footprint() int { return a.blobs.Cap() }

// Verify checks that the objects do not overlap, and agree with the entries and the totals.
func (a *Arena) Verify(entries []layout.Entry) error {
	cells, objects := 0, 0
	for i := range a.Len() {
		b := *a.blobs.At(i)
		if b.ID == 0 {
			continue
		}
		cells += cellsOf(b)
		objects++
		e := entries[b.ID]
		if !e.Used() || e.Size != 0 || e.Pos() != i || i < a.oldBlobs && e.State() != layout.Old {
			return fmt.Errorf("byte object %d disagrees with the entry for its id, %d", i, b.ID)
		}
	}
	if cells != a.cells || objects != a.objects {
		return fmt.Errorf("%d byte objects total %d cells, not %d and %d",
			objects, cells, a.objects, a.cells)
	}
	return a.blobs.Verify(a.end, func(b blob) int {
		if b.ID == 0 {
			return -1
		}
		return pagedCells(b)
	})
}
