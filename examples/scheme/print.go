package main

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/ptrlang/ptrgc/gc"
)

// Each takes the output port as an optional last argument. There is no other port.
var outputPrimitives = []primitive{
	{"display", 1, 2, printing(false)},
	{"write", 1, 2, printing(true)},
	{"newline", 0, 1, func(m *machine, args []gc.Value) gc.Value {
		m.wantPort(args)
		m.write("\n")
		return unspecified
	}},
	{"current-output-port", 0, 0, func(*machine, []gc.Value) gc.Value { return outputPort }},
}

func (m *machine) wantPort(args []gc.Value) {
	if len(args) > 0 && args[0] != outputPort {
		m.failType(args[0], "an output port")
	}
}

func (m *machine) write(s string) {
	_, err := io.WriteString(m.out, s)
	check(err)
}

// printing takes a step for each value, since sharing can make a little data print at length.
func printing(quotes bool) primitiveFunc {
	return func(m *machine, args []gc.Value) gc.Value {
		m.wantPort(args[1:])
		p := m.newPrinter(args[0], quotes)
		for p.more() {
			m.step()
			m.write(p.next())
		}
		return unspecified
	}
}

// describe returns the start of what write would print, for a message.
func (m *machine) describe(v gc.Value) string {
	var text strings.Builder
	p := m.newPrinter(v, true)
	for p.more() && text.Len() <= 4*mostCharacters {
		text.WriteString(p.next())
	}
	return shorten(text.String())
}

// mostCharacters is how much of a name or a value a message shows.
const mostCharacters = 60

func shorten(s string) string {
	start := fmt.Sprintf("%.*s", mostCharacters, s)
	if len(start) < len(s) {
		return start + "..."
	}
	return s
}

// A printer gives a value's text piece by piece. It does not recurse, so data may be of any
// depth. It labels an object that contains itself, as in #0=(1 . #0#). It allocates nothing in
// the heap, so the values that it holds need no roots.
type printer struct {
	m      *machine
	quotes bool // it prints strings and characters as they are written in source

	open    []cursor // the lists and vectors that it is inside, outermost first
	pending gc.Value // the value to print next, or undefined if the innermost cursor says

	cyclic map[gc.Value]bool // the objects that need a label
	labels map[gc.Value]int  // those that have been given one
}

// A cursor is a pair or a vector, and the next of its cells to visit.
type cursor struct {
	object gc.Value
	cell   int
}

func (m *machine) newPrinter(v gc.Value, quotes bool) *printer {
	p := &printer{m: m, quotes: quotes, pending: v}
	if m.isContainer(v) {
		p.cyclic = m.findCycles(v)
		p.labels = make(map[gc.Value]int)
	}
	return p
}

// findCycles returns an object from each cycle that v leads to. It searches depth first, and
// there is a cycle wherever it meets an object that it is still inside.
func (m *machine) findCycles(v gc.Value) map[gc.Value]bool {
	cyclic := make(map[gc.Value]bool)
	isInside := map[gc.Value]bool{v: true} // has an entry for each object that has been met
	open := []cursor{{object: v}}
	for len(open) > 0 {
		c := &open[len(open)-1]
		cells := m.heap.View(c.object)
		if c.cell == len(cells) {
			isInside[c.object] = false
			open = open[:len(open)-1]
			continue
		}

		child := cells[c.cell]
		c.cell++
		if !m.isContainer(child) {
			continue
		}
		inside, met := isInside[child]
		if inside {
			cyclic[child] = true
		} else if !met {
			isInside[child] = true
			open = append(open, cursor{object: child})
		}
	}
	return cyclic
}

func (p *printer) more() bool { return p.pending != undefined || len(p.open) > 0 }

// next returns the next piece, which has at most one value's own text in it.
func (p *printer) next() string {
	if v := p.pending; v != undefined {
		p.pending = undefined
		return p.begin(v)
	}

	c := &p.open[len(p.open)-1]
	cells := p.m.heap.View(c.object)
	isCdr := p.m.tag(c.object) == tagPair && c.cell == 1
	if c.cell == len(cells) || isCdr && cells[1] == emptyList {
		p.open = p.open[:len(p.open)-1]
		return ")"
	}

	v := cells[c.cell]
	c.cell++
	switch {
	case isCdr && p.m.tag(v) == tagPair && !p.cyclic[v]: // the list goes on
		*c = cursor{object: v, cell: 1}
		return " " + p.begin(p.m.car(v))
	case isCdr:
		return " . " + p.begin(v)
	case c.cell > 1:
		return " " + p.begin(v)
	}
	return p.begin(v)
}

// begin returns all of an atom, or opens a list or a vector.
func (p *printer) begin(v gc.Value) string {
	if !p.m.isContainer(v) {
		return p.atom(v)
	}
	if label, ok := p.labels[v]; ok {
		return fmt.Sprintf("#%d#", label)
	}

	p.open = append(p.open, cursor{object: v})
	opening := "("
	if p.m.tag(v) == tagVector {
		opening = "#("
	}
	if !p.cyclic[v] {
		return opening
	}
	label := len(p.labels)
	p.labels[v] = label
	return fmt.Sprintf("#%d=%s", label, opening)
}

var (
	constantNames = map[gc.Value]string{
		emptyList: "()", truth: "#t", falsehood: "#f",
		unspecified: "#<unspecified>", outputPort: "#<port>",
	}
	opaqueNames = map[uint8]string{
		tagClosure: "#<procedure>", tagTable: "#<weak-table>", tagResource: "#<resource>",
		notAnObject: "#<built-in>",
	}
)

func (p *printer) atom(v gc.Value) string {
	m := p.m
	c, isCharacter := immediateOf(kindCharacter, v)
	switch {
	case m.isNumber(v):
		return m.formatNumber(v, 10)
	case m.tag(v) == tagSymbol:
		return string(m.heap.Bytes(v))
	case m.tag(v) == tagString && p.quotes:
		return quoteString(m.text(v))
	case m.tag(v) == tagString:
		return m.text(v)
	case isCharacter && p.quotes:
		return quoteCharacter(rune(c))
	case isCharacter:
		return string(rune(c))
	}
	return cmp.Or(constantNames[v], opaqueNames[m.tag(v)])
}

var escapes = map[rune]string{'"': `\"`, '\\': `\\`, '\n': `\n`, '\r': `\r`, '\t': `\t`}

func quoteString(s string) string {
	var text strings.Builder
	for _, c := range s {
		switch {
		case escapes[c] != "":
			text.WriteString(escapes[c])
		case unicode.IsPrint(c):
			text.WriteRune(c)
		default:
			fmt.Fprintf(&text, `\x%x;`, c)
		}
	}
	return `"` + text.String() + `"`
}

func quoteCharacter(c rune) string {
	for name, named := range characterNames {
		if c == named {
			return `#\` + name
		}
	}
	if unicode.IsPrint(c) {
		return `#\` + string(c)
	}
	return fmt.Sprintf(`#\x%x`, c)
}
