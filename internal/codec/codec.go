// Package codec has the formatting and encoding code that the public value and error types share.
package codec

import (
	"context"
	"errors"
	"fmt"
	"math/big"
)

// Format implements [fmt.Formatter] for a value that may be a number. The function
// number returns nil for any other value, which is formatted as its String.
//
// A number is formatted as a big.Int is, but for two things. %q quotes it. And %+v adds
// no sign, since that is how people ask for the field names of a struct.
func Format(f fmt.State, verb rune, v fmt.Stringer, number func() *big.Int) {
	switch n := number(); {
	case verb == 'q':
		fmt.Fprintf(f, fmt.FormatString(f, 'q'), v.String())
	case n == nil:
		fmt.Fprintf(f, fmt.FormatString(f, 's'), v.String())
	case verb == 'v':
		n.Format(withoutPlus{f}, verb)
	default:
		n.Format(f, verb)
	}
}

type withoutPlus struct{ fmt.State }

func (s withoutPlus) Flag(c int) bool { return c != '+' && s.State.Flag(c) }

// Kinds are a package's sentinel errors, with names that never change. A sentinel
// comes before any that it wraps.
type Kinds []Kind

// A Kind is a sentinel and its name.
type Kind struct {
	Name string
	Err  error
}

// withContext returns k with the errors of package context in front. They come first because a
// context's cause may match any of the other sentinels.
func (k Kinds) withContext() Kinds {
	return append(Kinds{{"canceled", context.Canceled}, {"deadline-exceeded", context.DeadlineExceeded}}, k...)
}

// Name returns the name of err's kind, or "".
func (k Kinds) Name(err error) string {
	for _, kind := range k.withContext() {
		if errors.Is(err, kind.Err) {
			return kind.Name
		}
	}
	return ""
}

// Err returns the sentinel with the given name, or nil.
func (k Kinds) Err(name string) error {
	for _, kind := range k.withContext() {
		if kind.Name == name {
			return kind.Err
		}
	}
	return nil
}

// Stopped returns ctx.Err(). If the context was cancelled with a cause, the error also includes
// the cause in its text, and matches it under errors.Is.
func Stopped(ctx context.Context) error {
	err := ctx.Err()
	if err == nil {
		return nil
	}
	if cause := context.Cause(ctx); cause != nil && !errors.Is(err, cause) {
		return fmt.Errorf("%w: %w", err, cause)
	}
	return err
}
