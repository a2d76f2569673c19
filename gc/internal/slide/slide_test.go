package slide

import (
	"testing"

	lt "github.com/ptrlang/ptrgc/gc/internal/layouttest"
	"github.com/ptrlang/ptrgc/internal/layout"
)

// Each block's Extra is its size.
func TestSlideStopsAtItsQuotaAndCatchesUp(t *testing.T) {
	entries, _ := lt.Heap(layout.Old, make([]lt.Cells, 5)...)
	var list List[int]
	for id, start := range []uint32{0, 8, 16, 24} {
		list.Add(Block[int]{Extra: 8, ID: uint32(id + 1), Start: start}, 8)
	}
	entries[2] = layout.Entry{}
	var moves []int
	step := func(quota int) (work int64, end int, isOver bool) {
		return list.Step(quota, entries, layout.Old, func(b Block[int], _, to int) (int, bool) {
			moves = append(moves, int(b.ID), to)
			return b.Extra, true
		})
	}

	list.Begin(0)
	work, _, isOver := step(8 + 1 + 1)
	lt.Want(t, "the first ids and places", moves, 1, 0, 3, 8)
	if work != 3+8/4 || isOver || list.Outlasts(3) || !list.Outlasts(1) {
		t.Errorf("got work of %d, over: %t, with %+v", work, isOver, list)
	}

	list.Add(Block[int]{Extra: 0, ID: 5, Start: 32}, 0)
	work, end, isOver := step(100)
	lt.Want(t, "all the ids and places", moves, 1, 0, 3, 8, 4, 16, 5, 24)
	if work != 2+8/4 || end != 24 || !isOver || list.Len() != 4 || list.TakeAdded() != 33 {
		t.Errorf("got work of %d, the end %d, over: %t, with %+v", work, end, isOver, list)
	}
}
