package belief

import (
	"slices"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	x86 "github.com/ptrlang/ptrgc/ptrlang/internal/native/amd64"
)

const (
	x Variable = iota
	y
	z
	untracked
)

// inLoop returns a state at the head of a loop. It has two registers, and has assumed
// that x, y and z are Boolean.
func inLoop(plan Plan) (*State, *Join) {
	s := New([]Fact{{x, Boolean}, {y, Boolean}, {z, Boolean}}, []x86.Reg{x86.BX, x86.R11})
	head := s.NewJoin(plan)
	s.Merge(head)
	return s, head
}

func wantBelief(t *testing.T, s *State, v Variable, want Belief) {
	t.Helper()
	if got := s.Of(v); got != want {
		t.Errorf("variable %d: got %+v, want %+v", v, got, want)
	}
}

func TestAssignLeavesNothingOfTheOldValue(t *testing.T) {
	s, _ := inLoop(Plan{})
	nonZero := Flags{Valid: true, Cond: x86.NotEqual}
	s.Assign(x, Value{ToCell, ObjectAt(0), nonZero})
	wantBelief(t, s, x, Belief{ToCell, InBoth, x86.BX, ObjectAt(0), nonZero})

	// A value that is only in the flags gets no copy, and must not inherit the last one.
	less := Flags{Valid: true, Cond: x86.Less, Only: true}
	s.Assign(x, Value{Traits: Boolean, Flags: less}, Fact{x, ToStart})
	wantBelief(t, s, x, Belief{Traits: Boolean, Flags: less})
}

func TestCopiesTakeTurnsInTheSpareRegisters(t *testing.T) {
	s, _ := inLoop(Plan{Registers: []Variable{z}})
	s.Assign(x, Value{Flags: Flags{Valid: true}})
	s.Assign(z, Value{})
	wantBelief(t, s, x, Belief{Storage: InBoth, Register: x86.R11})
	wantBelief(t, s, z, Belief{Storage: InRegister, Register: x86.BX})

	s.Assign(untracked, Value{Traits: Integer})
	wantBelief(t, s, x, Belief{})
	wantBelief(t, s, untracked, Belief{Storage: InBoth, Register: x86.R11})
}

func TestMergeKeepsOnlySharedTraitsAndThePlan(t *testing.T) {
	plan := Plan{Objects: []Variable{y}}
	s, _ := inLoop(plan)
	after := s.NewJoin(plan)
	after.Add(s)
	s.Assign(x, Value{Integer, ObjectAt(0), Flags{Valid: true}})
	after.Add(s)

	s.Merge(after)
	wantBelief(t, s, x, Belief{Traits: Integer})
	wantBelief(t, s, y, Belief{Traits: Boolean, Object: ObjectAt(0)})
}

func TestBackEdgeReportsALossOnce(t *testing.T) {
	s, head := inLoop(Plan{})
	s.Assign(x, Value{})
	for _, want := range []bool{true, false} {
		if lost := head.Add(s); lost != want {
			t.Errorf("got lost %t, want %t", lost, want)
		}
	}
	if got, want := head.Facts(), []Fact{{y, Boolean}, {z, Boolean}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}

	head.Widen()
	if got := head.Facts(); len(got) > 0 {
		t.Errorf("got %v after widening, want no facts", got)
	}
}

func TestEnterLoopBelievesOnlyWhatWasProved(t *testing.T) {
	s, _ := inLoop(Plan{})
	s.Assign(x, Value{})
	s.Assign(y, Value{})
	s.EnterLoop(s.NewJoin(Plan{Registers: []Variable{y}}), []Fact{{x, Integer}})
	wantBelief(t, s, x, Belief{Traits: Integer})
	wantBelief(t, s, y, Belief{Storage: InRegister, Register: x86.BX})
}

// Checking beliefs at run time uses TraitsOf too, so it cannot find a fault there.
func TestTraitsOf(t *testing.T) {
	objects := make([]gc.Value, 3) // by size
	heap, err := gc.New(3, gc.Config{Roots: func(visit func([]gc.Value)) { visit(objects) }})
	if err != nil {
		t.Fatal(err)
	}
	for size := range objects {
		objects[size], err = heap.Alloc(size, gc.Int(0))
		if err != nil {
			t.Fatal(err)
		}
	}
	empty, pair := objects[0], objects[2]

	for v, want := range map[gc.Value]Traits{
		gc.Int(0):                Integer | Natural | Short,
		gc.Int(1<<31 - 1):        Integer | Natural | Short,
		gc.Int(int64(1 << 31)):   Integer | Natural,
		gc.Int(-1):               Integer | Short,
		gc.Int(-1<<31 + 1):       Integer | Short,
		gc.Int(-1 << 31):         Integer,
		pair:                     ToCell | ToStart,
		gc.Address(pair.ID(), 1): ToCell,
		empty:                    Unknown,
	} {
		if got := TraitsOf(v, heap); got != want {
			t.Errorf("%v: got %v, want %v", v, got, want)
		}
	}
}
