package main

import (
	"encoding/binary"
	"math"
	"math/bits"

	"github.com/ptrlang/ptrgc/gc"
)

// An integer is a gc integer, and the empty list is gc.Nil. Every object has a tag.
const (
	tagPair     = iota // car, cdr; a new object has this tag already
	tagVector          // the elements
	tagClosure         // parameters, body, environment
	tagSymbol          // name, global value, whether it is in machine.globals
	tagTable           // the buckets of a weak table
	tagResource        // name
	tagString          // bytes
	tagFloat           // 8 bytes
	tagInternal        // an environment, or a frame of the continuation
	notAnObject
)

func (m *machine) tag(v gc.Value) uint8 {
	if !v.IsAddress() {
		return notAnObject
	}
	return m.heap.Tag(v)
}

// An immediate with an odd payload is a float. The rest are constants: the four
// below, then the special forms, then the primitives.
func constant(n int) gc.Value { return gc.Immediate(uint64(n) << 1) }

var falsehood, truth, unspecified, unbound = constant(0), constant(1), constant(2), constant(3)

const firstForm, firstPrimitive = 4, 32

// constantOf is the inverse of constant, and gives -1 for any other value.
func constantOf(v gc.Value) int {
	if payload, ok := v.Immediate(); ok && payload&1 == 0 {
		return int(payload >> 1)
	}
	return -1
}

func boolean(b bool) gc.Value {
	if b {
		return truth
	}
	return falsehood
}

// With its sign rotated to the bottom and floatBias taken off its exponent, a float
// from about 1e-38 to 1e38 fits in 61 bits. Any other gets an object of one cell.
const floatBias = (1023 - 127) << 53

func (m *machine) newFloat(f float64) gc.Value {
	if packed := bits.RotateLeft64(math.Float64bits(f), 1) - floatBias; packed < 1<<61 {
		return gc.Immediate(packed<<1 | 1)
	}
	v := m.newBytes(tagFloat, 8)
	binary.LittleEndian.PutUint64(m.heap.Bytes(v), math.Float64bits(f))
	return v
}

// float returns the value of any number, and whether v is one.
func (m *machine) float(v gc.Value) (float64, bool) {
	if payload, ok := v.Immediate(); ok && payload&1 == 1 {
		return math.Float64frombits(bits.RotateLeft64(payload>>1+floatBias, -1)), true
	}
	if m.tag(v) == tagFloat {
		return math.Float64frombits(binary.LittleEndian.Uint64(m.heap.Bytes(v))), true
	}
	return float64(v.Int()), v.IsInt()
}

func (m *machine) newString(s string) gc.Value {
	v := m.newBytes(tagString, len(s))
	copy(m.heap.Bytes(v), s)
	return v
}

func (m *machine) cons(car, cdr gc.Value) gc.Value { return m.newObject(tagPair, car, cdr) }
func (m *machine) car(v gc.Value) gc.Value         { return m.load(m.want(v, tagPair, "a pair"), 0) }
func (m *machine) cdr(v gc.Value) gc.Value         { return m.load(m.want(v, tagPair, "a pair"), 1) }

// reverse reverses a list in place.
func (m *machine) reverse(list, tail gc.Value) gc.Value {
	for list != gc.Nil() {
		next := m.cdr(list)
		m.store(list, 1, tail)
		list, tail = next, list
	}
	return tail
}

// want returns v, if it has the given tag.
func (m *machine) want(v gc.Value, tag uint8, what string) gc.Value {
	if m.tag(v) != tag {
		failf("got %s, want %s", m.describe(v), what)
	}
	return v
}
