package ptrlang

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/fault"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
	"github.com/ptrlang/ptrgc/ptrlang/internal/vm"
)

// The ways in which a program fails. An [*Error] matches one under [errors.Is].
var (
	ErrSyntax       = fault.ErrSyntax       // a malformed statement, unknown operation or bad indentation
	ErrDivideByZero = fault.ErrDivideByZero // div or mod by 0
	ErrType         = fault.ErrType         // a number where an address is needed, or the reverse
	ErrBounds       = fault.ErrBounds       // get outside an object, or set in an empty one
	ErrNegativeSize = fault.ErrNegativeSize // alloc with a count below 0
	ErrOutOfMemory  = fault.ErrOutOfMemory  // the reachable cells would exceed memSize
	ErrLimit        = fault.ErrLimit        // one of the limits in docs/limits.md
)

// ErrStepLimit means that a run has used up its step budget. It can be resumed.
var ErrStepLimit = fault.ErrStepLimit

// ErrOutOfFuel means that a run has used up the budget of [Machine.RunFuel]. It can be resumed.
var ErrOutOfFuel = fault.ErrOutOfFuel

// These errors mean that the calling Go program has misused the package.
var (
	// ErrConfig means that a memory size, budget or option is out of range.
	ErrConfig = gc.ErrConfig

	// ErrStale means that an address is another machine's, or that its object
	// has been collected.
	ErrStale = errors.New("stale address")

	// ErrBusy means that a hook or a [Func] tried to run or change its own machine.
	ErrBusy = gc.ErrBusy
)

// An Error says why a program was refused, failed or was stopped, and where.
type Error struct {
	// Line and Col count from 1, and Col counts characters. For a run that was
	// stopped, they give the statement that comes next. Both are 0 if the error
	// is from a Machine method that does not run the program.
	Line, Col int
	Source    string // the text of that line
	Msg       string // what was found and what was wanted, without the position

	// Shortage is set if the machine ran out of memory.
	Shortage *Shortage

	// If a [Func] failed, Func is its name, and FuncErr is its error or the reason why its result
	// was refused. Under [errors.Is] the Error matches what FuncErr matches, except for errors
	// that came from another machine's run, compilation or [Restore]. For example, if a Func
	// returns another machine's ErrStepLimit, this Error does not match ErrStepLimit.
	Func    string `json:",omitempty" xml:",omitempty"`
	FuncErr error  `json:"-" xml:"-"` // MarshalJSON adds it

	kind        error
	givenTo     *Call // the Call that was under way when the error arose, or nil
	fromReserve bool
}

// Error returns "line:col: message".
func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Msg
	}
	return fmt.Sprintf("%d:%d: %s", e.Line, e.Col, e.Msg)
}

// Unwrap returns one of this package's Err variables, the context's error with its cause, or the
// error of a [Func]. If the cause or the Func's error wraps an error of another machine, the
// result is a wrapper that hides the other machine's error from [errors.Is].
func (e *Error) Unwrap() error { return e.kind }

// A Shortage explains running out of memory: Requested + Reachable > Allowed.
type Shortage struct {
	Requested Value // a number, of any size
	Reachable int   // cells, less those reachable only from the variable being assigned
	Allowed   int   // memSize

	// Holders are the variables from which cells are reachable, largest first. An object that is
	// reachable from several counts once, for the variable that the source mentions first. The
	// error's message says which of the largest holders share their cells.
	Holders []Holder
}

// A Holder is a variable and the number of cells that it keeps reachable.
type Holder struct {
	Name  string
	Cells int
}

func newError(kind error, pos syntax.Pos, msg string) *Error {
	return &Error{Line: pos.Line, Col: pos.Col, Source: pos.Source, Msg: kind.Error() + ": " + msg, kind: kind}
}

func syntaxError(e *syntax.Error) *Error { return newError(e.Kind, e.Pos, e.Msg) }

// runError returns the error of a run that has failed or been stopped.
func (m *Machine) runError(ctx context.Context, f *vm.Fault) *Error {
	pos := m.vm.Pos(f.Part)
	refusal, ok := f.Kind.(*Error) //nolint:errorlint // once wrapped, it is the function's error
	if ok && refusal.fromReserve && refusal.givenTo == m.call {
		return &Error{
			Line: pos.Line, Col: pos.Col, Source: pos.Source,
			Msg: refusal.Msg, Shortage: refusal.Shortage, kind: refusal.kind,
		}
	}

	e := faultError(f, pos)
	if f.Func != "" {
		e.Func, e.FuncErr = f.Func, f.Kind
	}
	var within origins
	within.find(f.Kind, m.call)
	e.kind = within.hideForeign(f.Kind, ctx.Err())
	for _, own := range within.own {
		e.Shortage = cmp.Or(e.Shortage, own.Shortage) // the Func may have wrapped Reserve's error
	}
	return e
}

// hostError converts a fault that has no place in the source to an *Error, and nil to nil.
func (m *Machine) hostError(f *vm.Fault) error {
	if f == nil {
		return nil
	}
	e := faultError(f, syntax.Pos{})
	if m.call != nil && m.call.m != nil {
		e.givenTo = m.call
	}
	return e
}

// hostErrorf is like hostError, but makes the fault from a kind and a formatted message.
func (m *Machine) hostErrorf(kind error, format string, args ...any) error {
	return m.hostError(&vm.Fault{Kind: kind, Msg: fmt.Sprintf(format, args...)})
}

func faultError(f *vm.Fault, pos syntax.Pos) *Error {
	e := newError(f.Kind, pos, f.Msg)
	if s := f.Shortage; s != nil {
		e.Shortage = &Shortage{
			Requested: BigInt(s.Requested), Reachable: s.Reachable, Allowed: s.Allowed,
		}
		for _, h := range s.Holders {
			e.Shortage.Holders = append(e.Shortage.Holders, Holder{h.Name, h.Cells})
		}
	}
	return e
}
