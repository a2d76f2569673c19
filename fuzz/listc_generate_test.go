package fuzz

import (
	"math"
	"slices"

	"pgregory.net/rapid"

	"github.com/ptrlang/ptrgc/examples/listmachine/listc"
)

// A cGenerator draws programs whose behaviour does not depend on the layout of the stack.
//
//   - A name's first letter gives its type (see cTypes). Every name is a global, so it is
//     always in scope, and locals and parameters hide it at random.
//   - What does not start as 0 or nil is assigned in or right after its declaration.
//   - A pointer is assigned only then, so it never outlives what it points at.
//   - Only loops touch their counter i, and each call burns fuel, so every program ends.
type cGenerator struct {
	t       *rapid.T
	dialect listc.Dialect
	names   []string // of the variables that a block may declare
	funcs   []*cNode
}

func cOp(op string, kids ...*cNode) *cNode { return &cNode{op: op, kids: kids} }
func cNum(n int64) *cNode                  { return &cNode{op: cNumber, n: n} }
func cVar(name string) *cNode              { return &cNode{op: cName, name: name} }
func cDecl(name string) *cNode             { return &cNode{op: cDeclare, name: name} }
func cSet(place, value *cNode) *cNode      { return cOp(cExprStmt, cOp("=", place, value)) }

func (g *cGenerator) upTo(n int) int { return rapid.IntRange(0, n).Draw(g.t, "n") }

func (g *cGenerator) oneOf(words ...string) string { return words[g.upTo(len(words)-1)] }

func cProgram(t *rapid.T, d listc.Dialect) []*cNode {
	g := &cGenerator{t: t, dialect: d, names: []string{"a", "b", "v", "p"}}
	if d == listc.ListC {
		g.names = append(g.names, "xs", "xt")
	}
	for _, name := range []string{"f", "g", "a"} { // functions have names of their own
		f := &cNode{op: cFunction, name: name}
		for range g.upTo(3) {
			f.kids = append(f.kids, cDecl(g.oneOf(g.names...)))
		}
		g.funcs = append(g.funcs, f)
	}

	program := []*cNode{{op: cDeclare, name: "fuel", kids: []*cNode{cNum(12)}}}
	var main []*cNode
	for _, name := range g.names {
		items := g.declare(name)
		program = append(program, items[0])
		main = append(main, items[1:]...)
	}
	main = append(main, g.items(3)...)
	main = append(main, g.printAll()...)
	main = append(main, cOp("return", cNum(0)))
	program = append(program, &cNode{
		op: cFunction, name: "main", kids: []*cNode{cDecl("arg"), cOp(cBlock, main...)},
	})

	for _, f := range g.funcs {
		isSpent := cOp("<", cOp("--", cVar("fuel")), cNum(0))
		body := cOp(cBlock, cOp("if", isSpent, cOp("return", cNum(1))))
		body.kids = append(body.kids, g.items(2)...)
		body.kids = append(body.kids, cOp("return", g.integer(2)))
		program = append(program, &cNode{
			op: cFunction, name: f.name, kids: append(slices.Clone(f.kids), body),
		})
	}
	return rapid.Permutation(program).Draw(t, "order")
}

// declare returns the declaration of name, and then any statements that assign it.
func (g *cGenerator) declare(name string) []*cNode {
	declaration := cDecl(name)
	statements := g.initialize(name)
	if len(statements) == 1 && g.upTo(1) == 0 {
		value := statements[0].kids[0].kids[1]
		trace := cOp("print", cNum(int64(name[len(name)-1]))) // shows when the value is worked out
		declaration.kids = []*cNode{cOp("&&", trace, value)}
		statements = nil
	}
	return append([]*cNode{declaration}, statements...)
}

func (g *cGenerator) initialize(name string) (statements []*cNode) {
	switch {
	case name == "p":
		targets := []*cNode{cVar("a"), cVar("b"), cOp(cIndex, cVar("v"), cNum(1))}
		return []*cNode{cSet(cVar(name), cOp("&", targets[g.upTo(2)]))}
	case name == "v":
		for i := range int64(cArrayLength) {
			statements = append(statements, cSet(cOp(cIndex, cVar(name), cNum(i)), g.number()))
		}
	case g.dialect == listc.MicroC:
		return []*cNode{cSet(cVar(name), g.number())}
	case name[0] == 'x' && g.upTo(3) < 3:
		return []*cNode{cSet(cVar(name), cOp("cons", g.number(), cVar(name)))}
	}
	return statements
}

// printAll shows the variables in scope, so that a wrong store is seen.
func (g *cGenerator) printAll() (statements []*cNode) {
	values := []*cNode{cVar("a"), cVar("b"), cOp(cDeref, cVar("p"))}
	for i := range int64(cArrayLength) {
		values = append(values, cOp(cIndex, cVar("v"), cNum(i)))
	}
	if g.dialect == listc.ListC {
		for _, xs := range []*cNode{cVar("xs"), cVar("xt")} {
			values = append(values, cOp("&&", xs, cOp("car", xs)))
		}
	}
	for _, x := range values {
		statements = append(statements, cOp(cExprStmt, cOp("print", x)))
	}
	return statements
}

func (g *cGenerator) items(depth int) (items []*cNode) {
	for range 1 + g.upTo(4) {
		if g.upTo(3) == 3 {
			items = append(items, g.declare(g.oneOf(g.names...))...)
		}
		items = append(items, g.statement(depth))
	}
	return items
}

func (g *cGenerator) block(depth int) *cNode { return cOp(cBlock, g.items(depth)...) }

func (g *cGenerator) statement(depth int) *cNode {
	if depth == 0 {
		return cOp(cExprStmt, cOp("print", g.integer(2)))
	}
	depth--
	i, rounds := cVar("i"), cNum(int64(g.upTo(3)))
	switch g.upTo(9) {
	case 0, 1:
		return cOp(cExprStmt, g.anyValue(3))
	case 2:
		return g.block(depth)
	case 3:
		return cOp("if", g.anyValue(2), g.statement(depth))
	case 4: // braces keep the "else" from joining an inner "if"
		return cOp("if", g.anyValue(2), g.block(depth), g.statement(depth))
	case 5:
		loop := cOp("for", cOp("=", i, cNum(0)), cOp("<", i, rounds), cOp("++", i), g.statement(depth))
		return cOp(cBlock, cDecl("i"), loop)
	case 6:
		loop := cOp("while", cOp(">=", cOp("--", i), cNum(0)), g.statement(depth))
		return cOp(cBlock, cDecl("i"), cSet(i, rounds), loop)
	case 7:
		s := cOp("switch", cOp("%", g.integer(2), cNum(2)))
		for range g.upTo(3) {
			s.kids = append(s.kids, &cNode{op: cCase, n: int64(g.upTo(2) - 1), kids: []*cNode{g.block(depth)}})
		}
		return s
	case 8:
		return cOp("if", g.integer(1), cOp("return", g.integer(2)))
	}
	return cOp(cBlock, g.printAll()...)
}

func (g *cGenerator) anyValue(depth int) *cNode {
	if g.dialect == listc.ListC && g.upTo(1) == 0 {
		return g.list(depth)
	}
	return g.integer(depth)
}

func (g *cGenerator) number() *cNode {
	return cNum([]int64{2, 1, 3, -1, 7, -20, 0, math.MaxInt32}[g.upTo(7)])
}

// place draws a place that holds an integer.
func (g *cGenerator) place(depth int) *cNode {
	switch g.upTo(4) {
	case 0:
		return cOp(cDeref, cVar(g.oneOf("p", "v")))
	case 1:
		if depth > 0 {
			return cOp(cIndex, cVar("v"), cOp("+", cOp("%", g.integer(depth-1), cNum(2)), cNum(1)))
		}
	}
	return cVar(g.oneOf("a", "b"))
}

func (g *cGenerator) integer(depth int) *cNode {
	if depth == 0 {
		return []*cNode{g.place(0), g.number()}[g.upTo(1)]
	}
	depth--
	switch g.upTo(12) {
	case 0, 1, 2, 3:
		op := g.oneOf("+", "-", "*", "<", ">", "<=", ">=", "==", "!=", "&&", "||", "/", "%")
		return cOp(op, g.integer(depth), g.integer(depth))
	case 4:
		return g.call(depth)
	case 5:
		return cOp(g.oneOf("=", "+=", "-=", "*=", "/=", "%="), g.place(depth), g.integer(depth))
	case 6:
		x := cOp(g.oneOf("++", "--"), g.place(depth))
		if g.upTo(1) == 0 {
			x.op, x.name = cPostfix, x.op
		}
		return x
	case 7:
		return cOp("?", g.anyValue(depth), g.integer(depth), g.integer(depth))
	case 8:
		return cOp("!", g.anyValue(depth))
	case 9:
		return cOp("print", g.integer(depth))
	case 10:
		return cOp(g.oneOf("==", "!="), g.anyValue(depth), g.anyValue(depth))
	case 11:
		if g.dialect == listc.ListC {
			return cOp("car", g.list(depth))
		}
		return cOp("println")
	}
	return g.place(depth)
}

// list draws nil, or a cell that holds an integer and a list.
func (g *cGenerator) list(depth int) *cNode {
	xs := cVar(g.oneOf("xs", "xt"))
	if depth == 0 {
		return xs
	}
	depth--
	switch g.upTo(6) {
	case 0, 1:
		return cOp("=", xs, cOp("cons", g.integer(depth), g.list(depth)))
	case 2:
		return cOp("?", xs, cOp("cdr", xs), cOp("nil"))
	case 3:
		return cOp("setcar", g.list(depth), g.integer(depth))
	case 4:
		return cOp("setcdr", g.list(depth), g.list(depth))
	}
	return cOp("cons", g.integer(depth), g.list(depth))
}

func (g *cGenerator) call(depth int) *cNode {
	f := g.funcs[g.upTo(len(g.funcs)-1)]
	call := &cNode{op: cCall, name: f.name}
	for _, param := range f.kids {
		switch param.name[0] {
		case 'v':
			call.kids = append(call.kids, cVar("v"))
		case 'p':
			call.kids = append(call.kids, cOp("&", g.place(depth)))
		case 'x':
			call.kids = append(call.kids, g.list(depth))
		default:
			call.kids = append(call.kids, g.integer(depth))
		}
	}
	return call
}
