package ptrlang

import (
	"context"
	"errors"
	"slices"
)

// A run's error may wrap an error from the host: that of a Func, or a context's cause. The host's
// error may in turn wrap a foreign error: one from another machine's run, compilation or Restore.
// If a run matched a foreign ErrStepLimit, say, its host would resume it for ever. This file hides
// foreign errors from errors.Is, and leaves the host's own errors visible.

// outcomes are the sentinel errors that a host tests for, to learn why a machine stopped.
var outcomes = []error{
	ErrSyntax, ErrDivideByZero, ErrType, ErrBounds, ErrNegativeSize, ErrOutOfMemory, ErrLimit,
	ErrStepLimit, ErrOutOfFuel, ErrConfig, ErrStale, ErrBusy,
	context.Canceled, context.DeadlineExceeded,
}

// A restoreError marks an error from Restore, so that no run takes it for its own.
type restoreError struct{ error }

func (e restoreError) Unwrap() error { return e.error }

// A filteredError matches what the error inside it matches, except for the sentinels in hidden. It
// has no Unwrap method, through which errors.Is would find those sentinels.
type filteredError struct {
	error
	hidden []error
}

func (e *filteredError) Is(target error) bool {
	return !slices.Contains(e.hidden, target) && errors.Is(e.error, target)
}

func (e *filteredError) As(target any) bool { return errors.As(e.error, target) }

// origins lists this package's errors that are wrapped in an error from the host, divided by
// whether they came from this machine.
type origins struct {
	own     []*Error // errors that this machine returned to one of its Funcs
	foreign []error
}

// find adds to o each error of this package that err wraps. An error is the machine's own if it
// arose during call, the Call that the machine passes to its Funcs.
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

// hideForeign returns err, wrapped so that it does not match the sentinels that only foreign
// errors match. The argument stopped is the error of the run's own context, or nil. It is never
// hidden, since it is true of this run too.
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
