package listc

import "github.com/ptrlang/ptrgc/examples/listmachine/internal/isa"

// The code of a statement leaves the stack as high as it found it. That of a declaration
// pushes the variable's slots, and its block pops them.

// block = "{" { variable | statement } "}"
func (c *compiler) block() exits {
	open := c.expect("{")
	outerLocals, outerDepth := len(c.locals), c.depth
	out := goesOn
	for !c.at("}") {
		switch {
		case c.tok().kind == endToken:
			c.refuse(`"}"`, unclosedAdvice(open))
		case c.atType():
			c.variable(localScope)
		default:
			out = out.then(c.statement())
		}
	}
	c.emit(c.next().pos, isa.INCSP, outerDepth-c.depth)
	c.depth = outerDepth
	c.closeScope(outerLocals)
	return out
}

// statement = block | if | while | for | switch | return | expr ";"
func (c *compiler) statement() exits {
	c.enter()
	defer c.leave()
	switch {
	case c.at("{"):
		return c.block()
	case c.at("if"):
		return c.ifStatement()
	case c.at("while"):
		return c.whileStatement()
	case c.atAddedStatement("for"):
		return c.forStatement()
	case c.atAddedStatement("switch"):
		return c.switchStatement()
	case c.at("return"):
		return c.returnStatement()
	}

	c.checkStatementStart()
	first, second := c.tok(), c.peek(1)
	c.discard(c.expr())
	if !c.at(";") {
		c.checkForKeyword(first, second)
	}
	c.emit(c.expect(";").pos, isa.INCSP, -1)
	return goesOn
}

// atAddedStatement reports whether a "for" or "switch" starts here. The book has
// neither, so a program may define a function of that name, and call it.
func (c *compiler) atAddedStatement(word string) bool {
	if c.tok().text != word || !c.peek(1).is("(") {
		return false
	}
	return !c.funcNames[word] || !c.isCallStatement()
}

// return = "return" [ expr ] ";"
//
// RET m returns the top slot, and drops the m below it. Without a value, the frame's
// own top slot stands in for one.
func (c *compiler) returnStatement() (out exits) {
	at := c.next().pos
	if c.at(";") {
		out.bareReturn = at
		c.emit(at, isa.RET, c.depth-1)
	} else {
		c.use(c.expr())
		c.emit(at, isa.RET, c.depth)
	}
	c.expect(";")
	return out
}

// condition = "(" expr ")"
func (c *compiler) condition() operand {
	cond := c.parenthesized()
	c.use(cond)
	return cond
}

// if = "if" condition statement [ "else" statement ]
//
// A run of "else if" is read by a loop, so it counts as one level of nesting.
func (c *compiler) ifStatement() (out exits) {
	var toEnd []hole
	isReachable := true // no condition so far is always true
	addArm := func(arm exits, canRun bool) {
		if isReachable && canRun {
			out = out.or(arm)
		}
	}
	for {
		at := c.next().pos
		cond := c.condition()
		toNext := c.jump(at, isa.IFZERO)
		addArm(c.statement(), !cond.isAlways(false))
		isReachable = isReachable && !cond.isAlways(true)
		toEnd = append(toEnd, c.jump(c.latest, isa.GOTO))
		c.land(toNext)

		if !c.accept("else") {
			c.emit(at, isa.INCSP, 0) // as for "else {}"
			addArm(goesOn, true)
			break
		}
		if !c.at("if") {
			addArm(c.statement(), true)
			break
		}
	}
	c.land(toEnd...)
	return out
}

// postpone reads a part of the source whose code belongs later. It takes back the code that
// read writes, and returns the place from which replay can write it again.
func (c *compiler) postpone(read func()) cursor {
	start, address := c.cursor, c.here
	read()
	c.here = address
	return start
}

// replay reads again what was postponed, and then returns to the current token.
func (c *compiler) replay(start cursor, read func()) {
	current := c.cursor
	c.cursor = start
	read()
	c.cursor = current
}

// while = "while" condition statement
//
// The test comes after the body in the code, so that a round takes one jump.
func (c *compiler) whileStatement() exits {
	at := c.next().pos
	var cond operand
	test := func() { cond = c.condition() }
	testStart := c.postpone(test)

	toTest := c.jump(at, isa.GOTO)
	top := c.here
	body := c.statement()
	c.land(toTest)
	c.replay(testStart, test)
	c.emit(at, isa.IFNZRO, top)
	return loopExits(cond, body)
}

// for = "for" "(" expr ";" expr ";" expr ")" statement
//
// The code of "for (a; b; c) s" is that of "{ a; while (b) { s c; } }".
func (c *compiler) forStatement() exits {
	at := c.next().pos
	c.expect("(")
	c.discard(c.forPart(";"))
	c.emit(c.next().pos, isa.INCSP, -1)

	var cond operand
	test := func() {
		cond = c.forPart(";")
		c.use(cond)
		c.next()
	}
	step := func() {
		c.discard(c.forPart(")"))
		end := c.next().pos
		c.emit(end, isa.INCSP, -1)
		c.emit(end, isa.INCSP, 0) // for the inner block
	}
	testStart := c.postpone(test)
	stepStart := c.postpone(step)

	toTest := c.jump(at, isa.GOTO)
	top := c.here
	body := c.statement()
	c.replay(stepStart, step)
	c.land(toTest)
	c.replay(testStart, test)
	c.emit(at, isa.IFNZRO, top)
	c.emit(at, isa.INCSP, 0) // for the outer block
	return loopExits(cond, body)
}

// forPart reads one of the three expressions of a "for", and stops at the symbol end.
func (c *compiler) forPart(end string) operand {
	switch {
	case c.at(end):
		c.refuse("an expression", `"for" needs all three parts; write "true" for an empty one`)
	case c.atType():
		c.refuse("an expression", `declare the variable before the loop: "int i; for (i = 0; ..."`)
	}
	x := c.expr()
	switch {
	case c.at(","), c.at(")") && end != ")":
		c.refuse(quote(end), `"for" takes three expressions, with ";" between them; `+
			"any more belong before the loop or in its body")
	case !c.at(end):
		c.refuse(quote(end), c.followerAdvice(end))
	}
	return x
}

// switch = "switch" condition "{" { "case" [ "-" ] number ":" block } "}"
//
// The value stays on the stack until a case matches, or none has.
func (c *compiler) switchStatement() exits {
	c.next()
	c.condition()
	c.expect("{")
	var toEnd []hole
	out := goesOn
	for !c.at("}") {
		if c.tok().text != "case" {
			c.refuse(`"case" or "}"`, wordAdvice(c.tok().text, []string{"case"}))
		}
		c.next()
		at := c.tok().pos
		c.emit(at, isa.DUP)
		c.emit(at, isa.CSTI, c.number())
		c.emit(at, isa.EQ)
		toNext := c.jump(at, isa.IFZERO)
		c.emit(at, isa.INCSP, -1)

		c.expect(":")
		if !c.at("{") {
			c.refuse(`"{"`, `each case has a block of its own, and no "break": "case 1: { ... }"`)
		}
		out = out.or(c.block())
		toEnd = append(toEnd, c.jump(c.latest, isa.GOTO))
		c.land(toNext)
	}
	c.emit(c.next().pos, isa.INCSP, -1)
	c.land(toEnd...)
	return out
}
