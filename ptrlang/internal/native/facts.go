package native

import "github.com/ptrlang/ptrgc/gc"

// traits are what is sure of a value. Each saves a check.
type traits uint8

const (
	integer traits = 1 << iota // that is not big
	natural                    // an integer that is not negative
	short                      // an integer under 2^31 in size: no sum or product of two overflows
	toCell                     // the address of a cell, so not of an empty object
	toStart                    // the address of an object's cell 0

	anything  traits = 0
	truthLike        = integer | natural | short
)

func (t traits) has(wanted traits) bool { return t&wanted == wanted }

// traitsOf returns all the traits that v has.
func traitsOf(v gc.Value, heap *gc.Heap) (t traits) {
	if n := v.Int(); v.IsInt() {
		if t = integer; n >= 0 {
			t |= natural
		}
		if -1<<31 < n && n < 1<<31 {
			t |= short
		}
	} else if _, ok := heap.Add(v, 0); ok {
		if t = toCell; v.Offset() == 0 {
			t |= toStart
		}
	}
	return t
}

// facts are the traits of the tracked variables at some place in the code.
// facts[untracked] stands for all the others, and stays empty.
type facts [64]traits

const untracked = 0

// unreached returns the facts of a place that nothing leads to, where all is true.
func unreached() (f facts) {
	for i := range f {
		f[i] = ^anything
	}
	f[untracked] = anything
	return f
}

// meet keeps the facts that other has too, and reports whether any were lost.
func (f *facts) meet(other *facts) (lost bool) {
	before := *f
	for i := range f {
		f[i] &= other[i]
	}
	return *f != before
}

// traits returns what is known of x at the present place.
func (c *compiler) traits(x operand) traits {
	if x.isConstant {
		return traitsOf(x.value, c.Heap)
	}
	return c.known[x.fact]
}

// shared returns what is known of both operands.
func (c *compiler) shared(a, b operand) traits { return c.traits(a) & c.traits(b) }

func (c *compiler) isInt(x operand) bool     { return c.traits(x).has(integer) }
func (c *compiler) isAddress(x operand) bool { return c.traits(x).has(toCell) }

// learn notes the traits that a check has just shown x to have.
func (c *compiler) learn(x operand, t traits) {
	if x.fact != untracked {
		c.known[x.fact] |= t
	}
}
