// Package syntax parses, formats and checks ptr source text.
package syntax

import (
	"slices"
	"strings"
	"unicode/utf8"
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
	Call // of a function of the host's
)

var opNames = [...]string{
	"add", "sub", "mul", "div", "mod", "lt", "gt", "eq", "leq", "geq",
	"and", "or", "nand", "alloc", "get", "set", "const", "if", "while", "call",
}

// operations are the words that may follow "=".
var operations = opNames[:Const]

func (op Op) String() string { return opNames[op] }

// IsHeader reports whether a body may follow the statement.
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

	Text  string // as UTF-8, without a byte-order mark
	Stmts []Stmt
	Names []string         // the variables, in order of first mention
	Index map[string]int32 // the inverse of Names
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

// A Part is one word of a statement.
type Part int

// The parts of an assignment. In a header, the test is the FirstOperand.
const (
	Whole         Part = 0
	Operation     Part = 2 // or the constant
	FirstOperand  Part = 3
	SecondOperand Part = 4
)

// A Pos is a place in the source.
type Pos struct {
	Line, Col int    // from 1; Col counts characters
	Source    string // the whole line
}

// Pos returns the position of a part of s.
func (f *File) Pos(s *Stmt, part Part) Pos {
	if s.Op.IsHeader() {
		part = min(part, 1)
	}
	return posAt(f.Text, int(s.Line), int(s.Start)+tokenize(f.Source(s))[part].offset)
}

func posAt(text string, line, offset int) Pos {
	start := strings.LastIndexAny(text[:offset], "\r\n") + 1
	source, _ := cutLine(text[start:])
	return Pos{line, utf8.RuneCountInString(text[start:offset]) + 1, source}
}

// An Error is a refusal of source text.
type Error struct {
	Kind error // fault.ErrSyntax or fault.ErrLimit
	Pos
	Msg string
}
