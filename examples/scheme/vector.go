package main

import "github.com/ptrlang/ptrgc/gc"

var vectorPrimitives = []primitive{
	{"vector", 0, many, func(m *machine, args []gc.Value) gc.Value {
		return m.newObject(tagVector, args...)
	}},
	{"make-vector", 1, 2, func(m *machine, args []gc.Value) gc.Value {
		return m.newFilled(tagVector, m.count(args[0]), optional(args, 1, gc.Int(0)))
	}},
	{"vector-length", 1, 1, func(m *machine, args []gc.Value) gc.Value {
		return gc.Int(m.vectorLength(args[0]))
	}},
	{"vector-ref", 2, 2, binaryOp(func(m *machine, vector, i gc.Value) gc.Value {
		return m.load(vector, m.index(i, m.vectorLength(vector)))
	})},
	{"vector-set!", 3, 3, func(m *machine, args []gc.Value) gc.Value {
		vector := args[0]
		m.store(vector, m.index(args[1], m.vectorLength(vector)), args[2])
		return unspecified
	}},
	{"vector-copy", 1, 3, (*machine).vectorCopy},
	{"vector-copy!", 3, 5, (*machine).vectorCopyTo},
}

func (m *machine) vectorLength(v gc.Value) int {
	return len(m.heap.View(m.want(v, tagVector, "a vector")))
}

// vectorCopy is (vector-copy FROM [START [END]]).
func (m *machine) vectorCopy(args []gc.Value) gc.Value {
	from := args[0]
	start, end := m.span(args[1:], m.vectorLength(from))
	to := m.newFilled(tagVector, end-start, gc.Int(0))
	m.copyCells(to, 0, from, start, end-start)
	return to
}

// vectorCopyTo is (vector-copy! TO AT FROM [START [END]]).
func (m *machine) vectorCopyTo(args []gc.Value) gc.Value {
	to, from := args[0], args[2]
	at := m.index(args[1], m.vectorLength(to)+1)
	start, end := m.span(args[3:], m.vectorLength(from))
	if room := m.vectorLength(to) - at; end-start > room {
		failf("got %d elements, want at most %d", end-start, room)
	}
	m.copyCells(to, at, from, start, end-start)
	return unspecified
}

// copyCells goes through the heap, which has to know of each handle that is stored. Go's copy
// between two Views would hide them from it.
func (m *machine) copyCells(to gc.Value, at int, from gc.Value, start, n int) {
	if n > 0 { // or else at and start may be past the end, where there is no address
		check(m.heap.Copy(m.cell(to, at), m.cell(from, start), n))
	}
}
