package main

import (
	"slices"

	"github.com/ptrlang/ptrgc/gc"
)

// equal reports whether two values would print alike, even if that went on for ever.
//
// It keeps a list of what is left to compare, and so does not recurse. Once it has done more
// than most comparisons need, it also assumes that any two objects that it meets are equal,
// and does not look into them again: if they are not, the first look will find that. This
// ends cycles, and keeps its time and memory in proportion to the data.
func (m *machine) equal(x, y gc.Value) bool {
	const cellsBeforeAssuming = 1000
	type comparand struct{ x, y gc.Value }

	var assumed classes
	cells := 0
	todo := append(make([]comparand, 0, 16), comparand{x, y})
	for len(todo) > 0 {
		x, y := todo[len(todo)-1].x, todo[len(todo)-1].y
		todo = todo[:len(todo)-1]

		switch {
		case x == y:
			continue
		case m.tag(x) != m.tag(y):
			return false
		case m.tag(x) == tagString && m.compareStrings(x, y) == 0:
			continue
		case !m.isContainer(x):
			return false
		}

		xs, ys := m.heap.View(x), m.heap.View(y)
		if len(xs) != len(ys) {
			return false
		}
		cells += len(xs)
		if cells > cellsBeforeAssuming {
			isNew := assumed.join(x, y)
			if !isNew {
				continue
			}
		}
		for i, cell := range slices.Backward(xs) {
			todo = append(todo, comparand{cell, ys[i]})
		}
	}
	return true
}

// isContainer reports whether v's cells are values that equal and the printer look into.
func (m *machine) isContainer(v gc.Value) bool {
	tag := m.tag(v)
	return tag == tagPair || tag == tagVector
}

// classes is a union-find structure: it sorts objects into sets, each named by one member.
type classes struct {
	parents map[gc.Value]gc.Value // has no entry for the member that names a set
}

// join makes one set of x's and y's. It reports false if they were one already.
func (c *classes) join(x, y gc.Value) bool {
	x, y = c.find(x), c.find(y)
	if x == y {
		return false
	}
	if c.parents == nil {
		c.parents = make(map[gc.Value]gc.Value)
	}
	c.parents[x] = y
	return true
}

// find returns the member that names v's set, and shortens the way there.
func (c *classes) find(v gc.Value) gc.Value {
	for {
		parent, ok := c.parents[v]
		if !ok {
			return v
		}
		grandparent, ok := c.parents[parent]
		if !ok {
			return parent
		}
		c.parents[v] = grandparent
		v = grandparent
	}
}
