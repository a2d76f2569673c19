package listc

import (
	"cmp"
	"fmt"

	"github.com/ptrlang/ptrgc/examples/listmachine"
)

// An Error says why a source was refused, and where.
type Error struct {
	Line, Col int // from 1; Col counts characters
	Msg       string
	Source    string // the text of the line

	overLimit bool
}

// Error returns "line:col: message".
func (e *Error) Error() string { return fmt.Sprintf("%d:%d: %s", e.Line, e.Col, e.Msg) }

// Unwrap returns [listmachine.ErrLimit] if the source is too long or nests too
// deeply, and otherwise [listmachine.ErrSyntax].
func (e *Error) Unwrap() error {
	if e.overLimit {
		return listmachine.ErrLimit
	}
	return listmachine.ErrSyntax
}

// A Warning points at something that compiles, but is probably a mistake.
type Warning struct {
	Line, Col int // from 1; Col counts characters
	Msg       string
	Source    string // the text of the line
}

// String returns "line:col: warning: message".
func (w Warning) String() string { return fmt.Sprintf("%d:%d: warning: %s", w.Line, w.Col, w.Msg) }

// A pos is a line and a column of the source, counted from 1.
type pos struct{ line, col int32 }

// earlier returns whichever of p and q comes first. A zero p stands for no position.
func (p pos) earlier(q pos) pos {
	if p == (pos{}) || cmp.Or(q.line-p.line, q.col-p.col) < 0 {
		return q
	}
	return p
}

// fail abandons the compilation, with a panic that compiler.run recovers.
func fail(at pos, format string, args ...any) {
	panic(&Error{Line: int(at.line), Col: int(at.col), Msg: fmt.Sprintf(format, args...)})
}

func newWarning(at pos, msg string) Warning {
	return Warning{Line: int(at.line), Col: int(at.col), Msg: msg}
}
