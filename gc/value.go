package gc

import (
	"golang.org/x/exp/constraints"
)

// A Value is the content of a cell: a 63-bit integer, an address, a handle to
// a host value, an [Immediate], or [Nil]. The zero Value is the integer 0. Two Values are == if they
// are the same integer, the same cell's address, or the same host handle.
type Value struct{ bits int64 }

// The range of the integers that a Value holds.
const (
	MinInt = -1 << 62
	MaxInt = 1<<62 - 1
)

// The layout that [Value.Bits] documents.
const (
	handleBit  = 1
	hostBits   = 1<<31 | handleBit
	offsetMask = 1<<30 - 1
	idShift    = 32
	maxID      = 1<<31 - 2
)

// Int returns the integer n, wrapped into [MinInt, MaxInt].
func Int[T constraints.Integer](n T) Value { return Value{int64(n) << 1} }

// Nil returns the value that refers to nothing, for languages that tell null
// from the integer 0. It is neither an integer nor an address.
func Nil() Value { return Value{handleBit} }

// Address returns the address of a cell, given its object's id, from 1 to
// 2^31-1, and its offset, from 0 to 2^30-1. It does not check that there is
// such a cell.
func Address(id, offset int) Value {
	return Value{int64(id)<<idShift | int64(offset&offsetMask)<<1 | handleBit}
}

// IsInt reports whether v is an integer.
func (v Value) IsInt() bool { return v.bits&handleBit == 0 }

// IsAddress reports whether v is an address.
func (v Value) IsAddress() bool { return v.bits&(hostBits|immediateBits) == handleBit && v != Nil() }

// IsHost reports whether v is a handle to a host value.
func (v Value) IsHost() bool { return v.bits&(hostBits|immediateBits) == hostBits }

// Int returns the integer v. For an address it returns id<<31 + offset, which
// is constant for as long as the object lives. For Nil it returns 0.
func (v Value) Int() int64 { return v.bits >> 1 }

// ID returns the id of the object or host value that the handle v refers to.
// No two that are alive share an id, but the id of a dead one is reused.
func (v Value) ID() int { return int(v.bits >> idShift) }

// isHandle reports whether v claims to refer to something.
func (v Value) isHandle() bool { return !v.IsInt() && v.bits > handleBit }

// index is ID for looking in the table. For a forged handle it may be too large,
// but is never negative.
func (v Value) index() uint { return uint(uint64(v.bits) >> idShift) }

// Offset returns the index of the address v's cell in its object.
func (v Value) Offset() int { return int(v.bits >> 1 & offsetMask) }

// Bits returns v's representation, for interpreters that compute on it without
// untagging:
//
//	integer n     n<<1
//	Nil           1
//	address       id<<32 | offset<<1 | 1
//	host handle   id<<32 | 1<<31 | 1
//	immediate     1<<63 | payload<<1 | 1
func (v Value) Bits() int64 { return v.bits }

// FromBits is the inverse of [Value.Bits].
func FromBits(bits int64) Value { return Value{bits} }
