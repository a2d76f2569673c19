package grammar

import (
	"strings"
	"unicode"

	"golang.org/x/exp/ebnf"
	"pgregory.net/rapid"
)

// maxExpansions bounds the options and repetitions taken in one program. That
// keeps it within the limits on nesting and digits, which the grammar omits.
const maxExpansions = 600

// Programs returns a generator of sentences of g. They are well formed in the
// default layout, but may fail or run forever.
func (g *Grammar) Programs() *rapid.Generator[string] {
	return rapid.Custom(func(t *rapid.T) string {
		d := &derivation{t: t, grammar: g, fuel: maxExpansions, names: []string{"x", "if", "while", "add"}}
		d.production(start)
		if rapid.Bool().Draw(t, "unfinished last line") {
			return strings.TrimSuffix(strings.TrimSuffix(d.text.String(), "\n"), "\r")
		}
		return d.text.String()
	})
}

// A derivation is one program being drawn.
type derivation struct {
	t       *rapid.T
	grammar *Grammar
	text    strings.Builder
	fuel    int      // expansions left
	indents [][]bool // what each open Indent added to the margin: true for a tab
	// names are used again, so that statements share variables. They start
	// with words that a free derivation would hardly hit upon.
	names []string
}

func (d *derivation) production(name string) {
	switch x := d.grammar.productions[name].Expr; {
	case x == nil:
		informal[name](d)
	case name != "name":
		d.expand(x, name)
	case rapid.Bool().Draw(d.t, "new name"):
		from := d.text.Len()
		d.expand(x, name)
		d.names = append(d.names, d.text.String()[from:])
	default:
		d.text.WriteString(rapid.SampledFrom(d.names).Draw(d.t, name))
	}
}

// expand derives x, which is part of the named production.
func (d *derivation) expand(x ebnf.Expression, name string) {
	switch x := x.(type) {
	case ebnf.Alternative:
		d.expand(x[rapid.IntRange(0, len(x)-1).Draw(d.t, name)], name)
	case ebnf.Sequence:
		for _, part := range x {
			d.expand(part, name)
		}
	case *ebnf.Group:
		d.expand(x.Body, name)
	case *ebnf.Option:
		d.repeat(x.Body, name, 1)
	case *ebnf.Repetition:
		d.repeat(x.Body, name, d.longest(name))
	case *ebnf.Name:
		d.production(x.String)
	case *ebnf.Token:
		d.text.WriteString(x.String)
	case *ebnf.Range:
		lo, hi := []rune(x.Begin.String)[0], []rune(x.End.String)[0]
		d.text.WriteRune(rapid.Int32Range(lo, hi).Draw(d.t, name))
	}
}

// longest returns the most rounds of a repetition in the named production.
func (d *derivation) longest(name string) int {
	switch {
	case name == "number":
		return 30 // past 64 bits
	case unicode.IsUpper([]rune(name)[0]):
		return max(3, 16>>len(d.indents))
	}
	return 2
}

func (d *derivation) repeat(x ebnf.Expression, name string, most int) {
	for n := rapid.IntRange(0, most).Draw(d.t, name); n > 0 && d.fuel > 0; n-- {
		d.fuel--
		d.expand(x, name)
	}
}
