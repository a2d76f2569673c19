package report

import (
	"iter"

	"github.com/ptrlang/ptrgc/ptrlang"
)

// A found is an object that a walk has reached, and the way there.
type found struct {
	addr    ptrlang.Value // of any of its cells
	id, len int
	depth   int

	// It was found in cell via of objects[parent], or, if parent is -1, in the
	// variable roots[via].
	parent, via int
}

// cells yields o's first n cells.
func (o found) cells(m *ptrlang.Machine, n int) iter.Seq2[int, ptrlang.Value] {
	return func(yield func(int, ptrlang.Value) bool) {
		_, offset, _ := o.addr.Address()
		for i := range min(n, o.len) {
			v, _ := m.Load(o.addr, i-offset) // within a live object
			if !yield(i, v) {
				return
			}
		}
	}
}

// A reach bounds a walk.
type reach struct{ objects, depth, cellsEach int }

// walk returns the objects that the named variables lead to, nearest first.
func walk(m *ptrlang.Machine, roots []string, limit reach) (objects []found) {
	var seen []bool
	see := func(v ptrlang.Value, depth, parent, via int) {
		id, _, ok := v.Address()
		if !ok || depth >= limit.depth || len(objects) >= limit.objects {
			return
		}
		if seen = grown(seen, id); !seen[id] {
			seen[id] = true
			n, _ := m.Len(v) // of a live object
			objects = append(objects, found{v, id, n, depth, parent, via})
		}
	}
	for i, name := range roots {
		v, _ := m.Get(name)
		see(v, 0, -1, i)
	}
	for i := 0; i < len(objects); i++ { //nolint:intrange // it grows as it is walked
		for offset, v := range objects[i].cells(m, limit.cellsEach) {
			see(v, objects[i].depth+1, i, offset)
		}
	}
	return objects
}
