// Package listc compiles List-C and Micro-C, the languages of Peter Sestoft's
// Programming Language Concepts, for the list machine. It optimises nothing, and
// gives the same numbers as the book's compilers. docs/listmachine.md describes
// the languages.
//
// [Compile] takes four steps, each in its own file:
//
//  1. scan.go cuts the text into tokens.
//  2. parse.go builds the syntax tree that tree.go defines, by recursive descent.
//  3. resolve.go finds what each name stands for, and gives each variable its slot.
//  4. generate.go walks the tree and writes the code.
//
// The first three stop at the first mistake, and advice.go words what to write
// instead. warn.go reports what is allowed but is probably not meant.
package listc

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ptrlang/ptrgc/examples/listmachine"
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

// maxNesting bounds the depth of the tree, and so the recursion of every step.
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
	if d != ListC && d != MicroC {
		return nil, fmt.Errorf("%w: there is no dialect %d", listmachine.ErrConfig, d)
	}
	if len(src) > MaxSourceBytes {
		msg := fmt.Sprintf("the source is over the source size limit of %d MiB", MaxSourceBytes>>20)
		return nil, &Error{Line: 1, Col: 1, Msg: msg, overLimit: true}
	}

	src, encoding := decode(src)
	lines := strings.Split(src, "\n")
	tokens, warnings := scan(src, encoding, d)
	tree, err := analyze(tokens, d)
	if err != nil {
		err.Source = lines[err.Line-1]
		return nil, err
	}

	r := generate(tree, d)
	r.Text = lines
	r.Warnings = slices.Concat(warnings, warn(tree, d))
	for i, w := range r.Warnings {
		r.Warnings[i].Source = lines[w.Line-1]
	}
	slices.SortStableFunc(r.Warnings, func(a, b Warning) int {
		return cmp.Or(a.Line-b.Line, a.Col-b.Col)
	})
	return r, nil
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

// analyze parses the tokens and resolves the names. Both steps give up by calling
// fail, which saves each of their functions from passing an error along.
func analyze(tokens []token, d Dialect) (tree *program, err *Error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *Error:
			err = r
		default:
			panic(r)
		}
	}()
	tree = parse(tokens, d)
	resolve(tree, d)
	return tree, nil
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
