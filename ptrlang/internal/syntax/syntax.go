// Package syntax parses, formats and checks ptr source text.
package syntax

import (
	"slices"
	"strings"
)

// The limits on source text.
const (
	MaxSourceBytes = 16 << 20
	MaxDepth       = 1000
	MaxStrictDepth = 5
	MaxDigits      = 100_000
)

// An Op says what a statement does.
type Op uint8

// The operations, then the other statements.
const (
	Add Op = iota
	Sub
	Mul
	Div
	Mod
	Lt
	Gt
	Eq
	Leq
	Geq
	And
	Or
	Nand
	Alloc
	Get
	Set
	Const
	If
	While
	Call // a call of a host function
)

var opNames = [...]string{
	Add: "add", Sub: "sub", Mul: "mul", Div: "div", Mod: "mod",
	Lt: "lt", Gt: "gt", Eq: "eq", Leq: "leq", Geq: "geq",
	And: "and", Or: "or", Nand: "nand", Alloc: "alloc", Get: "get", Set: "set",
	Const: "const", If: "if", While: "while", Call: "call",
}

// operations are the words that may follow "=".
var operations = opNames[:Const]

func (op Op) String() string { return opNames[op] }

// Unhandled returns the value to panic with in the default case of a switch over operations. The
// panic makes a new operation that some switch lacks fail at once, instead of computing wrongly.
func (op Op) Unhandled() string { return "ptrlang: no case for the operation " + op.String() }

// IsComparison reports whether the operation compares two numeric values.
func (op Op) IsComparison() bool {
	return op == Lt || op == Gt || op == Eq || op == Leq || op == Geq
}

// IsHeader reports whether op is If or While: a header, which a body may follow.
func (op Op) IsHeader() bool { return op == If || op == While }

// Options say what Parse accepts.
type Options struct {
	Strict bool
	Funcs  []string // sorted names that may stand where an operation does
}

// IsOperation reports whether name is that of a built-in operation.
func IsOperation(name string) bool { return slices.Contains(operations, name) }

// A File is a parsed program. Its statements are in source order, and a
// header's body is the run of deeper statements after it.
type File struct {
	Raw     string // the source as it was given
	Options Options
	Calls   []bool // by function: whether any statement calls it

	Text  string // the source as UTF-8, without a byte-order mark
	Stmts []Stmt
	Names []string         // the variables, in order of first mention
	Index map[string]int32 // the inverse of Names

	// longLines has, by line number, the positions within each statement on a line of more than
	// maxScannedLine bytes. It lets Pos take a bounded time.
	longLines map[int32]*places
}

// A Stmt is one statement: "Dst = number", "Dst = Op A B", "if A" or "while A".
// Dst, A and B index File.Names, and are None where the form lacks them.
type Stmt struct {
	Op         Op
	Depth      int16
	Dst, A, B  int32
	Line       int32
	Start, End int32 // File.Text[Start:End] is the statement, without indentation or comment
	Func       int32 // for a Call: its index in Options.Funcs
}

// None is the absent variable.
const None = -1

// Source returns the statement's text.
func (f *File) Source(s *Stmt) string { return f.Text[s.Start:s.End] }

// OpName returns the word for what the statement does.
func (f *File) OpName(s *Stmt) string {
	if s.Op == Call {
		return f.Options.Funcs[s.Func]
	}
	return s.Op.String()
}

// Number returns the constant of a Const statement, as written.
func (f *File) Number(s *Stmt) string {
	_, number, _ := strings.Cut(f.Source(s), "=")
	return number[span(number, isSpace):]
}

// An Error is a refusal of source text.
type Error struct {
	Kind error // fault.ErrSyntax or fault.ErrLimit
	Pos
	Msg string
}
