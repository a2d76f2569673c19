package gc_test

import (
	"testing"

	"github.com/ptrlang/ptrgc/gc"
)

func TestStackHoldsJustItsSlots(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f := m.newFixture(t, 12)
		s := f.NewStack()
		for i := range 10 {
			s.Push(f.must(f.AllocOf(gc.Int(i))))
		}
		for round := range 30 {
			s.Set(round%10, f.must(f.AllocOf(gc.Int(round))))
			f.churn(3)
			f.wantCell(s.At(round%10), 0, gc.Int(round))
		}
		f.wantLive(10)

		f.wantCell(s.Pop(), 0, gc.Int(29))
		f.must(f.Alloc(3, gc.Nil()))
		s.Truncate(4)
		f.must(f.Alloc(8, gc.Nil()))
		f.wantErr(f.AllocInto(&f.roots[0], 9, gc.Nil()), gc.ErrOutOfMemory)
		f.wantCell(s.At(s.Len()-1), 0, gc.Int(23))

		s.Release()
		s.Release()
		f.must(f.Alloc(12, gc.Nil()))
		f.ok(f.Verify())
	})
}

func TestMisusedStackIsReported(t *testing.T) {
	for name, misuse := range map[string]func(s *gc.Stack) gc.Value{
		"At the top":        func(s *gc.Stack) gc.Value { return s.At(1) },
		"At -1":             func(s *gc.Stack) gc.Value { return s.At(-1) },
		"Set the top":       func(s *gc.Stack) gc.Value { s.Set(1, gc.Nil()); return gc.Int(0) },
		"Set -1":            func(s *gc.Stack) gc.Value { s.Set(-1, gc.Nil()); return gc.Int(0) },
		"Truncate to more":  func(s *gc.Stack) gc.Value { s.Truncate(2); return gc.Int(0) },
		"Truncate to -1":    func(s *gc.Stack) gc.Value { s.Truncate(-1); return gc.Int(0) },
		"Pop once too much": func(s *gc.Stack) gc.Value { defer s.Push(s.Pop()); return s.Pop() },
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t, 10, gc.Config{Stress: true})
			s := f.NewStack()
			s.Push(gc.Int(7))
			f.ok(f.Verify())
			if got := misuse(s); got != gc.Int(0) || s.Len() != 1 || s.At(0) != gc.Int(7) {
				t.Errorf("got %v, and %d slots", got, s.Len())
			}
			f.wantErr(f.Verify(), gc.ErrBounds)
			f.wantErr(f.AllocInto(&f.roots[0], 1, gc.Nil()), gc.ErrBounds)
		})
	}
}

func TestStackOutlivesItsHeap(t *testing.T) {
	f := newFixture(t, 10, gc.Config{})
	s := f.NewStack()
	s.Push(gc.Int(1))
	f.ok(f.Collect())
	f.Close()
	s.Set(0, gc.Int(2))
	s.Push(gc.Int(3))
	if top, next := s.Pop(), s.Pop(); top != gc.Int(3) || next != gc.Int(2) {
		t.Errorf("got %v and %v", top, next)
	}
	s.Release()
}

func TestReleasedStacksAreForgotten(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f := m.newFixture(t, 10)
		for i := range 20_000 {
			s := f.NewStack()
			s.Push(f.roots[0])
			if i%100 == 0 {
				f.ok(f.AllocInto(&f.roots[0], 2, gc.Nil()))
			}
			s.Release()
		}
		if n := f.SideTableEntries(); n > 2000 {
			t.Errorf("the side tables have %d entries", n)
		}
	})
}

func TestDeepStackCostsOnlyWhatChanges(t *testing.T) {
	atBothSizes(t, 2000, func(t *testing.T, depth int) {
		withAndWithoutRoom(t, 2*depth+2, bounds{42, 4}, func(f *fixture, most float64) {
			s := f.NewStack()
			for range depth {
				s.Push(f.pair())
			}
			before := f.Stats()
			for range 5 * depth {
				s.Push(f.pair())
				s.Pop()
			}
			f.wantWork("at the top", before, most)

			before = f.Stats()
			for i := range 5 * depth {
				s.Set(i*7919%depth, f.pair())
			}
			f.wantWork("deep down", before, most)

			before = f.Stats()
			for range 3 {
				s.Truncate(0)
				for range depth {
					s.Push(f.pair())
				}
			}
			f.wantWork("recursing", before, most)
		})
	})
}

func TestIdleCoroutinesCostNothing(t *testing.T) {
	const depth = 5
	atBothSizes(t, 400, func(t *testing.T, n int) {
		withAndWithoutRoom(t, 2*depth*n+2, bounds{32, 7.5}, func(f *fixture, most float64) {
			spawn := func() *gc.Stack {
				s := f.NewStack()
				for range depth {
					s.Push(f.pair())
				}
				return s
			}
			stacks := make([]*gc.Stack, n)
			for i := range stacks {
				stacks[i] = spawn()
			}

			before := f.Stats()
			for turn := range 20 * n {
				i := turn * 7919 % n
				stacks[i].Set(turn%depth, f.pair())
				if turn%7 == 0 {
					stacks[i].Release()
					stacks[i] = spawn()
				}
			}
			f.wantWork("taking turns", before, most)
		})
	})
}

// They take ids, though no cells.
func TestStackOfEmptyObjects(t *testing.T) {
	atBothSizes(t, 10_000, func(t *testing.T, n int) {
		f := newFixture(t, 0, gc.Config{})
		s := f.NewStack()
		for i := range n {
			s.Push(f.must(f.Alloc(0, gc.Nil())))
			if work := f.Stats().Work; work > 10*int64(i) {
				t.Fatalf("%d of them take work of %d", i, work)
			}
		}
	})
}

func TestEmptyStacksCountAsWork(t *testing.T) {
	const n = 1000
	f := newFixture(t, 0, gc.Config{})
	without := f.workOfCollect()
	for range n {
		f.NewStack()
	}
	if work := f.workOfCollect(); work < without+n {
		t.Errorf("a collection takes %d, and took %d without them", work, without)
	}
}

func TestWindowIsGoodAcrossAllocations(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f := m.newFixture(t, 8)
		s := f.NewStack()
		for range 100_000 { // which leaves the stack far too large an array
			s.Push(gc.Int(0))
		}
		s.Truncate(5)
		s.Set(0, f.must(f.AllocOf(gc.Int(-1))))
		frame := s.Window(2)
		for i := range 200 {
			frame[i%3] = f.must(f.AllocOf(gc.Int(i)))
			f.churn(i % 4)
			if i%50 == 0 {
				f.ok(f.Collect())
			}
			for j := max(i-2, 0); j <= i; j++ {
				f.wantCell(s.At(2+j%3), 0, gc.Int(j))
			}
		}
		f.wantCell(s.At(0), 0, gc.Int(-1))
		f.wantLive(4)
	})
}

func TestAllocIntoASlotOfAWindow(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f := m.newFixture(t, 10)
		s := f.NewStack()
		s.Push(gc.Nil())
		frame := s.Window(0)
		for i := range 20 {
			f.ok(f.AllocInto(&frame[0], 10, gc.Int(i)))
		}
		f.wantErr(f.AllocInto(&frame[0], 1, frame[0]), gc.ErrOutOfMemory)
		f.wantCell(s.At(0), 9, gc.Int(19))
		f.ok(f.Verify())
	})
}

func TestWindowOutOfRangeIsReported(t *testing.T) {
	for _, from := range []int{-1, 2} {
		f := newFixture(t, 0, gc.Config{})
		s := f.NewStack()
		s.Push(gc.Nil())
		if window := s.Window(from); window != nil {
			t.Errorf("Window(%d) = %v", from, window)
		}
		f.wantErr(f.Verify(), gc.ErrBounds)
	}
}

func TestWindowOfADeepStackCostsOnlyItsOwnSlots(t *testing.T) {
	atBothSizes(t, 2000, func(t *testing.T, depth int) {
		withAndWithoutRoom(t, 2*depth+2, bounds{42, 4}, func(f *fixture, most float64) {
			s := f.NewStack()
			s.Window(0)
			for range depth {
				s.Push(f.pair())
			}
			before, frame := f.Stats(), s.Window(depth-4)
			for i := range 5 * depth {
				frame[i%4] = f.pair()
			}
			f.wantWork("in the top frame", before, most)
		})
	})
}
