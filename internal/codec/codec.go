// Package codec has what the public values and errors share of formatting and encoding.
package codec

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
)

// Format implements [fmt.Formatter] for a value that may be a number, which is then
// formatted as a big.Int is. The function number returns nil for any other value.
func Format(f fmt.State, verb rune, v fmt.Stringer, number func() *big.Int) {
	if strings.ContainsRune("bdoOxX", verb) {
		if n := number(); n != nil {
			n.Format(f, verb)
			return
		}
	}
	if verb != 'q' {
		verb = 's'
	}
	fmt.Fprintf(f, fmt.FormatString(f, verb), v.String())
}

// Kinds are a package's sentinel errors, with names that never change. A sentinel
// comes before any that it wraps.
type Kinds []Kind

// A Kind is a sentinel and its name.
type Kind struct {
	Name string
	Err  error
}

// withContext puts a context's errors first, since their cause may be any other.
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

// Stopped returns ctx.Err(). If the context was given a cause, the error names and
// matches that too.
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
