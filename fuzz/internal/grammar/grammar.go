// Package grammar derives ptr programs from the published EBNF grammar, so
// that tests can hold the grammar and the parser to each other.
package grammar

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"slices"

	"golang.org/x/exp/ebnf"
)

// start is the start symbol.
const start = "Program"

// A Grammar is a verified grammar from which programs can be derived.
type Grammar struct {
	productions ebnf.Grammar
}

// Load reads and verifies the grammar in the named file.
func Load(path string) (*Grammar, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	productions, err := ebnf.Parse(path, bytes.NewReader(text))
	if err != nil {
		return nil, err
	}
	if err := ebnf.Verify(productions, start); err != nil {
		return nil, err
	}
	g := &Grammar{productions}
	for _, name := range slices.Sorted(maps.Keys(productions)) {
		p := productions[name]
		if p.Expr == nil && informal[name] == nil {
			return nil, fmt.Errorf("%v: empty production %s has no known meaning", p.Pos(), name)
		}
		if !g.finite(p.Expr, len(productions)) {
			return nil, fmt.Errorf("%v: %s recurs outside any option or repetition", p.Pos(), name)
		}
	}
	return g, nil
}

// finite reports whether every derivation of x that skips all options and
// repetitions ends within the given number of nested productions.
func (g *Grammar) finite(x ebnf.Expression, depth int) bool {
	endless := func(x ebnf.Expression) bool { return !g.finite(x, depth) }
	switch x := x.(type) {
	case ebnf.Alternative:
		return !slices.ContainsFunc(x, endless)
	case ebnf.Sequence:
		return !slices.ContainsFunc(x, endless)
	case *ebnf.Group:
		return g.finite(x.Body, depth)
	case *ebnf.Name:
		return depth > 0 && g.finite(g.productions[x.String].Expr, depth-1)
	}
	return true
}
