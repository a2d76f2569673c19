package ephemeron

import (
	"slices"
	"testing"

	"github.com/ptrlang/ptrgc/gc/internal/arrays"
	"github.com/ptrlang/ptrgc/gc/internal/cheney"
	lt "github.com/ptrlang/ptrgc/gc/internal/layouttest"
	"github.com/ptrlang/ptrgc/internal/layout"
)

// A collection is of young objects, of which those with two cells are ephemerons.
type collection struct {
	Table[layout.Cell]
	run    cheney.Run[layout.Cell]
	traced int // values
}

func begin(objects ...lt.Cells) *collection {
	c := new(collection)
	c.run.Table, c.run.From = lt.Heap(layout.Young, objects...)
	c.run.To, c.run.Oldest = make(lt.Cells, len(c.run.From)), layout.Young
	var ids []uint32
	for i, cells := range objects {
		ids = append(ids, uint32(i+1))
		if len(cells) == 2 {
			c.Add(uint32(i + 1))
		}
	}
	c.Hide(ids, &c.run)
	return c
}

func (c *collection) trace(roots ...uint32) {
	c.run.Trace(lt.Refs(roots...))
	c.Resolve(&c.run, func(value lt.Cells, _ int) {
		c.traced++
		c.run.Trace(value)
	})
}

func (c *collection) reached() (ids []uint32) {
	for id, e := range c.run.Table {
		if e.State() == layout.Reached {
			ids = append(ids, uint32(id))
		}
	}
	return ids
}

func TestValueNeedsBothTheKeyAndThePair(t *testing.T) {
	const pair, key, value = 1, 2, 3
	for _, test := range []struct{ first, later, want []uint32 }{
		{[]uint32{pair}, nil, []uint32{pair}},
		{[]uint32{key}, nil, []uint32{key}},
		{[]uint32{pair, value}, nil, []uint32{pair, key, value}}, // the value holds the key
		{[]uint32{pair}, []uint32{key}, []uint32{pair, key, value}},
		{[]uint32{key}, []uint32{pair}, []uint32{pair, key, value}},
		{nil, []uint32{pair}, []uint32{pair}},
	} {
		c := begin(lt.Refs(key, value), nil, lt.Refs(key))
		c.trace(test.first...)
		c.trace(test.later...)
		c.Reveal(&c.run)
		lt.Want(t, "reached", c.reached(), test.want...)

		want := lt.Refs(0, 0)
		if slices.Contains(test.want, key) {
			want = lt.Refs(key, value)
		}
		if slices.Contains(test.want, pair) {
			lt.Want(t, "the cells", layout.CellsOf(c.run.Table[pair], c.run.To), want...)
		}
	}
}

func TestChainIsTracedOnceInEitherOrder(t *testing.T) {
	const n = 100 // ephemerons, after which come n+1 keys
	for _, backward := range []bool{false, true} {
		objects := make([]lt.Cells, 2*n+1)
		roots := []uint32{n + 1}
		for i := range uint32(n) {
			objects[i] = lt.Refs(n+1+i, n+2+i)
			roots = append(roots, i+1)
		}
		if backward {
			slices.Reverse(objects[:n])
		}
		c := begin(objects...)
		c.trace(roots...)
		if got := len(c.reached()); got != len(objects) || c.traced != n {
			t.Errorf("backward: %t: %d objects are reached, by %d values", backward, got, c.traced)
		}
	}
}

func TestWaitingLeavesTheFlagsAsTheyWere(t *testing.T) {
	c := begin(lt.Refs(3, 0), lt.Refs(4, 0), nil, nil)
	c.run.Table[4].Word |= layout.Watched
	c.trace(1, 2)
	c.trace(3, 4)
	c.Reveal(&c.run)
	if table := c.run.Table; table[3].Watched() || !table[4].Watched() {
		t.Errorf("the keys have the words %#x and %#x", table[3].Word, table[4].Word)
	}
}

func TestDeadEphemeronsLeaveNothing(t *testing.T) {
	c := begin(lt.Refs(0, 0), lt.Refs(0, 0))
	c.trace()
	c.Reveal(&c.run)
	c.Forget([]uint32{1, 7})
	if c.Has(1) || !c.Has(2) {
		t.Error("the wrong one is forgotten")
	}
	c.Forget([]uint32{2})
	c.Trim(arrays.Slack)
	if c.Len() > 0 || c.Footprint() > 0 {
		t.Errorf("%d are left, with room for %d", c.Len(), c.Footprint())
	}
}
