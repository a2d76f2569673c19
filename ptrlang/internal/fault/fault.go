// Package fault has the sentinel errors that the parser, the VM and package ptrlang share.
package fault

import "errors"

// Package ptrlang exports these, and says what each means.
var (
	ErrSyntax       = errors.New("syntax error")
	ErrLimit        = errors.New("limit exceeded")
	ErrDivideByZero = errors.New("division by zero")
	ErrType         = errors.New("type error")
	ErrBounds       = errors.New("out of bounds")
	ErrNegativeSize = errors.New("negative size")
	ErrOutOfMemory  = errors.New("out of memory")
	ErrStepLimit    = errors.New("step limit reached")
	ErrOutOfFuel    = errors.New("out of fuel")
)
