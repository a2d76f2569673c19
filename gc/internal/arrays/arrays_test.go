package arrays

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestMovedIsAnExactCopy(t *testing.T) {
	s := []int{1, 2}
	moved := Moved(s, 37)
	s[0] = 0
	if !slices.Equal(moved, []int{1, 2}) || cap(moved) != 37 {
		t.Errorf("got %v, with room for %d", moved, cap(moved))
	}
}

func TestExtendedClearsWhatWasThere(t *testing.T) {
	for n, want := range [][]int{{1}, {1, 0}, {1, 0, 0}, {1, 0, 0, 0}} {
		if got := Extended([]int{1, 2, 3}[:1], n); !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestTrimmedMovesOnlyToSaveMuch(t *testing.T) {
	for _, c := range []struct{ len, cap, wantCap int }{
		{0, Slack, Slack},
		{0, Slack + 1, 0},
		{8 * Slack, 13 * Slack, 13 * Slack},
		{8 * Slack, 14 * Slack, 9 * Slack},
	} {
		if got := Trimmed(make([]byte, c.len, c.cap)); len(got) != c.len || cap(got) != c.wantCap {
			t.Errorf("%+v: got %d of %d", c, len(got), cap(got))
		}
	}
}

func TestSet(t *testing.T) {
	const high = 200 * Slack
	var s Set
	for _, id := range []uint32{0, 63, 64, 63, high} {
		s.Add(id)
	}
	for _, id := range []uint32{0, 0, 5, 2 * high} {
		s.Remove(id)
	}
	s.Trim(Slack)
	left := []uint32{63, 64, high}
	for _, id := range []uint32{0, 63, 64, 65, high, 2 * high} {
		if s.Has(id) != slices.Contains(left, id) || s.Len() != len(left) {
			t.Errorf("Has(%d) = %t, among %d", id, s.Has(id), s.Len())
		}
	}

	for _, id := range left {
		s.Remove(id)
	}
	s.Trim(Slack)
	if cap(s.words) > 0 {
		t.Errorf("an empty set keeps %d words", cap(s.words))
	}
}

func TestPagedAgainstASlice(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var list Paged[int]
		var want []int
		lengths := []int{0, 1, 9, 1000, pageLen - 1, pageLen, pageLen + 1, 5 * pageLen}
		length := rapid.SampledFrom(lengths)
		t.Repeat(map[string]func(*rapid.T){
			"append": func(t *rapid.T) {
				for i := range length.Draw(t, "n") {
					list.Append(len(want) ^ i)
					want = append(want, len(want)^i)
				}
			},
			"truncate": func(t *rapid.T) {
				want = want[:min(length.Draw(t, "n"), len(want))]
				list.Truncate(len(want))
			},
			"trim": func(t *rapid.T) {
				slack := rapid.SampledFrom([]int{0, 16, Slack}).Draw(t, "slack")
				list.Trim(slack)
				if list.Cap() > 3*(len(want)+slack) {
					t.Fatalf("%d elements keep room for %d", len(want), list.Cap())
				}
			},
			"clone": func(*rapid.T) { list = list.Clone() },
			"": func(t *rapid.T) {
				for i, v := range want {
					if *list.At(i) != v || list.Len() != len(want) {
						t.Fatalf("element %d of %d is %d, want %d of %d",
							i, list.Len(), *list.At(i), v, len(want))
					}
				}
			},
		})
	})
}
