package gc_test

import (
	"testing"

	"github.com/ptrlang/ptrgc/gc"
)

func TestStackHoldsJustItsSlots(t *testing.T) {
	eachMode(t, func(t *testing.T, config gc.Config) {
		f := newFixture(t, 12, config)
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
	eachMode(t, func(t *testing.T, config gc.Config) {
		f := newFixture(t, 10, config)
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
