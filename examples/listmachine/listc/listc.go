// Package listc compiles List-C and Micro-C, the languages of Peter Sestoft's
// Programming Language Concepts, for the list machine. It optimises nothing, and
// gives the same numbers as the book's compilers. docs/listmachine.md describes
// the languages.
//
// The compiler builds no syntax tree, which would take more memory than the code. It
// parses by recursive descent, and writes the code of each construct as it reads it:
//
//   - scan.go cuts the text into tokens, and cursor.go moves among them.
//   - program.go, statement.go and expression.go have the rules of the grammar.
//   - scope.go finds what each name stands for, and gives each variable its slot.
//   - emit.go writes the instructions.
//
// It stops at the first mistake, and advice.go words what to write instead. warn.go
// reports what is allowed but is probably not meant.
package listc

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/ptrlang/ptrgc/examples/listmachine"
	"github.com/ptrlang/ptrgc/internal/debuginfo"
	"github.com/ptrlang/ptrgc/internal/lend"
	"github.com/ptrlang/ptrgc/internal/text"
)

// A Dialect is one of the two languages.
type Dialect int

// The dialects.
const (
	ListC  Dialect = iota // files that end in .lc
	MicroC                // files that end in .c: no lists, and variables start unset
)

// MaxSourceBytes is the size of the longest source that compiles.
const MaxSourceBytes = 4 << 20

// maxNesting bounds how deep constructs lie inside one another.
const maxNesting = 1000

// A Result is a compiled program.
type Result struct {
	Code                  []int64   // the numbers of a .out file
	listmachine.SourceMap           // the line and column of each number
	Warnings              []Warning // in the order of the source
	lender
}

// Compile compiles a program. The source is UTF-8, or UTF-16 with a byte-order mark.
// An error is an [*Error], unless there is no such dialect.
func Compile(src string, d Dialect) (*Result, error) {
	var table wideTable
	o, err := compile(src, d, &table)
	if err != nil {
		return nil, err
	}
	size := len(o.Words)
	source := listmachine.SourceMap{
		Text:  o.Text,
		Lines: table.lines[:size],
		Cols:  table.cols[:size],
		Funcs: o.Funcs,
	}
	return &Result{o.Words, source, o.warnings, lend.New(o.variables)}, nil
}

// CompileObject is like [Compile], for a program that is only to be run. Together with
// [listmachine.Object.Load], it takes half the memory of Compile and [Result.Program].
func CompileObject(src string, d Dialect) (*listmachine.Object, []Warning, error) {
	var table narrowTable
	o, err := compile(src, d, &table)
	if err != nil {
		return nil, nil, err
	}
	o.Places = table.places[:len(o.Words)]
	return &o.Object, o.warnings, nil
}

// An output is a compiled program, but for the places of its words.
type output struct {
	listmachine.Object
	warnings  []Warning
	variables []debuginfo.Variable
}

// compile records the places of the words in the table.
func compile(src string, d Dialect, table placeTable) (*output, error) {
	if d != ListC && d != MicroC {
		return nil, fmt.Errorf("%w: there is no dialect %d", listmachine.ErrConfig, d)
	}
	if len(src) > MaxSourceBytes {
		msg := fmt.Sprintf("the source is over the source size limit of %d MiB", MaxSourceBytes>>20)
		return nil, &Error{Line: 1, Col: 1, Msg: msg, overLimit: true}
	}

	src, encoding := decode(src)
	lines := strings.Split(src, "\n")
	c := newCompiler(newScanner(src, encoding, d), d)
	err := c.run(table)
	if err != nil {
		err.Source = lines[err.Line-1]
		return nil, err
	}

	warnings := c.warnings()
	for i, w := range warnings {
		warnings[i].Source = lines[w.Line-1]
	}
	object := listmachine.Object{Words: c.code, Text: lines, Funcs: c.funcsByEntry()}
	return &output{object, warnings, c.variables}, nil
}

// decode returns src as UTF-8 with LF line ends. The book's compilers take a lone
// CR for a space, so it ends a line only in a file that has no LF.
func decode(src string) (string, text.Encoding) {
	src, encoding := text.Decode(src)
	lineEnd := "\r\n"
	if !strings.Contains(src, "\n") {
		lineEnd = "\r"
	}
	return strings.ReplaceAll(src, lineEnd, "\n"), encoding
}

// Program loads the code, for [listmachine.NewMachine]. It fails only if r is not
// as Compile returned it.
func (r *Result) Program() (*listmachine.Program, error) {
	return listmachine.NewProgram(r.Code, r.SourceMap)
}

// String returns the text of the .out file: the numbers, with a space between each two.
func (r *Result) String() string {
	var out []byte
	for i, word := range r.Code {
		if i > 0 {
			out = append(out, ' ')
		}
		out = strconv.AppendInt(out, word, 10)
	}
	return string(out)
}
