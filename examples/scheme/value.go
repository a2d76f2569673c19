package main

import (
	"slices"

	"github.com/ptrlang/ptrgc/gc"
)

// A Scheme value is one gc.Value:
//
//   - an integer of up to 63 bits is a gc integer;
//   - the empty list is gc.Nil;
//   - a boolean, a character, a primitive and most floats are immediates, which take no cells;
//   - anything else is the address of an object, whose tag gives its type.
//
// Symbols, and the numbers that need an object, are interned. So eqv? is Go's ==.

// The tags, and what an object with each one holds.
const (
	tagPair     uint8 = iota // car, cdr
	tagVector                // the elements
	tagClosure               // an index into machine.procedures, an environment
	tagString                // a tagNarrow or tagWide object
	tagTable                 // see table.go
	tagResource              // its name, a string

	tagSymbol // bytes: the name
	tagFloat  // bytes: see number.go
	tagBigInt // bytes: see number.go

	// No script sees these.
	tagNarrow     // bytes: one for each character
	tagWide       // bytes: four for each character
	tagWeakNode   // see table.go
	tagStrongNode // see table.go

	notAnObject
)

// untagged is the tag of a new object. Pairs have it because they are the commonest. So do
// environments and frames, since nothing asks for their type.
const untagged = tagPair

func (m *machine) tag(v gc.Value) uint8 {
	if !v.IsAddress() {
		return notAnObject
	}
	return m.heap.Tag(v)
}

// An immediateKind is the low bits of an immediate's payload. An odd payload is a float.
type immediateKind uint64

const (
	kindConstant  immediateKind = 0
	kindCharacter immediateKind = 2
	kindPrimitive immediateKind = 4

	kindBits = 3
)

func immediate(kind immediateKind, n int) gc.Value {
	return gc.Immediate(uint64(n)<<kindBits | uint64(kind))
}

// immediateOf is the inverse of immediate. It reports false if v is not of the given kind.
func immediateOf(kind immediateKind, v gc.Value) (int, bool) {
	payload, ok := v.Immediate()
	return int(payload >> kindBits), ok && immediateKind(payload%(1<<kindBits)) == kind
}

var (
	emptyList   = gc.Nil()
	falsehood   = immediate(kindConstant, 0)
	truth       = immediate(kindConstant, 1)
	unspecified = immediate(kindConstant, 2)
	outputPort  = immediate(kindConstant, 3)
	undefined   = immediate(kindConstant, 4) // in a variable whose definition has not run
)

func boolean(b bool) gc.Value {
	if b {
		return truth
	}
	return falsehood
}

func character(r rune) gc.Value { return immediate(kindCharacter, int(r)) }

// want returns v, if it has the given tag.
func (m *machine) want(v gc.Value, tag uint8, what string) gc.Value {
	if m.tag(v) != tag {
		m.failType(v, what)
	}
	return v
}

func (m *machine) failType(v gc.Value, what string) {
	failf("got %s, want %s", m.describe(v), what)
}

func (m *machine) cons(car, cdr gc.Value) gc.Value { return m.newObject(tagPair, car, cdr) }

func (m *machine) car(v gc.Value) gc.Value { return m.load(m.want(v, tagPair, "a pair"), 0) }

func (m *machine) cdr(v gc.Value) gc.Value { return m.load(m.want(v, tagPair, "a pair"), 1) }

// newList returns a list of elements, which must be rooted.
func (m *machine) newList(elements []gc.Value) gc.Value {
	list := emptyList
	for _, element := range slices.Backward(elements) {
		list = m.cons(element, list) // which protects list, as its own argument
	}
	return list
}

// listLength reports false if v is a cycle, or ends in anything but the empty list.
func (m *machine) listLength(v gc.Value) (int, bool) {
	n := 0
	slow := v // goes at half the speed, so in a cycle v catches up with it
	for m.tag(v) == tagPair {
		v = m.cdr(v)
		n++
		if n%2 == 0 {
			slow = m.cdr(slow)
		}
		if v == slow {
			return 0, false
		}
	}
	return n, v == emptyList
}

// wantList returns the length of v, if it is a list.
func (m *machine) wantList(v gc.Value) int {
	n, ok := m.listLength(v)
	if !ok {
		m.failType(v, "a list")
	}
	return n
}
