package roots

import (
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	lt "github.com/ptrlang/ptrgc/gc/internal/layouttest"
	"github.com/ptrlang/ptrgc/internal/layout"
)

type (
	set   = Set[layout.Cell]
	stack = Stack[layout.Cell]
	write = layout.Write[layout.Cell]
)

func newStack(s *set, ids ...uint32) *stack {
	added := new(stack)
	s.Attach(added)
	for _, v := range lt.Refs(ids...) {
		added.Push(v)
	}
	return added
}

func (s *Set[V]) report(lists ...[]V) {
	s.Begin()
	for _, list := range lists {
		s.Add(list)
	}
}

func changed(s *set) lt.Cells { return slices.Concat(slices.Collect(s.Changed())...) }

func TestOnlyWrittenSlotsAreChanged(t *testing.T) {
	var s set
	deep := newStack(&s, 1, 2, 3, 4, 5)
	newStack(&s, 6)
	lt.Want(t, "at first", changed(&s), lt.Refs(1, 2, 3, 4, 5, 6)...)
	s.Revisit(nil)
	lt.Want(t, "after a look", changed(&s))

	deep.Set(0, layout.Handle(7))
	deep.Set(0, layout.Handle(8))
	deep.Set(4, layout.Handle(9))
	deep.Pop()
	deep.Push(layout.Handle(10))
	lt.Want(t, "after some writes", changed(&s), lt.Refs(8, 10)...)

	kept := s.Revisit(func(v layout.Cell) bool { return v == layout.Handle(10) })
	lt.Want(t, "after a look that keeps one", changed(&s), lt.Refs(10)...)
	if kept != 1 {
		t.Errorf("%d are kept", kept)
	}
	s.ChangeAll()
	lt.Want(t, "for a full collection", changed(&s), lt.Refs(8, 2, 3, 4, 10, 6)...)
}

func TestSlotsFollowTheStacks(t *testing.T) {
	var s set
	stay := newStack(&s, 1, 2, 3)
	s.Revisit(nil)

	leave := newStack(&s, 4, 5)
	s.Revisit(nil)
	leave.Push(layout.Handle(6))
	leave.Release()
	leave.Push(layout.Handle(7)) // which is no root
	stay.Pop()
	s.Revisit(nil)
	lt.Want(t, "the roots", slices.Concat(slices.Collect(s.All())...), lt.Refs(1, 2)...)
	if s.slots != 2 {
		t.Errorf("got %d slots", s.slots)
	}
}

func TestSliceIsComparedWithItself(t *testing.T) {
	growing, constants := lt.Refs(1, 2, 3), lt.Refs(4, 5, 6, 7)
	for _, later := range [][]lt.Cells{
		{growing, constants},
		{constants, growing},
		{lt.Cells{lt.Int(1)}, growing, constants},
	} {
		var s set
		s.report(growing[:2], constants)
		s.MarkCounted()
		s.report(later...)
		lt.Want(t, "the writes", s.Recount(), write{After: growing[2]})
	}
}

// However the roots change, the writes must take the counts from what they were to what they are.
func TestRecountKeepsCountsRight(t *testing.T) {
	value := rapid.SampledFrom(append(lt.Refs(1, 2, 3, 4), lt.Int(0), lt.Int(1)))
	rapid.Check(t, func(t *rapid.T) {
		var s set
		s.MarkCounted()
		counts := map[layout.Cell]int{}
		memory := make(lt.Cells, 8)
		stacks := []*stack{newStack(&s), newStack(&s), newStack(&s)}
		anyStack := func(t *rapid.T) *stack { return rapid.SampledFrom(stacks).Draw(t, "stack") }
		index := func(t *rapid.T) int { return rapid.IntRange(0, len(memory)-1).Draw(t, "index") }
		report := func(t *rapid.T) {
			s.Begin()
			for range rapid.IntRange(0, 4).Draw(t, "slices") {
				i, j := index(t), index(t)
				s.Add(memory[min(i, j):max(i, j)])
			}
			s.AddLoose(rapid.SliceOfN(value, 0, 2).Draw(t, "loose"))
		}

		t.Repeat(map[string]func(*rapid.T){
			"write":    func(t *rapid.T) { memory[index(t)] = value.Draw(t, "v") },
			"push":     func(t *rapid.T) { anyStack(t).Push(value.Draw(t, "v")) },
			"push too": func(t *rapid.T) { anyStack(t).Push(value.Draw(t, "v")) },
			"set":      func(t *rapid.T) { anyStack(t).Set(index(t)/2, value.Draw(t, "v")) },
			"pop":      func(t *rapid.T) { anyStack(t).Pop() },
			"truncate": func(t *rapid.T) { anyStack(t).Truncate(index(t)) },
			"release": func(t *rapid.T) {
				i := index(t) % len(stacks)
				stacks[i].Release()
				stacks[i] = newStack(&s)
			},
			"report": report,
			"recount": func(t *rapid.T) {
				report(t)
				for _, w := range s.Recount() {
					counts[w.Before]--
					counts[w.After]++
				}
				wantCounts(t, counts, slices.Collect(s.All()))
			},
			"": func(t *rapid.T) { wantCounts(t, counts, slices.Collect(s.Counted())) },
		})
	})
}

func wantCounts(t *rapid.T, counts map[layout.Cell]int, roots []lt.Cells) {
	surplus := maps.Clone(counts)
	for _, v := range slices.Concat(roots...) {
		surplus[v]--
	}
	for v, n := range surplus {
		if n != 0 && !layout.IsInt(v) {
			t.Fatalf("the count of id %d is off by %d", layout.ID(v), n)
		}
	}
}

func TestVerifyFindsAnUnnoticedSlot(t *testing.T) {
	isYoung := func(v layout.Cell) bool { return v == layout.Handle(9) }
	for name, damage := range map[string]func(s *stack){
		"not listed":         func(s *stack) { s.slots[0] = layout.Handle(9) },
		"an unchanged stack": func(s *stack) { s.unchanged = true },
	} {
		var s set
		damaged := newStack(&s, 1, 9)
		s.Revisit(isYoung)
		if err := s.VerifyUnchanged(isYoung); err != nil {
			t.Fatal(err)
		}
		damage(damaged)
		if s.VerifyUnchanged(isYoung) == nil {
			t.Errorf("%s is not found", name)
		}
	}
}

func TestLongListOfChangesIsNotKept(t *testing.T) {
	var s set
	s.MarkCounted()
	s.report(slices.Repeat(lt.Refs(1), 2*mostKeptChanges))
	if n := len(s.Recount()); n != 2*mostKeptChanges || cap(s.changes) > mostKeptChanges {
		t.Errorf("after %d changes there is room for %d", n, cap(s.changes))
	}
}
