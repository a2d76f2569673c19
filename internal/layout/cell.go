// Package layout defines the bits of a cell and of a table entry, once, for the parts of
// the collector and for native code.
//
// A cell whose lowest bit is clear is an integer. Any other has an id in its upper half,
// which indexes a table of entries. The id of Nil is 0, and that of an immediate is too
// large for any table, so one bounds check tells the collector what it may follow.
package layout

// Cell is the underlying type of gc.Value. The collector's parts cannot name that type,
// so they are generic over [Value], and hand their cells to the functions here.
//
// The field Bits is in an embedded struct, so that the method gc.Value.Bits hides it from users.
// Cell(v).Bits still reads it without a call, which would keep gc's Try methods from being
// inlined. Give word no methods: gc.Value would inherit them.
type Cell = struct{ word }

type word struct{ Bits int64 }

// A Value is a gc.Value.
type Value interface{ ~Cell }

// The layout that gc.Value.Bits documents.
const (
	HandleBit = 1
	IDShift   = 32
	MaxID     = 1<<31 - 2
)

// Of returns the cell with the given bits.
func Of(bits int64) Cell { return Cell{word{bits}} }

// Handle returns the address of the first cell of the object id. Handle(0) is gc.Nil.
func Handle(id uint32) Cell { return Cell{word{int64(id)<<IDShift | HandleBit}} }

// IsInt reports whether c is an integer.
func IsInt(c Cell) bool { return c.Bits&HandleBit == 0 }

// BothInts reports whether a and b are integers.
func BothInts(a, b Cell) bool { return (a.Bits|b.Bits)&HandleBit == 0 }

// AllInts reports whether every cell is an integer.
func AllInts[V Value](cells []V) bool {
	var bits int64
	for ; len(cells) >= 8; cells = cells[8:] { // eight at a time, which is several times as quick
		c := (*[8]V)(cells)
		bits |= Cell(c[0]).Bits | Cell(c[1]).Bits | Cell(c[2]).Bits | Cell(c[3]).Bits |
			Cell(c[4]).Bits | Cell(c[5]).Bits | Cell(c[6]).Bits | Cell(c[7]).Bits
	}
	for _, v := range cells {
		bits |= Cell(v).Bits
	}
	return bits&HandleBit == 0
}

// ID returns the id in a cell that is no integer. It may be too large for the table.
func ID(c Cell) uint32 { return uint32(uint64(c.Bits) >> IDShift) }

// Move copies n cells. The two ranges may overlap only if toPos is below fromPos.
func Move[V Value](to []V, toPos int, from []V, fromPos, n int) {
	if n == 2 { // pairs are common enough to be worth saving the call on
		to[toPos], to[toPos+1] = from[fromPos], from[fromPos+1]
	} else {
		copy(to[toPos:], from[fromPos:fromPos+n])
	}
}
