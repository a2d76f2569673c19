package syntax

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang/internal/fault"
)

// Parse parses a program. It stops at the error nearest the top.
func Parse(raw string, o Options) (*File, *Error) {
	if len(raw) > MaxSourceBytes {
		return nil, tooLong("the source")
	}
	src, encoding := text.Decode(raw)
	f := &File{Raw: raw, Options: o, Calls: make([]bool, len(o.Funcs)), Text: src, Index: make(map[string]int32)}
	const few = 8 // an initial capacity, which spares a small program several reallocations
	f.Stmts, f.Names = make([]Stmt, 0, few), make([]string, 0, few)
	layout := layout{strict: o.Strict}
	for l := range lines(src) {
		p := f.parseLine(l, &layout)
		if p == nil {
			continue
		}
		if p.kind == fault.ErrSyntax { //nolint:errorlint // kinds are never wrapped
			p = cmp.Or(encodingProblem(l.code, encoding), p)
		}
		return nil, &Error{p.kind, posAt(src, l.number, l.offset+len(l.indent)+p.offset), p.msg}
	}
	return f, nil
}

func tooLong(what string) *Error {
	msg := fmt.Sprintf("%s is over the source size limit of %d MiB", what, MaxSourceBytes>>20)
	return &Error{fault.ErrLimit, Pos{Line: 1, Col: 1}, msg}
}

// A problem is an error within one line. Parse adds the line's position, to make an Error.
type problem struct {
	kind   error
	offset int // the error's place, in bytes after the line's indentation
	msg    string
}

func problemf(offset int, format string, args ...any) *problem {
	return &problem{fault.ErrSyntax, offset, fmt.Sprintf(format, args...)}
}

func (f *File) parseLine(l line, layout *layout) *problem {
	depth, p := layout.place(l)
	if p != nil || l.code == "" {
		return p
	}
	start := l.offset + len(l.indent)
	s := Stmt{
		Depth: int16(depth), Dst: None, A: None, B: None,
		Line: int32(l.number), Start: int32(start), End: int32(start + len(l.code)),
	}
	ts := tokenize(l.code)
	switch op := slices.Index(operations, ts[2].text); {
	case ts.are(name, name, end) && ts[0].text == "if":
		s.Op, s.A = If, f.variable(ts[1])
	case ts.are(name, name, end) && ts[0].text == "while":
		s.Op, s.A = While, f.variable(ts[1])
	case ts.are(name, equals, number, end):
		if n := len(strings.TrimPrefix(ts[2].text, "-")); n > MaxDigits {
			return &problem{fault.ErrLimit, ts[2].offset, fmt.Sprintf("got a constant of %d digits, want at most %d digits", n, MaxDigits)}
		}
		s.Op, s.Dst = Const, f.variable(ts[0])
	case ts.are(name, equals, name, name, name, end) && op >= 0:
		s.Op, s.Dst, s.A, s.B = Op(op), f.variable(ts[0]), f.variable(ts[3]), f.variable(ts[4])
	default:
		i, isFunc := slices.BinarySearch(f.Options.Funcs, ts[2].text)
		if !isFunc || !ts.are(name, equals, name, name, name, end) {
			return diagnose(&ts, slices.Concat(operations, f.Options.Funcs))
		}
		s.Op, s.Dst, s.A, s.B = Call, f.variable(ts[0]), f.variable(ts[3]), f.variable(ts[4])
		s.Func, f.Calls[i] = int32(i), true
	}
	layout.afterHeader = s.Op.IsHeader()
	f.Stmts = append(f.Stmts, s)
	if l.length > maxScannedLine {
		f.noteLongLine(&s)
	}
	return nil
}

// are reports whether the tokens start with the given kinds.
func (ts *tokens) are(kinds ...tokenKind) bool {
	for i, kind := range kinds {
		if ts[i].kind != kind {
			return false
		}
	}
	return true
}

func (f *File) variable(t token) int32 {
	i, ok := f.Index[t.text]
	if !ok {
		i = int32(len(f.Names))
		f.Names = append(f.Names, t.text)
		f.Index[t.text] = i
	}
	return i
}
