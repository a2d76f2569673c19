package walk

import (
	"fmt"
	"slices"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
)

func TestWalkFindsEachObjectOnceNearestFirst(t *testing.T) {
	host := gc.FromBits(1<<32 | 1<<31 | 1)
	objects := map[int][]gc.Value{2: {gc.Address(4, 0), host}, 3: {gc.Address(2, 0), gc.Address(2, 1)}, 4: {gc.Nil(), gc.Address(3, 0)}}
	w := New(func(addr gc.Value) []gc.Value { return objects[addr.ID()] })
	var got []string
	for range 2 {
		for o := range w.From(gc.Int(0), gc.Immediate(1), gc.Address(4, 1)) {
			got = append(got, fmt.Sprint(o))
		}
	}
	want := []string{"{4 [nil &3+0] 0 2}", "{3 [&2+0 &2+1] 4 1}", "{2 [&4+0 host#1] 3 0}"}
	if !slices.Equal(got, want) || !slices.Equal(slices.Collect(w.Seen.All()), []int{1, 2, 3, 4}) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestIDSet(t *testing.T) {
	var s IDSet
	ids := []int{1<<31 - 2, 63, 64, idsPerPage, idsPerPage - 1, 1}
	for _, id := range ids {
		if !s.Add(id) || s.Add(id) {
			t.Errorf("%d is not new just once", id)
		}
	}
	if slices.Sort(ids); !slices.Equal(slices.Collect(s.All()), ids) {
		t.Errorf("got %v", slices.Collect(s.All()))
	}
}

func TestIDSetRemove(t *testing.T) {
	var s IDSet
	for _, id := range []int{1, 64, 65, idsPerPage + 64} {
		s.Add(id)
	}
	s.Remove(64)
	s.Remove(9 * idsPerPage)
	if got := slices.Collect(s.All()); !slices.Equal(got, []int{1, 65, idsPerPage + 64}) || !s.Add(64) {
		t.Errorf("got %v", got)
	}
}
