package model

import (
	"math/big"
	"strconv"
)

// A Value is an address, a known number, or an unspecified number: one that
// may depend on the base of an object.
type Value struct {
	Object *Object  // the object addressed; nil for a number
	Offset int      // the cell addressed
	Int    *big.Int // a known number, or else nil; shared, so not to be changed

	unspecified *number
}

// An Object is the result of one alloc. Its identity is its Go pointer.
type Object struct {
	Cells []Value

	base unknown
}

// IsAddress reports whether v is an address.
func (v Value) IsAddress() bool { return v.Object != nil }

// IsUnspecified reports whether v is a number that may depend on a base.
func (v Value) IsUnspecified() bool { return v.unspecified != nil }

// String formats v as the conformance cases do: in decimal, as "addr+K" for an
// address at offset K, or as "number" if it is unspecified.
func (v Value) String() string {
	switch {
	case v.IsAddress():
		return "addr+" + strconv.Itoa(v.Offset)
	case v.IsUnspecified():
		return "number"
	}
	return v.Int.String()
}

// numeric returns the numeric value of v.
func (v Value) numeric() number {
	switch {
	case v.IsAddress():
		return v.Object.base.number().add(integer(v.Offset))
	case v.IsUnspecified():
		return *v.unspecified
	}
	return number{constant: v.Int}
}

func numberValue(n number) Value {
	if n.known() {
		return Value{Int: n.constant}
	}
	return Value{unspecified: new(n)}
}
