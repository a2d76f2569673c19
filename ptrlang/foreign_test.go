package ptrlang_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"testing"
	"time"

	"github.com/ptrlang/ptrgc/ptrlang"
)

// failingWith returns a machine whose second line calls a function that returns err.
func failingWith(t *testing.T, err error) *ptrlang.Machine {
	t.Helper()
	return withFunc(t, "\nx = f a b", 9, ptrlang.Config{}, func(*ptrlang.Call) (ptrlang.Value, error) {
		return ptrlang.Value{}, err
	})
}

// foreignErrors returns an error of each kind from other machines, by that kind.
func foreignErrors(t *testing.T) map[error][]error {
	t.Helper()
	doPtr := func(src string) error {
		_, err := ptrlang.DoPtr(src, 1)
		return err
	}
	late, cancel := context.WithDeadline(t.Context(), time.Time{})
	defer cancel()
	other := newMachine(t, "while x", 2, ptrlang.Config{})
	check(t, other.SetCells("x", make([]ptrlang.Value, 2)))
	_, restoreErr := ptrlang.Restore(bytes.NewReader(save(t, other)), 1, ptrlang.Config{})
	_, loadErr := other.Load(get(t, other, "x"), 2)

	return map[error][]error{
		ptrlang.ErrStepLimit: {
			other.RunSteps(t.Context(), 1),
			failingWith(t, ptrlang.ErrStepLimit).Run(t.Context()),
		},
		ptrlang.ErrOutOfMemory: {
			doPtr("n = 2\np = alloc n n"), restoreErr, other.SetCells("y", make([]ptrlang.Value, 1)),
		},
		ptrlang.ErrSyntax:        {doPtr("x =")},
		ptrlang.ErrDivideByZero:  {doPtr("x = div x x")},
		ptrlang.ErrBounds:        {loadErr},
		context.DeadlineExceeded: {other.Run(late)},
	}
}

func TestAnotherMachinesErrorDoesNotPassForThisOnes(t *testing.T) {
	mine := &fs.PathError{Err: io.EOF}
	for kind, errs := range foreignErrors(t) {
		for _, inner := range errs {
			wrapped := fmt.Errorf("grading: %w", errors.Join(mine, inner))
			for _, returned := range []error{inner, wrapped} {
				m := failingWith(t, returned)
				e, _ := errors.AsType[*ptrlang.Error](m.Run(t.Context()))
				if errors.Is(e, kind) || e.Shortage != nil || e.Line != 2 {
					t.Errorf("%v passes for the run's own %v", returned, kind)
				}
				if e.Func != "f" || !errors.Is(e.FuncErr, kind) || !errors.Is(e.FuncErr, returned) {
					t.Errorf("%v: got Func %q and FuncErr %v", returned, e.Func, e.FuncErr)
				}
				if m.Vars()[ptrlang.ErrorVar] != ptrlang.Int(2) || !strings.Contains(e.Msg, inner.Error()) {
					t.Errorf("%v: got error %v, and %v", returned, e, m.Vars())
				}
			}

			err := failingWith(t, wrapped).Run(t.Context())
			if found, _ := errors.AsType[*fs.PathError](err); found != mine || !errors.Is(err, io.EOF) {
				t.Errorf("%v hides the host's own error", inner)
			}
		}
	}
}

func TestHostsOwnErrorsMatchAtAnyDepth(t *testing.T) {
	err := io.EOF
	for range 3 {
		err = failingWith(t, err).Run(t.Context())
		wantErr(t, err, io.EOF)
	}

	e := failure(t, failingWith(t, ptrlang.ErrStepLimit).Run(t.Context()), ptrlang.ErrStepLimit)
	if errors.Unwrap(e) != e.FuncErr || e.Func != "f" { //nolint:errorlint // it must be that very one
		t.Errorf("got %#v", e)
	}

	_, foreign := ptrlang.DoPtr("x = get x x", 0)
	m := withFunc(t, "x = f a b", 0, ptrlang.Config{}, func(c *ptrlang.Call) (ptrlang.Value, error) {
		_, own := c.Len(c.A)
		return c.A, errors.Join(foreign, own)
	})
	wantErr(t, m.Run(t.Context()), ptrlang.ErrType)
}

// An errgroup cancels all its runs with the error of the first to fail.
func TestAnotherMachinesErrorAsTheCause(t *testing.T) {
	for kind, errs := range foreignErrors(t) {
		ctx, cancel := context.WithCancelCause(t.Context())
		cancel(errs[0])
		e := failure(t, newMachine(t, "x = 1", 0, ptrlang.Config{}).Run(ctx), context.Canceled)
		if errors.Is(e, kind) || !errors.Is(e, errs[0]) || e.FuncErr != nil {
			t.Errorf("with the cause %v: got %#v", errs[0], e)
		}
	}
}

func TestSharedContextStopsBothMachines(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	m := withFunc(t, "x = f a b", 0, ptrlang.Config{}, func(c *ptrlang.Call) (ptrlang.Value, error) {
		cancel()
		return c.A, newMachine(t, "x = 1", 0, ptrlang.Config{}).Run(ctx)
	})
	wantErr(t, m.Run(ctx), context.Canceled)
	if _, failed := m.Vars()[ptrlang.ErrorVar]; failed {
		t.Error("a stopped run has failed")
	}
}

func TestFuncErrSurvivesEncoding(t *testing.T) {
	_, inner := ptrlang.DoPtr("n = 2\np = alloc n n", 1)
	for _, returned := range []error{inner, fmt.Errorf("grading: %w", inner), io.EOF} {
		want := failingWith(t, returned).Run(t.Context())
		for name, roundTrip := range roundTrips {
			got := new(ptrlang.Error)
			check(t, roundTrip(want, got))
			if got.Error() != want.Error() || got.Func != "f" || errors.Is(got, ptrlang.ErrOutOfMemory) {
				t.Errorf("%s: got %#v, want %v", name, got, want)
			}
			if name == "XML" {
				continue // which has no place for an error
			}
			sameKind := errors.Is(got.FuncErr, ptrlang.ErrOutOfMemory) == errors.Is(returned, inner)
			if !sameKind || got.FuncErr.Error() != returned.Error() {
				t.Errorf("%s: got FuncErr %v, want %v", name, got.FuncErr, returned)
			}
		}
	}

	data, err := json.Marshal(inner)
	if err != nil || bytes.Contains(data, []byte("Func")) {
		t.Errorf("an error from no function is encoded as %s, with error %v", data, err)
	}
}
