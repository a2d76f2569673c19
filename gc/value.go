package gc

import (
	"github.com/ptrlang/ptrgc/internal/layout"
	"golang.org/x/exp/constraints"
)

// A Value is the content of a cell: a 63-bit integer, an address, a handle to
// a host value, an [Immediate], or [Nil]. The zero Value is the integer 0. Two Values
// are == if they are the same integer, the same cell's address, or the same host handle.
type Value layout.Cell

// The range of the integers that a Value holds.
const (
	MinInt = -1 << 62
	MaxInt = 1<<62 - 1
)

// The layout that [Value.Bits] documents.
const (
	hostBits   = 1<<31 | layout.HandleBit
	offsetMask = 1<<30 - 1
)

// Int returns the integer n, wrapped into [MinInt, MaxInt].
func Int[T constraints.Integer](n T) Value { return layout.Of(int64(n) << 1) }

// Nil returns the value that refers to nothing, for languages that tell null
// from the integer 0. It is neither an integer nor an address.
func Nil() Value { return layout.Of(layout.HandleBit) }

// Address returns the address of a cell, given its object's id, from 1 to
// 2^31-1, and its offset, from 0 to 2^30-1. It does not check that there is
// such a cell.
func Address(id, offset int) Value {
	return layout.Of(int64(id)<<layout.IDShift | int64(offset&offsetMask)<<1 | layout.HandleBit)
}

// IsInt reports whether v is an integer.
func (v Value) IsInt() bool { return layout.Cell(v).Bits&layout.HandleBit == 0 }

// IsAddress reports whether v is an address.
func (v Value) IsAddress() bool {
	return layout.Cell(v).Bits&(hostBits|immediateBits) == layout.HandleBit && v != Nil()
}

// IsHost reports whether v is a handle to a host value.
func (v Value) IsHost() bool { return layout.Cell(v).Bits&(hostBits|immediateBits) == hostBits }

// Int returns the integer v. For an address it returns id<<31 + offset, which
// is constant for as long as the object lives. For Nil it returns 0.
func (v Value) Int() int64 { return layout.Cell(v).Bits >> 1 }

// ID returns the id of the object or host value that the handle v refers to.
// No two that are alive share an id, but the id of a dead one is reused.
func (v Value) ID() int { return int(layout.Cell(v).Bits >> layout.IDShift) }

// isHandle reports whether v claims to refer to something.
func (v Value) isHandle() bool { return !v.IsInt() && layout.Cell(v).Bits > layout.HandleBit }

// id is like ID, but returns an index for the table. For a forged handle it may be out of range.
func (v Value) id() uint32 { return layout.ID(v) }

// Offset returns the index of the address v's cell in its object.
func (v Value) Offset() int { return int(layout.Cell(v).Bits >> 1 & offsetMask) }

// Bits returns v's representation, for interpreters that compute on it without
// untagging:
//
//	integer n     n<<1
//	Nil           1
//	address       id<<32 | offset<<1 | 1
//	host handle   id<<32 | 1<<31 | 1
//	immediate     1<<63 | payload<<1 | 1
func (v Value) Bits() int64 { return layout.Cell(v).Bits }

// FromBits is the inverse of [Value.Bits].
func FromBits(bits int64) Value { return layout.Of(bits) }
