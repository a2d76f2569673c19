package ptrlang

import (
	"context"
	"errors"
	"slices"
)

// A run's error may wrap one of the host's: that of a Func, or a context's cause. That in
// turn may wrap a foreign error, which tells how another machine's run or compilation went.
// If the run then matched ErrStepLimit, say, its host would resume it for ever. So this
// file hides the foreign outcomes, and lets all the host's own errors through.

// outcomes are the errors by which a host tells what became of a machine.
var outcomes = []error{
	ErrSyntax, ErrDivideByZero, ErrType, ErrBounds, ErrNegativeSize, ErrOutOfMemory, ErrLimit,
	ErrStepLimit, ErrOutOfFuel, ErrConfig, ErrStale, ErrBusy,
	context.Canceled, context.DeadlineExceeded,
}

// A restoreError is why Restore gave no machine. It is foreign to every run.
type restoreError struct{ error }

func (e restoreError) Unwrap() error { return e.error }

// A filteredError matches what its error does, but for the hidden outcomes. It has no
// Unwrap method, since errors.Is would find them by that.
type filteredError struct {
	error
	hidden []error
}

func (e *filteredError) Is(target error) bool {
	return !slices.Contains(e.hidden, target) && errors.Is(e.error, target)
}

func (e *filteredError) As(target any) bool { return errors.As(e.error, target) }

// origins are the errors from this package that lie within one of the host's.
type origins struct {
	own     []*Error // which this machine gave to one of its Funcs
	foreign []error
}

// find adds those within err, for the machine whose Funcs are given call.
func (o *origins) find(err error, call *Call) {
	switch err := err.(type) { //nolint:errorlint // this is the walk that errors.As does
	case *Error:
		if call != nil && err.givenTo == call {
			o.own = append(o.own, err)
		} else {
			o.foreign = append(o.foreign, err)
		}
	case restoreError:
		o.foreign = append(o.foreign, err)
	case interface{ Unwrap() error }:
		o.find(err.Unwrap(), call)
	case interface{ Unwrap() []error }:
		for _, inner := range err.Unwrap() {
			o.find(inner, call)
		}
	}
}

// hideForeign returns err without the outcomes that are only foreign. If the run's own context
// has ended, stopped is its error, which is true of this run wherever it comes from.
func (o *origins) hideForeign(err, stopped error) error {
	if len(o.foreign) == 0 {
		return err
	}
	foreign := errors.Join(o.foreign...)
	filtered := &filteredError{error: err}
	for _, outcome := range outcomes {
		isOwn := slices.ContainsFunc(o.own, func(e *Error) bool { return errors.Is(e, outcome) })
		if errors.Is(foreign, outcome) && !isOwn && !errors.Is(stopped, outcome) {
			filtered.hidden = append(filtered.hidden, outcome)
		}
	}
	return filtered
}
