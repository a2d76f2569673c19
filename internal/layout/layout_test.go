package layout

import (
	"slices"
	"testing"
)

func TestOneBoundsCheckTellsWhatMayBeFollowed(t *testing.T) {
	for _, id := range []uint32{0, 1, MaxID} {
		if c := Handle(id); IsInt(c) || ID(c) != id {
			t.Errorf("Handle(%d) has the bits %#x", id, c.Bits)
		}
	}
	if immediate := Of(-1<<63 | HandleBit); IsInt(immediate) || ID(immediate) <= MaxID {
		t.Errorf("an immediate has the id %d", ID(immediate))
	}
	n, handle := Of(1<<IDShift), Handle(1)
	if !IsInt(n) || !BothInts(n, n) || BothInts(n, handle) || BothInts(handle, n) {
		t.Error("an integer is mistaken for a handle, or the reverse")
	}
}

func TestPartsOfAWordAreApart(t *testing.T) {
	for _, flag := range []uint32{0, Watched} {
		for _, state := range []uint32{0, Young, Old, Reached} {
			for _, pos := range []int{0, 1, PosMask} {
				e := Entry{Word: flag | StateMask | PosMask}
				e.MoveTo(pos)
				e.SetState(state)
				bitsAgree := e.Used() == (state != 0) && e.Watched() == (flag != 0)
				if e.Pos() != pos || e.State() != state || !bitsAgree {
					t.Errorf("flag %#x, state %#x, position %d: got %#x", flag, state, pos, e.Word)
				}
			}
		}
	}
}

func TestOneComparisonTellsWhoNeedsTheBarrier(t *testing.T) {
	if rising := []uint32{Young | PosMask, Old, Old | PosMask, Watched | Young}; !slices.IsSorted(rising) {
		t.Errorf("the words %#x are out of order", rising)
	}
}

func TestMoveDownOverItself(t *testing.T) {
	for n := range 5 {
		got := []Cell{Of(0), Of(2), Of(4), Of(6), Of(8), Of(10)}
		want := slices.Clone(got)
		copy(want, want[1:1+n])
		Move(got, 0, got, 1, n)
		if !slices.Equal(got, want) {
			t.Errorf("moving %d cells: got %v, want %v", n, got, want)
		}
	}
}

func TestCellsOf(t *testing.T) {
	space := []Cell{Of(0), Of(2), Of(4), Of(6)}
	if got := CellsOf(Entry{Word: Watched | Old | 1, Size: 2}, space); !slices.Equal(got, space[1:3]) {
		t.Errorf("got %v", got)
	}
	if got := CellsOf(Entry{Word: Young | 99}, space); got != nil {
		t.Errorf("an empty object has the cells %v", got)
	}
}
