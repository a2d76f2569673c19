// Package slide closes the gaps in an array of objects, by moving each living object down to
// the end of the one before it. The objects keep their order.
//
//	[ moved | free | not read yet ]
//	        ^ top
//
// A move changes only the object's table entry, and no handle. So a slide can stop after any
// object, let the program run, and go on later. Objects that are added meanwhile go at the far
// end, and the slide is over when it catches up with them.
//
// Package store compacts cells with this package, and package blobs compacts bytes.
package slide

import (
	"fmt"

	"github.com/ptrlang/ptrgc/gc/internal/arrays"
	"github.com/ptrlang/ptrgc/gc/internal/cost"
	"github.com/ptrlang/ptrgc/internal/layout"
)

// A Block is the place of one object, which may since have died.
type Block[Extra any] struct {
	Extra Extra // what else the array's owner needs to know
	ID    uint32
	Start uint32 // the cell at which the object starts
}

// A List has the blocks of an array in the order of their places, and the state of its slide.
type List[Extra any] struct {
	blocks arrays.Paged[Block[Extra]]

	// While a slide is under way, blocks[:kept] have been moved and end at the cell top.
	// blocks[kept:read] mean nothing, and have the id 0.
	isSliding       bool
	kept, read, top int

	added int // the cells that have been added since the last call of TakeAdded
}

// A Mover moves the object of a block to the cell to, and gives the block a new index. It returns
// the object's size in cells. It reports false, and does nothing, if the block's id now belongs to
// another object.
type Mover[Extra any] func(b Block[Extra], index, to int) (cells int, isAlive bool)

// Len returns the number of blocks.
func (l *List[Extra]) Len() int { return l.blocks.Len() }

// Cap returns the number of blocks that there is room for.
func (l *List[Extra]) Cap() int { return l.blocks.Cap() }

// At returns a block, in place.
func (l *List[Extra]) At(index int) *Block[Extra] { return l.blocks.At(index) }

// Run returns one or more blocks from an index on, in place.
func (l *List[Extra]) Run(index int) []Block[Extra] { return l.blocks.Run(index) }

// Add appends the block of an object of some cells.
func (l *List[Extra]) Add(b Block[Extra], cells int) {
	l.blocks.Append(b)
	l.added += max(cells, 1)
}

// TakeAdded returns the cells that have been added since it was last called. An empty object
// counts as one.
func (l *List[Extra]) TakeAdded() int {
	added := l.added
	l.added = 0
	return added
}

// IsSliding reports whether a slide has begun and is not over.
func (l *List[Extra]) IsSliding() bool { return l.isSliding }

// Outlasts reports whether a gap at the given index needs a new slide to close it: no slide is
// under way, or the current one has passed the index.
func (l *List[Extra]) Outlasts(index int) bool { return !l.isSliding || index < l.kept }

// Begin starts a slide at the block with the given index, in place of any that is under way.
// There must be no gap below that block.
func (l *List[Extra]) Begin(index int) {
	l.isSliding = true
	l.kept, l.read = index, index
	l.top = 0
	if index > 0 {
		l.top = int(l.At(index).Start)
	}
}

// Step goes on with the slide until it has passed about quota cells, where a dead or empty object
// counts as one. It keeps the objects whose entries are in the given state.
//
// It returns its work. If the slide is now over, it also returns where the objects end.
func (l *List[Extra]) Step(
	quota int, entries []layout.Entry, state uint32, move Mover[Extra],
) (work int64, end int, isOver bool) {
	first := l.read
	kept, read := l.kept, l.read
	top, moved := l.top, 0
	for quota > 0 && read < l.Len() {
		run, i := l.Run(read), 0
		for ; i < len(run) && quota > 0; i++ {
			quota--
			id := run[i].ID
			run[i].ID = 0
			if entries[id].State() != state {
				continue
			}
			b := run[i]
			b.ID = id
			cells, isAlive := move(b, kept, top)
			if !isAlive {
				continue
			}
			if int(b.Start) != top {
				moved += cells
			}
			b.Start = uint32(top)
			*l.At(kept) = b
			kept++
			top += cells
			quota -= max(cells-1, 0)
		}
		read += i
	}

	l.kept = kept
	l.read = read
	l.top = top
	if read == l.Len() {
		l.blocks.Truncate(kept)
		l.isSliding = false
	}
	return cost.Slide(read-first, moved), top, !l.isSliding
}

// Clear empties the list, and ends any slide.
func (l *List[Extra]) Clear() {
	l.blocks.Truncate(0)
	*l = List[Extra]{blocks: l.blocks}
}

// Trim gives back capacity that is far beyond the list's length plus slack blocks.
func (l *List[Extra]) Trim(slack int) { l.blocks.Trim(slack) }

// Clone returns a copy of the list.
func (l *List[Extra]) Clone() List[Extra] {
	c := *l
	c.blocks = l.blocks.Clone()
	return c
}

// Verify checks that the blocks do not overlap, and that each lies within an array of so many
// cells. It is given the size of each block's object, or a negative one if that is dead.
func (l *List[Extra]) Verify(arrayCells int, cellsOf func(Block[Extra]) int) error {
	end := 0
	for i := range l.Len() {
		b := *l.At(i)
		if l.isSliding && i == l.kept {
			if end > l.top {
				return fmt.Errorf("the slide has come to cell %d, and its objects end at %d",
					l.top, end)
			}
			end = l.top
		}
		cells := cellsOf(b)
		if cells < 0 {
			continue
		}
		if int(b.Start) < end || int(b.Start)+cells > arrayCells {
			return fmt.Errorf("the object with id %d is out of place, at cell %d", b.ID, b.Start)
		}
		end = int(b.Start) + cells
	}
	return nil
}
