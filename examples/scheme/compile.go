package main

import "github.com/ptrlang/ptrgc/gc"

// A compiler turns one top-level form into instructions. The code of an expression leaves
// one more value on the stack than it found.
type compiler struct {
	m     *machine
	names *namespace
	scope *scope
	pos   position // of the innermost expression

	literals []*syntax
}

// A scope is what the compiler knows of an environment.
//
// The outermost stands for the top level. It has no variables, and its environment holds the
// form's literals. So those live for just as long as the form, or a closure from it, can run.
type scope struct {
	parent  *scope
	depth   int
	indexes map[string]int
}

// add gives the scope another variable, whose name must be new to it.
func (s *scope) add(name *syntax) {
	if _, ok := s.indexes[nameOf(name)]; ok {
		failAt(name.pos, "got %s twice, want each variable once", shorten(name.text))
	}
	s.indexes[name.text] = len(s.indexes)
}

// find returns where a local variable is, or reports false if name is a global.
func (s *scope) find(name string) (steps, index int, ok bool) {
	for outer := s; outer != nil; outer = outer.parent {
		if index, ok := outer.indexes[name]; ok {
			return s.depth - outer.depth, index, true
		}
	}
	return 0, 0, false
}

func (s *scope) isTopLevel() bool { return s.parent == nil }

func (m *machine) compile(x *syntax, names *namespace) unit {
	if !names.isPrelude() {
		m.pos = x.pos
	}
	c := compiler{m: m, names: names, scope: new(scope)}
	entry := c.here()
	c.expression(x, true)
	c.emit(instruction{op: opReturn})
	return unit{entry, c.literals}
}

// here returns the index that the next instruction will have.
func (c *compiler) here() int { return len(c.m.code) }

// emit adds an instruction, and returns its index.
func (c *compiler) emit(in instruction) int {
	in.pos = c.pos
	if c.names.isPrelude() {
		in.pos = nowhere
	}
	c.m.code = append(c.m.code, in)
	return c.here() - 1
}

// jump adds a jump whose target is yet to be given, by land.
func (c *compiler) jump(op opcode) int { return c.emit(instruction{op: op}) }

// land makes jumps go to the next instruction.
func (c *compiler) land(jumps ...int) {
	for _, jump := range jumps {
		c.m.code[jump].a = c.here()
	}
}

func (c *compiler) push(v gc.Value) { c.emit(instruction{op: opPush, value: v}) }

func (c *compiler) call(args int, isTail bool) {
	if isTail {
		c.emit(instruction{op: opTailCall, a: args})
	} else {
		c.emit(instruction{op: opCall, a: args})
	}
}

// expression compiles x. If isTail, the procedure has nothing left to do but return x's value.
func (c *compiler) expression(x *syntax, isTail bool) {
	outer := c.pos
	c.pos = x.pos
	defer func() { c.pos = outer }()

	switch {
	case x.kind == syntaxSymbol:
		c.variable(x, opLocal, opGlobal)
	case x.kind != syntaxList || len(x.items) == 0:
		c.literal(x)
	case x.tail != nil:
		failAt(x.tail.pos, "got a dot in an expression; is a quote missing?")
	case c.keyword(x) != "":
		c.specialForm(x, isTail)
	default:
		for _, item := range x.items {
			c.expression(item, false)
		}
		c.call(len(x.items)-1, isTail)
	}
}

// keyword returns the name of the special form that x is, or "". A variable hides a form.
func (c *compiler) keyword(x *syntax) string {
	if !x.isProperList() || len(x.items) == 0 || x.items[0].kind != syntaxSymbol {
		return ""
	}
	name := x.items[0].text
	if _, isForm := shapes[name]; !isForm || name == "%apply" && !c.names.isPrelude() {
		return ""
	}
	_, _, isLocal := c.scope.find(name)
	_, isGlobal := c.names.slots[name]
	if isLocal || isGlobal {
		return ""
	}
	return name
}

// variable adds whichever of two instructions suits the variable that x names.
func (c *compiler) variable(x *syntax, local, global opcode) {
	name := nameOf(x)
	if steps, index, ok := c.scope.find(name); ok {
		c.emit(instruction{op: local, a: steps, b: index, name: name})
		return
	}
	c.emit(instruction{op: global, a: c.m.global(c.names, name), name: name})
}

// builtIn pushes one of the prelude's variables, whatever the script means by that name.
func (c *compiler) builtIn(name string) {
	names := c.names
	if !names.isPrelude() {
		names = names.builtIns
	}
	c.emit(instruction{op: opGlobal, a: c.m.global(names, name), name: name})
}

func nameOf(x *syntax) string {
	if x.kind != syntaxSymbol {
		failAt(x.pos, "want a name")
	}
	return x.text
}

// literal pushes x as data.
func (c *compiler) literal(x *syntax) {
	switch {
	case x.kind == syntaxImmediate:
		c.push(x.value)
	case x.kind == syntaxList && len(x.items) == 0:
		c.push(emptyList)
	default:
		c.emit(instruction{op: opLocal, a: c.scope.depth, b: len(c.literals)})
		c.literals = append(c.literals, x)
	}
}

// sequence compiles expressions that run in turn, and gives the value of the last.
func (c *compiler) sequence(body []*syntax, isTail bool) {
	if len(body) == 0 {
		c.push(unspecified)
		return
	}
	c.declareAll(body)
	last := len(body) - 1
	for _, x := range body[:last] {
		c.expression(x, false)
		c.emit(instruction{op: opPop})
	}
	c.expression(body[last], isTail)
}

// declareAll declares what a body defines, so that its definitions can refer to each other.
func (c *compiler) declareAll(body []*syntax) {
	for _, x := range body {
		switch c.keyword(x) {
		case "define":
			c.declare(definedName(x))
		case "begin":
			c.declareAll(x.items[1:])
		}
	}
}

// declare makes name a variable of the innermost scope, unless it is one already.
func (c *compiler) declare(name *syntax) {
	if c.scope.isTopLevel() {
		c.m.global(c.names, nameOf(name))
		return
	}
	if _, ok := c.scope.indexes[nameOf(name)]; !ok {
		c.scope.add(name)
	}
}

func (c *compiler) openScope(names []*syntax) {
	c.scope = &scope{parent: c.scope, depth: c.scope.depth + 1, indexes: make(map[string]int)}
	for _, name := range names {
		c.scope.add(name)
	}
}

// closeScope returns the number of variables, which is known only now: any definition adds one.
func (c *compiler) closeScope() int {
	variables := len(c.scope.indexes)
	c.scope = c.scope.parent
	return variables
}

// enter pops a value for each name into a new environment. Its result is for leave.
func (c *compiler) enter(names ...*syntax) int {
	c.openScope(names)
	return c.emit(instruction{op: opEnter, a: len(names)})
}

func (c *compiler) leave(enter int) {
	c.m.code[enter].b = c.closeScope()
	c.emit(instruction{op: opLeave})
}

// lambda pushes a closure. Rest is the parameter that takes any further arguments, or nil.
func (c *compiler) lambda(name string, required []*syntax, rest *syntax, body []*syntax) {
	over := c.jump(opJump)
	p := procedure{name: name, entry: c.here(), required: len(required), hasRest: rest != nil}

	c.openScope(required)
	if rest != nil {
		c.scope.add(rest)
	}
	c.sequence(body, true)
	c.emit(instruction{op: opReturn})
	p.variables = c.closeScope()

	c.land(over)
	c.emit(instruction{op: opClosure, a: len(c.m.procedures)})
	c.m.procedures = append(c.m.procedures, p)
}
