package main

import (
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/ptrlang/ptrgc/gc"
)

// maxDepth bounds the recursion of reading and printing, which is on Go's stack.
const maxDepth = 1000

var (
	blank  = regexp.MustCompile(`^(\s|\x{feff}|;[^\r\n]*)*`)
	token  = regexp.MustCompile(`^("(\\.|[^\\"\n])*"|[^\s()'";]+|.?)`)
	number = regexp.MustCompile(`^[-+]?\.?\d`)
)

type reader struct {
	*machine
	rest string // of the source
}

func (r *reader) more() bool {
	r.rest = r.rest[len(blank.FindString(r.rest)):]
	return r.rest != ""
}

// take consumes the next token, if it is the one given.
func (r *reader) take(want string) bool {
	ok := r.more() && token.FindString(r.rest) == want
	if ok {
		r.rest = r.rest[len(want):]
	}
	return ok
}

func (r *reader) read(depth int) gc.Value {
	r.more()
	t := token.FindString(r.rest)
	switch r.rest = r.rest[len(t):]; {
	case depth > maxDepth:
		failf("got more than %d levels of nesting", maxDepth)
	case t == "" || t == ")" || t == ".":
		failf("got %q, want an expression; are the parentheses balanced?", t)
	case t == "(":
		return r.readList(depth + 1)
	case t == "'":
		quoted := r.cons(r.read(depth+1), gc.Nil())
		defer r.keep(quoted)() // since intern allocates
		return r.cons(r.intern("quote"), quoted)
	case t == "#t" || t == "#f":
		return boolean(t == "#t")
	case t[0] == '"':
		s, err := strconv.Unquote(t)
		if err != nil {
			failf("got a string that is not closed, or has a bad escape: %.40s", t)
		}
		return r.newString(s)
	case number.MatchString(t):
		if n, err := strconv.ParseInt(t, 10, 63); err == nil {
			return gc.Int(n)
		}
		f, err := strconv.ParseFloat(t, 64)
		check(err)
		return r.newFloat(f)
	}
	return r.intern(t)
}

func (r *reader) readList(depth int) gc.Value {
	head := r.cons(gc.Nil(), gc.Nil())
	defer r.keep(head)() // and with it all that has been read so far
	for last := head; !r.take(")"); last = r.cdr(last) {
		if last != head && r.take(".") {
			if r.store(last, 1, r.read(depth)); !r.take(")") {
				failf("got more than one expression after a dot")
			}
			break
		}
		r.store(last, 1, r.cons(r.read(depth), gc.Nil()))
	}
	return r.cdr(head)
}

// print charges a step for each value, so that the budget stops a cyclic one.
func (m *machine) print(w io.Writer, v gc.Value, depth int) {
	m.step()
	f, isNumber := m.float(v)
	switch tag := m.tag(v); {
	case v.IsInt():
		fmt.Fprint(w, v)
	case isNumber:
		s := strconv.FormatFloat(f, 'g', -1, 64)
		if !strings.ContainsAny(s, ".eIN") {
			s += ".0"
		}
		fmt.Fprint(w, s)
	case tag == tagString:
		fmt.Fprintf(w, "%s", m.heap.Bytes(v))
	case tag == tagSymbol:
		m.print(w, m.load(v, 0), depth)
	case (tag == tagPair || tag == tagVector) && depth >= maxDepth:
		fmt.Fprint(w, "...")
	case tag == tagPair:
		for separator := "("; m.tag(v) == tagPair; separator, v = " ", m.cdr(v) {
			fmt.Fprint(w, separator)
			m.print(w, m.car(v), depth+1)
		}
		if v != gc.Nil() {
			fmt.Fprint(w, " . ")
			m.print(w, v, depth+1)
		}
		fmt.Fprint(w, ")")
	case tag == tagVector:
		fmt.Fprint(w, "#(")
		for i, element := range m.heap.View(v) { // printing allocates nothing
			fmt.Fprint(w, " "[:min(i, 1)])
			m.print(w, element, depth+1)
		}
		fmt.Fprint(w, ")")
	default:
		fmt.Fprint(w, m.describe(v))
	}
}

// describe names a value briefly.
func (m *machine) describe(v gc.Value) string {
	if f, isNumber := m.float(v); isNumber {
		return fmt.Sprint(f)
	}
	if s, ok := map[gc.Value]string{gc.Nil(): "()", truth: "#t", falsehood: "#f", unspecified: "#<unspecified>"}[v]; ok {
		return s
	}
	return "#<" + [...]string{"pair", "vector", "procedure", "symbol", "weak-table", "resource", "string", notAnObject: "built-in"}[m.tag(v)] + ">"
}
