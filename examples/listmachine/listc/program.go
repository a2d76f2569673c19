package listc

import (
	"github.com/ptrlang/ptrgc/examples/listmachine/internal/isa"
	"github.com/ptrlang/ptrgc/internal/debuginfo"
)

// A compiler has a method for each rule of the grammar, with the rule above it. In a
// rule, { } is any number of times, and [ ] is optional.
//
// Every function sees all globals and functions, so the source is read twice, by the same
// methods. The first pass checks the syntax, finds those declarations, and counts the
// words that the code may take. The second pass looks up names, and writes the code.
type compiler struct {
	cursor
	emitter
	scope
	findings

	dialect     Dialect
	isFirstPass bool
	funcNames   map[string]bool // of all the functions, even before the first pass gets to them

	declarations int                  // that have been read
	variables    []debuginfo.Variable // for the playground
}

var startOfSource = mark{pos: pos{1, 1}}

// newCompiler skims the tokens, for the names of the functions and for odd comments.
func newCompiler(s scanner, d Dialect) *compiler {
	c := &compiler{scope: newScope(), dialect: d, funcNames: make(map[string]bool)}
	c.scanner = s

	skim := c.cursor
	skim.scanner.onCommentPastCR = func(at pos) { c.commentsPastCR = append(c.commentsPastCR, at) }
	for skim.seek(startOfSource); !skim.tok().isLast(); skim.next() {
		if (skim.at("void") || skim.tok().isType()) && skim.peek(2).is("(") {
			c.funcNames[skim.peek(1).text] = true
		}
	}
	return c
}

// run makes both passes. They give up by calling fail, which saves each method from
// passing an error along.
func (c *compiler) run(table placeTable) (err *Error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *Error:
			err = r
		default:
			panic(r)
		}
	}()
	c.firstPass()
	c.reserve(table)
	c.secondPass()
	return nil
}

// firstPass reads the program in the order of the source.
//
//	program = { variable | function }
func (c *compiler) firstPass() {
	c.isFirstPass = true
	c.seek(startOfSource)
	for c.tok().kind != endToken {
		switch {
		case c.at("void"), c.atType() && c.peek(2).is("(") && c.peek(1).kind == nameToken:
			c.function()
		case c.atType():
			c.variable(globalScope)
		default:
			c.refuse("a declaration or a function", c.topLevelAdvice())
		}
	}
	c.callMain()
	c.isFirstPass = false
}

// secondPass visits the parts of the program in the order of the code.
func (c *compiler) secondPass() {
	c.variables = make([]debuginfo.Variable, 0, c.declarations)
	for _, v := range c.globals {
		c.pushSlots(v)
		c.describe(v, 0)
	}
	for _, v := range c.globals {
		if v.equals != (mark{}) {
			c.seek(v.equals)
			c.initializer(v)
		}
	}
	c.callMain()
	for _, f := range c.funcs {
		c.seek(f.body)
		c.functionBody(f)
	}
	if c.funcsByName["main"] == nil {
		c.refuseWithoutMain()
	}
	c.code = c.code[:c.here]
	c.link()
}

// callMain writes nothing if there is no main. That mistake is reported after all others.
func (c *compiler) callMain() {
	if main := c.funcsByName["main"]; main != nil {
		c.emit(main.name.pos, isa.LDARGS)
		c.emit(main.name.pos, isa.CALL, int64(len(main.params)), main.index)
		c.emit(main.name.pos, isa.STOP)
	}
}

// link gives each CALL the address of its function, in place of the function's index.
func (c *compiler) link() {
	for pc := 0; pc < len(c.code); pc += 1 + isa.Opcode(c.code[pc]).Operands() {
		if isa.Opcode(c.code[pc]) == isa.CALL {
			c.code[pc+2] = c.funcs[c.code[pc+2]].entry
		}
	}
}

func (c *compiler) funcsByEntry() map[int]string {
	names := make(map[int]string, len(c.funcs))
	for _, f := range c.funcs {
		names[int(f.entry)] = f.name.text
	}
	return names
}

func (c *compiler) atType() bool { return c.tok().isType() }

// function = ("void" | type) name "(" [ declaration { "," declaration } ] ")" block
func (c *compiler) function() {
	c.next() // the type of the result, which nothing checks
	f := c.declareFunction(c.name())
	if !c.accept("(") {
		c.refuse(`"("`, voidVariable)
	}
	for more := !c.at(")"); more; more = c.accept(",") {
		if !c.atType() {
			c.refuse("the type of a parameter", c.parameterAdvice())
		}
		f.declareParameter(c.declaration())
	}
	c.expect(")")
	if c.at(";") {
		c.refuse(`"{"`, "remove this prototype: every function sees all the others")
	}
	f.body = c.tok().mark
	c.functionBody(f)
}

func (c *compiler) functionBody(f *function) {
	// Of functions with one name, the book's compiler gives all the parameters of the last.
	last := c.funcsByName[f.name.text]
	c.current = f
	c.params = last.paramsByName
	c.depth = int64(len(last.params))

	f.entry = c.here
	f.exits = c.block()
	f.end = c.peek(-1).pos
	c.emit(f.end, isa.RET, int64(len(last.params))-1)
	if f == last { // no other can be called
		c.describeParameters(f)
	}
	c.current, c.params = nil, nil
}

type scopeKind uint8

const (
	globalScope scopeKind = iota
	localScope
)

// variable = declaration [ initializer ] ";"
func (c *compiler) variable(scope scopeKind) {
	typeName := c.tok().text
	v := c.declaration()
	if scope == globalScope {
		c.declareGlobal(v)
	} else {
		c.declareLocal(v)
	}
	c.pushSlots(v)

	if c.at("=") {
		if v.layers[0].isArray() {
			c.refuseArrayValue(typeName, v, scope)
		}
		v.equals = c.tok().mark
		c.initializer(v)
	}
	if !c.accept(";") {
		c.refuse(`";"`, c.declarationAdvice(typeName, v, scope))
	}
}

// pushSlots writes the code of a declaration.
func (c *compiler) pushSlots(v *variable) {
	at := v.name.pos
	switch {
	case v.hasElements():
		// The elements, and then the variable, which points at the first of them.
		c.emit(at, isa.INCSP, v.length)
		c.emit(at, isa.GETSP)
		c.emit(at, isa.CSTI, v.length-1)
		c.emit(at, isa.SUB)
	case c.dialect == MicroC:
		c.emit(at, isa.INCSP, 1)
	case v.isDynamic && v.layers[0] == noLayer:
		c.emit(at, isa.NIL)
	default:
		c.emit(at, isa.CSTI, 0)
	}
	v.start = int32(c.here)
}

// initializer writes the code of "name = expr;".
//
//	initializer = "=" expr
func (c *compiler) initializer(v *variable) {
	c.assignment(c.variableNamed(v.name))
	c.emit(c.tok().pos, isa.INCSP, -1)
}

// declaration = type shape
func (c *compiler) declaration() *variable {
	v := &variable{isDynamic: c.next().is("dynamic")}
	c.shape(v)
	c.declarations++
	return v
}

// shape = "*" shape | ( name | "(" shape ")" ) { "[" [ number ] "]" }
func (c *compiler) shape(v *variable) {
	c.enter()
	defer c.leave()
	switch {
	case c.accept("*"):
		c.shape(v)
		v.addLayer(pointer, 0)
	case c.accept("("):
		c.shape(v)
		c.expect(")")
	default:
		v.name = c.name()
	}
	for c.accept("[") {
		if c.tok().kind == numberToken {
			v.addLayer(sizedArray, c.number())
		} else {
			v.addLayer(openArray, 0)
		}
		if !c.accept("]") {
			c.refuse(`"]"`, "the length of an array must be a plain number, such as 10")
		}
	}
}

func (c *compiler) name() token {
	if c.tok().kind != nameToken {
		c.refuse("a name", c.nameAdvice())
	}
	return c.next()
}

// expect takes the given keyword or symbol, or else fails.
func (c *compiler) expect(text string) token {
	if !c.at(text) {
		c.refuse(quote(text), c.followerAdvice(text))
	}
	return c.next()
}
