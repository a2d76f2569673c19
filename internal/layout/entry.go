package layout

// An Entry is a row of the table of objects, and says where an object is. The entry of a free id
// has size 0, and so fails every bounds check.
type Entry struct {
	// Word holds the Watched flag, a state and a position. The position is that of the object's
	// first cell, or the index of a host value or byte object in its own table. The position of an
	// empty object has no meaning.
	Word uint32
	Size uint32 // in cells
}

// These are the parts of Entry.Word. A free id's state is 0. The bits are ordered so that one
// comparison of the whole word can tell whether a store needs the write barrier.
const (
	PosMask   = 1<<29 - 1
	Young     = 1 << 29
	Old       = 2 << 29     // stores in it go through the write barrier
	Reached   = Young | Old // a state that exists only while a collection runs
	StateMask = 3 << 29
	Watched   = 1 << 31 // a weak reference or an ephemeron depends on the object
)

// Pos returns the position in the entry's word.
func (e Entry) Pos() int { return int(e.Word & PosMask) }

// State returns Young, Old, Reached, or 0 for a free id.
func (e Entry) State() uint32 { return e.Word & StateMask }

// Used reports whether the id names an object.
func (e Entry) Used() bool { return e.Word&StateMask != 0 }

// Watched reports whether a weak reference or an ephemeron depends on the object.
func (e Entry) Watched() bool { return e.Word&Watched != 0 }

// MoveTo changes the position alone.
func (e *Entry) MoveTo(pos int) { e.Word = e.Word&^PosMask | uint32(pos) }

// SetState changes the state alone.
func (e *Entry) SetState(state uint32) { e.Word = e.Word&^StateMask | state }

// CellsOf returns an object's cells, given the space that it is in.
func CellsOf[V Value](e Entry, space []V) []V {
	if e.Size == 0 {
		return nil
	}
	pos := e.Word & PosMask
	return space[pos : pos+e.Size]
}

// A Write is a store in an old object, as the write barrier logs it for reference counting.
type Write[V Value] struct {
	Holder        V // any address in the object
	Before, After V
}
