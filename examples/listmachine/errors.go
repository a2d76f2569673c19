package listmachine

import (
	"encoding/json"
	"errors"
	"fmt"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/codec"
)

// The ways in which a program fails. An [*Error] matches one under [errors.Is].
var (
	ErrSyntax       = errors.New("syntax error")      // the source is not a program
	ErrLimit        = errors.New("limit exceeded")    // the source is over MaxSourceBytes
	ErrStack        = errors.New("stack error")       // overflow, underflow, or an index outside the stack
	ErrCode         = errors.New("bad code")          // a jump outside the code, an unknown opcode, or a missing or bad operand
	ErrDivideByZero = errors.New("division by zero")  // DIV or MOD by 0
	ErrType         = errors.New("type error")        // a reference where an integer is needed, or the reverse
	ErrArgs         = errors.New("too few arguments") // see Config.Args
	ErrOutOfMemory  = gc.ErrOutOfMemory               // no room for another cons cell
)

// ErrStepLimit means that a run has used up its step budget. It can be resumed.
var ErrStepLimit = errors.New("step limit reached")

// ErrConfig means that a size, step budget, argument or option is out of range.
var ErrConfig = errors.New("invalid configuration")

// An Error says why a program was refused, failed or was stopped, and where.
type Error struct {
	Line, Col int    // in the source, from 1; Col counts characters
	PC        int    // of the instruction that failed, or that comes next
	Instr     string // that instruction; empty if the source was refused
	Msg       string

	kind error
}

// Error returns "line:col: message", followed for a run by "at {pc:instruction}".
func (e *Error) Error() string {
	if e.Instr == "" {
		return fmt.Sprintf("%d:%d: %s", e.Line, e.Col, e.Msg)
	}
	return fmt.Sprintf("%d:%d: %s at {%d:%s}", e.Line, e.Col, e.Msg, e.PC, e.Instr)
}

// Unwrap returns one of this package's sentinels, or the error of the context or
// of a writer.
func (e *Error) Unwrap() error { return e.kind }

// errorf returns an error for the instruction at m.pc.
func (m *Machine) errorf(kind error, format string, args ...any) error {
	p := m.program
	at := p.placeOf(m.pc)
	return &Error{int(at.Line), int(at.Col), m.pc, p.describe(m.pc), fmt.Sprintf(format, args...), kind}
}

var errorKinds = codec.Kinds{
	{Name: "syntax", Err: ErrSyntax}, {Name: "limit", Err: ErrLimit}, {Name: "stack", Err: ErrStack}, {Name: "code", Err: ErrCode},
	{Name: "divide-by-zero", Err: ErrDivideByZero}, {Name: "type", Err: ErrType}, {Name: "args", Err: ErrArgs},
	{Name: "out-of-memory", Err: ErrOutOfMemory}, {Name: "step-limit", Err: ErrStepLimit},
}

// An encodedError is an Error with its sentinel by name.
type encodedError struct {
	errorFields
	Kind string `json:",omitempty"`
}

type errorFields Error // without its methods

// MarshalJSON encodes e's fields, and a Kind such as "out-of-memory".
func (e Error) MarshalJSON() ([]byte, error) {
	return json.Marshal(encodedError{errorFields(e), errorKinds.Name(e.kind)})
}

// UnmarshalJSON is the inverse of [Error.MarshalJSON].
func (e *Error) UnmarshalJSON(data []byte) error {
	encoded := encodedError{errorFields(*e), errorKinds.Name(e.kind)}
	err := json.Unmarshal(data, &encoded)
	*e = Error(encoded.errorFields)
	e.kind = errorKinds.Err(encoded.Kind)
	return err
}
