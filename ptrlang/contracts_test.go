package ptrlang_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang"
)

// survive calls f until it does not panic.
func survive(f func()) {
	for done := false; !done; {
		func() {
			defer func() { done = recover() == nil }()
			f()
		}()
	}
}

func TestPanickingHooksLoseNoCall(t *testing.T) {
	events := func(panicAt int) (log []string) {
		note := func(event string) {
			if log = append(log, event); len(log) == panicAt {
				panic(event)
			}
		}
		m := newMachine(t, "one = 1\np = alloc one one\np = alloc one one\np = alloc one one", 1, ptrlang.Config{
			NoGenerations: true,
			OnStep:        func(s ptrlang.Step) { note(fmt.Sprint(s.Line, s.Value)) },
			OnCollect:     func(c gc.Collection) { note(fmt.Sprint("gc", c.Seq)) },
		})
		survive(func() { check(t, m.Run(t.Context())) })
		return log
	}
	want := events(0)
	for i := range want {
		if got := events(i + 1); !slices.Equal(got, want) || len(want) != 6 {
			t.Errorf("after a panic in call %d: got %q, want %q", i+1, got, want)
		}
	}
}

func TestPanicDuringSetLeavesNoVariable(t *testing.T) {
	m := newMachine(t, "", 5, ptrlang.Config{Stress: true, Record: func(gc.Collection) bool { panic("hook") }})
	defer func() {
		if recover() == nil || len(m.Names()) > 0 || m.Verify() != nil {
			t.Errorf("got the names %q, and %v", m.Names(), m.Verify())
		}
	}()
	_ = m.SetCells("new", make([]ptrlang.Value, 2))
}

func TestCancellationHasItsCause(t *testing.T) {
	for _, cause := range []error{errors.New("the server is closing"), ptrlang.ErrBusy, ptrlang.ErrOutOfMemory} {
		ctx, cancel := context.WithCancelCause(t.Context())
		cancel(cause)
		m := newMachine(t, "x = 1", 0, ptrlang.Config{})
		e := failure(t, m.Run(ctx), cause)
		if !errors.Is(e, context.Canceled) || !strings.Contains(e.Msg, cause.Error()) || e.Line != 1 || len(m.Vars()) > 0 {
			t.Errorf("got error %v, and %v", e, m.Vars())
		}
	}
}

func TestNamesAreACopy(t *testing.T) {
	m := newMachine(t, "x = 1", 0, ptrlang.Config{})
	m.Names()[0] = "y"
	if got := m.Names(); got[0] != "x" {
		t.Errorf("got the names %q", got)
	}
}
