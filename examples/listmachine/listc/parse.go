package listc

import (
	"strconv"
)

// This file has a method for each rule of the grammar, with the rule above it. In a
// rule, { } is any number of times, and [ ] is optional.

type parser struct {
	cursor
	dialect Dialect
}

// parse returns the syntax tree of a program.
//
//	program = { declaration ";" | function }
func parse(tokens []token, d Dialect) *program {
	p := &parser{newCursor(tokens), d}
	tree := new(program)
	for p.tok().kind != endToken {
		switch {
		case p.at("void"), p.atType() && p.peek(2).is("(") && p.peek(1).kind == nameToken:
			tree.funcs = append(tree.funcs, p.function())
		case p.atType():
			tree.globals = append(tree.globals, p.variable(globalScope))
		default:
			p.refuse("a declaration or a function", p.topLevelAdvice())
		}
	}
	return tree
}

func (p *parser) atType() bool { return p.tok().isType() }

// function = ("void" | type) name "(" [ declaration { "," declaration } ] ")" block
func (p *parser) function() *function {
	p.next() // the type of the result, which nothing checks
	f := &function{name: p.name()}
	if !p.accept("(") {
		p.refuse(`"("`, `only a function can be "void"`)
	}
	for more := !p.at(")"); more; more = p.accept(",") {
		if !p.atType() {
			p.refuse("the type of a parameter", p.parameterAdvice())
		}
		f.params = append(f.params, p.declaration())
	}
	p.expect(")")
	if p.at(";") {
		p.refuse(`"{"`, "remove this prototype: every function sees all the others")
	}
	f.body = p.block()
	return f
}

type scopeKind uint8

const (
	globalScope scopeKind = iota
	localScope
)

// variable parses a declaration and its ";".
func (p *parser) variable(scope scopeKind) *variable {
	start := p.index
	v := p.declaration()
	if !p.accept(";") {
		p.refuse(`";"`, p.declarationAdvice(start, v, scope))
	}
	return v
}

// declaration = type shape
func (p *parser) declaration() *variable {
	v := &variable{isDynamic: p.next().is("dynamic")}
	p.shape(v)
	return v
}

// shape = "*" shape | ( name | "(" shape ")" ) { "[" [ number ] "]" }
func (p *parser) shape(v *variable) {
	defer p.nest()()
	switch {
	case p.accept("*"):
		p.shape(v)
		v.layers = append(v.layers, layer{kind: pointer})
	case p.accept("("):
		p.shape(v)
		p.expect(")")
	default:
		v.name = p.name()
	}
	for p.accept("[") {
		array := layer{kind: openArray}
		if p.tok().kind == numberToken {
			array = layer{sizedArray, p.number().value}
		}
		if !p.accept("]") {
			p.refuse(`"]"`, "the length of an array must be a plain number, such as 10")
		}
		v.layers = append(v.layers, array)
	}
}

func (p *parser) name() token {
	if p.tok().kind != nameToken {
		p.refuse("a name", p.nameAdvice())
	}
	return p.next()
}

// block = "{" { declaration ";" | statement } "}"
func (p *parser) block() *block {
	open := p.expect("{")
	b := new(block)
	for !p.at("}") {
		switch {
		case p.tok().kind == endToken:
			p.refuse(`"}"`, unclosedAdvice(open))
		case p.atType():
			b.items = append(b.items, p.variable(localScope))
		default:
			b.items = append(b.items, p.statement())
		}
	}
	b.end = p.next().pos
	return b
}

// statement = block | if | while | for | switch | "return" [ expr ] ";" | expr ";"
func (p *parser) statement() stmt {
	defer p.nest()()
	switch {
	case p.at("{"):
		return p.block()
	case p.at("if"):
		return p.ifStatement()
	case p.at("while"):
		return &whileStmt{p.next().pos, p.parenthesized(), p.statement()}
	case p.atAddedStatement("for"):
		return p.forStatement()
	case p.atAddedStatement("switch"):
		return p.switchStatement()
	case p.at("return"):
		s := &returnStmt{at: p.next().pos}
		if !p.at(";") {
			s.x = p.expr()
		}
		p.expect(";")
		return s
	}

	p.checkStatementStart()
	first := p.tok()
	x := p.expr()
	if !p.at(";") {
		p.checkForKeyword(first, x)
	}
	return &exprStmt{x, p.expect(";").pos}
}

// atAddedStatement reports whether a "for" or "switch" starts here. The book has
// neither, so a program may define a function of that name, and call it.
func (p *parser) atAddedStatement(word string) bool {
	if p.tok().text != word || !p.peek(1).is("(") {
		return false
	}
	return !p.funcNames[word] || !p.isCallStatement()
}

// if = "if" "(" expr ")" statement [ "else" statement ]
func (p *parser) ifStatement() stmt {
	s := new(ifStmt)
	for p.at("if") {
		s.arms = append(s.arms, ifArm{p.next().pos, p.parenthesized(), p.statement()})
		if !p.accept("else") {
			return s
		}
	}
	s.otherwise = p.statement()
	return s
}

// for = "for" "(" expr ";" expr ";" expr ")" statement
//
// "for (a; b; c) s" is short for "{ a; while (b) { s c; } }".
func (p *parser) forStatement() stmt {
	at := p.next().pos
	p.expect("(")
	start := p.forPart(";")
	cond := p.forPart(";")
	step := p.forPart(")")
	body := &block{items: []stmt{p.statement(), step}, end: step.end}
	return &block{items: []stmt{start, &whileStmt{at, cond.x, body}}, end: at}
}

func (p *parser) forPart(end string) *exprStmt {
	switch {
	case p.at(end):
		p.refuse("an expression", `"for" needs all three parts; write "true" for an empty one`)
	case p.atType():
		p.refuse("an expression", `declare the variable before the loop: "int i; for (i = 0; ..."`)
	}
	x := p.expr()
	if p.at(",") || p.at(")") && end != ")" {
		p.refuse(quote(end), `"for" takes three expressions, with ";" between them`)
	}
	return &exprStmt{x, p.expect(end).pos}
}

// switch = "switch" "(" expr ")" "{" { "case" [ "-" ] number ":" block } "}"
func (p *parser) switchStatement() stmt {
	s := &switchStmt{at: p.next().pos, x: p.parenthesized()}
	p.expect("{")
	for !p.at("}") {
		if p.tok().text != "case" {
			p.refuse(`"case" or "}"`, wordAdvice(p.tok().text, []string{"case"}))
		}
		p.next()
		label := p.number()
		p.expect(":")
		if !p.at("{") {
			p.refuse(`"{"`, `each case has a block of its own, and no "break": "case 1: { ... }"`)
		}
		s.cases = append(s.cases, switchCase{label, p.block()})
	}
	s.end = p.next().pos
	return s
}

func (p *parser) parenthesized() expr {
	p.expect("(")
	x := p.expr()
	p.expect(")")
	return x
}

// expr = binary [ "?" expr ":" expr ]
func (p *parser) expr() expr {
	defer p.nest()()
	x := p.binary(loosest)
	if !p.at("?") {
		return x
	}
	c := &conditional{at: p.next().pos, cond: x, then: p.expr()}
	p.expect(":")
	c.otherwise = p.expr()
	return c
}

const loosest = 1

// precedence says how tightly each binary operator binds. Other tokens get 0.
var precedence = map[string]int{
	"||": loosest,
	"&&": 2,
	"==": 3, "!=": 3,
	"<": 4, ">": 4, "<=": 4, ">=": 4,
	"+": 5, "-": 5,
	"*": 6, "/": 6, "%": 6,
}

// binary = operand { operator operand }
//
// It takes the operators of the given precedence or more. The right side of each
// takes only those that bind tighter still, so equal operators group leftwards.
// The method is called precedence climbing.
func (p *parser) binary(least int) expr {
	first := p.operand()
	var links []link
	for precedence[p.tok().text] >= least {
		op := p.next()
		links = append(links, link{op, p.binary(precedence[op.text] + 1)})
	}
	if links == nil {
		return first
	}
	return &chain{first, links}
}

// assigners gives the operator that each kind of assignment applies.
var assigners = map[string]string{"=": "", "+=": "+", "-=": "-", "*=": "*", "/=": "/", "%=": "%"}

// operand parses what may stand beside a binary operator. "print" and "=" end in a
// whole expr, and so take all that follows: 1+a=2+3 is 1+(a=(2+3)).
//
//	operand = "!" operand | "print" expr | "println" | ( "++" | "--" ) place
//	        | name arguments | place assigner expr | primary
func (p *parser) operand() expr {
	t := p.tok()
	switch {
	case p.accept("!"):
		defer p.nest()()
		return &builtin{t, []expr{p.operand()}}
	case p.accept("print"):
		return &builtin{t, []expr{p.expr()}}
	case p.accept("println"):
		return &builtin{op: t}
	case p.accept("++"), p.accept("--"):
		return &assignment{t.pos, p.place(), t.text[:1], &constant{t.pos, 1}}
	case t.kind == nameToken && p.peek(1).is("("):
		return &call{name: p.next(), args: p.arguments()}
	}

	start := p.index
	x := p.primary()
	target, isPlace := x.(place)
	op, isAssigner := assigners[p.tok().text]
	if isPlace && isAssigner {
		return &assignment{p.next().pos, target, op, p.expr()}
	}
	p.checkForPostfix(start)
	return x
}

// arguments = "(" [ expr { "," expr } ] ")"
func (p *parser) arguments() (args []expr) {
	p.expect("(")
	for more := !p.at(")"); more; more = p.accept(",") {
		args = append(args, p.expr())
	}
	p.expect(")")
	return args
}

// primary = atom | place
//
// The two cannot be told apart by their start, since either may be in parentheses.
// So one method parses both, and the type of the node says which it was.
//
//	place = name | "(" place ")" | "*" primary | place "[" expr "]"
func (p *parser) primary() expr {
	var x expr
	switch t := p.tok(); {
	case t.kind == nameToken:
		x = &varRef{name: p.next()}
	case p.accept("*"):
		defer p.nest()()
		x = &deref{t.pos, p.primary()}
	default:
		x = p.atom()
	}

	array, isPlace := x.(place)
	if !isPlace || !p.at("[") {
		return x
	}
	element := &index{at: array.position(), array: array}
	for p.accept("[") {
		element.subscripts = append(element.subscripts, p.expr())
		p.expect("]")
	}
	return element
}

// place parses a primary that must be a place, for the operator before it.
func (p *parser) place() place {
	defer p.nest()()
	op, first := p.peek(-1), p.tok()
	target, isPlace := p.primary().(place)
	if !isPlace {
		fail(first.pos, "got a value after %v, want a variable, *p or a[i]", op)
	}
	return target
}

var (
	namedConstants = map[string]int64{"true": 1, "false": 0, "null": -1}
	listArities    = map[string]int{"car": 1, "cdr": 1, "cons": 2, "setcar": 2, "setcdr": 2}
)

// atom parses a primary that does not start with a name or "*".
//
//	atom = [ "-" ] number | "true" | "false" | "null" | "nil" | "&" place | "(" expr ")"
//	     | ( "car" | "cdr" | "cons" | "setcar" | "setcdr" ) arguments
func (p *parser) atom() expr {
	t := p.tok()
	switch {
	case t.kind == numberToken, t.is("-") && p.peek(1).kind == numberToken:
		return p.number()
	case t.is("-") && p.peek(1).kind == badToken:
		return p.number() // which reports that token
	case p.accept("true"), p.accept("false"), p.accept("null"):
		return &constant{t.pos, namedConstants[t.text]}
	case p.accept("nil"):
		return &builtin{op: t}
	case p.accept("&"):
		return &addressOf{p.place()}
	case p.at("("):
		return p.parenthesized()
	case listArities[t.text] == 0:
		p.refuse("an expression", p.expressionAdvice())
	}

	x := &builtin{p.next(), p.arguments()}
	checkArity(t, len(x.args), listArities[t.text])
	return x
}

// number parses a number, with its sign if it has one.
func (p *parser) number() *constant {
	c := &constant{at: p.tok().pos}
	isNegative := p.accept("-")
	if p.tok().kind != numberToken {
		p.refuse("a number", "")
	}
	c.value, _ = strconv.ParseInt(p.next().text, 10, 64) // the scanner has checked it
	if isNegative {
		c.value = -c.value
	}
	return c
}

// expect takes the given keyword or symbol, or else fails.
func (p *parser) expect(text string) token {
	if !p.at(text) {
		p.refuse(quote(text), p.followerAdvice(text))
	}
	return p.next()
}
