// Package heapview has what the heaps lend to the rest of this module: to native code,
// the layout of gc's table and a window on its state; to the playground, each move of
// a mark-sweep collection.
package heapview

// A table entry is two 32-bit numbers: a word, then the object's size in cells.
// The word has a position, a state and a flag. A free id's state is 0.
const (
	PosMask   = 1<<29 - 1
	Young     = 1 << 29
	Old       = 2 << 29
	StateMask = 3 << 29
)

// A Window is good until the heap is next called. Whoever changes Top, Taken or the
// length of Remembered must hand them back first.
type Window[Value, Entry any] struct {
	Cells   []Value
	Entries []Entry

	// A new object may take Cells[Top:] up to End, and IDs[Taken] if that is below IDEnd.
	IDs                    []uint32
	Top, End, Taken, IDEnd int

	// The write barrier adds the position of an old cell that gets a young handle to
	// Remembered, unless its bit in Listed is set.
	Remembered []uint32
	Listed     []uint64
}
