package listc

import (
	"strconv"

	"github.com/ptrlang/ptrgc/examples/listmachine/internal/isa"
)

// An operand describes an expression whose code has been written. That code pushes one slot.
//
// A place, which C calls an lvalue, is an expression that has an address and so can be
// assigned. Only what follows a place tells whether its value is wanted, so its code
// pushes its address. The methods use and discard go on to load the value.
type operand struct {
	kind  operandKind
	at    pos   // of a place
	value int64 // of a constant

	// These are for the warnings.
	variable  *variable // that a place is, if any
	namePos   pos       // where the place names the variable
	isElement bool      // the place is not the variable itself, but one of its elements
	calls     int       // how many of the last findings.openCalls may give the value
}

type operandKind uint8

const (
	computed operandKind = iota
	constant
	place
	carField // car(e), which looks like a place but is not
	cdrField
)

// use makes the value of x the top of the stack, for the next instruction to work on.
func (c *compiler) use(x operand) {
	c.load(x)
	c.closeCalls(x.calls, used)
}

// discard makes the value of x the top of the stack, for the next instruction to drop.
func (c *compiler) discard(x operand) {
	c.load(x)
	c.closeCalls(x.calls, discarded)
}

func (c *compiler) load(x operand) {
	if x.kind == place {
		x.noteRead()
		c.emit(x.at, isa.LDI)
	}
}

func (c *compiler) parenthesized() operand {
	c.expect("(")
	x := c.expr()
	c.expect(")")
	return x
}

// expr = binary [ "?" expr ":" expr ]
func (c *compiler) expr() operand {
	c.enter()
	defer c.leave()
	x := c.binary(loosest)
	if !c.at("?") {
		return x
	}
	c.use(x)
	at := c.next().pos
	toOtherwise := c.jump(at, isa.IFZERO)
	then := c.expr()
	c.load(then)
	toEnd := c.jump(at, isa.GOTO)
	c.land(toOtherwise)
	c.expect(":")
	otherwise := c.expr()
	c.load(otherwise)
	c.land(toEnd)
	return operand{calls: then.calls + otherwise.calls}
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

// binary = unary { operator unary }
//
// It takes the operators of the given precedence or more. The right side of each
// takes only those that bind tighter still, so equal operators group leftwards.
// The method is called precedence climbing.
func (c *compiler) binary(least int) operand {
	x := c.unary()
	for precedence[c.tok().text] >= least {
		c.use(x)
		switch op := c.next(); op.text {
		case "&&":
			x = c.shortCircuit(op, isa.IFZERO, 0)
		case "||":
			x = c.shortCircuit(op, isa.IFNZRO, 1)
		default:
			c.use(c.binary(precedence[op.text] + 1))
			c.operation(op.pos, op.text)
			x = operand{}
		}
	}
	return x
}

// shortCircuit reads the right side of "&&" or "||". If the test of the left side jumps,
// the right side is skipped, and the value of the whole is ifSkipped.
func (c *compiler) shortCircuit(op token, test isa.Opcode, ifSkipped int64) operand {
	toSkipped := c.jump(op.pos, test)
	right := c.binary(precedence[op.text] + 1)
	c.load(right)
	toEnd := c.jump(op.pos, isa.GOTO)
	c.land(toSkipped)
	c.emit(op.pos, isa.CSTI, ifSkipped)
	c.land(toEnd)
	return operand{calls: right.calls}
}

// assigners gives the operator that each kind of assignment applies.
var assigners = map[string]string{"=": "", "+=": "+", "-=": "-", "*=": "*", "/=": "/", "%=": "%"}

func (t token) isAssigner() bool {
	_, ok := assigners[t.text]
	return ok
}

// unary reads what may stand beside a binary operator. "print" and "=" end in a
// whole expr, and so take all that follows: 1+a=2+3 is 1+(a=(2+3)).
//
//	unary = "!" unary | "print" expr | "println" | ( "++" | "--" ) place
//	      | name arguments | place assigner expr | primary
func (c *compiler) unary() operand {
	switch t := c.tok(); {
	case c.accept("!"):
		c.enter()
		defer c.leave()
		c.use(c.unary())
		c.emit(t.pos, isa.NOT)
	case c.accept("print"):
		c.use(c.expr())
		c.emit(t.pos, isa.PRINTI)
	case c.accept("println"):
		c.emit(t.pos, isa.CSTI, '\n')
		c.emit(t.pos, isa.PRINTC)
	case t.isIncrement():
		c.increment(c.placeAfter(c.next()), t)
	case t.kind == nameToken && c.peek(1).is("("):
		return c.call()
	default:
		x := c.primary()
		if x.kind != place || !c.tok().isAssigner() {
			checkForFieldUpdate(x, c.tok())
			return x
		}
		c.assignment(x)
	}
	return operand{}
}

// assignment reads the "= e", or such as "+= e", that follows the place target.
func (c *compiler) assignment(target operand) {
	op := c.next()
	if op.is("=") {
		target.noteWrite()
	} else {
		c.loadForUpdate(target, op.pos)
	}
	c.use(c.expr())
	c.operation(op.pos, assigners[op.text])
	c.emit(op.pos, isa.STI)
}

// increment applies "++" or "--" to the place target, and leaves the new value.
func (c *compiler) increment(target operand, op token) {
	c.loadForUpdate(target, op.pos)
	c.emit(op.pos, isa.CSTI, 1)
	c.operation(op.pos, op.text[:1])
	c.emit(op.pos, isa.STI)
}

// loadForUpdate pushes the value of a place, and keeps its address below for the store.
func (c *compiler) loadForUpdate(target operand, at pos) {
	target.noteRead() // p += 1 gives no value to a p that has none
	c.emit(at, isa.DUP)
	c.emit(at, isa.LDI)
}

func (c *compiler) call() operand {
	name := c.next()
	args := c.arguments()
	if c.isFirstPass {
		c.emit(name.pos, isa.CALL, 0, 0)
		return operand{}
	}
	f := c.lookUpFunction(name, args)
	c.emit(name.pos, isa.CALL, int64(args), f.index)
	f.isCalled = true
	c.openCalls = append(c.openCalls, openCall{f, name.pos})
	return operand{calls: 1}
}

// arguments = "(" [ expr { "," expr } ] ")"
func (c *compiler) arguments() (count int) {
	c.expect("(")
	for more := !c.at(")"); more; more = c.accept(",") {
		c.use(c.expr())
		count++
	}
	c.expect(")")
	return count
}

// primary = atom | place | place ( "++" | "--" )
//
// An atom and a place cannot be told apart by their start, since either may be in
// parentheses. So one method reads both, and the kind of its result says which it was.
//
//	place = name | "(" place ")" | "*" primary | place "[" expr "]"
func (c *compiler) primary() operand {
	var x operand
	switch t := c.tok(); {
	case t.kind == nameToken:
		x = c.variableNamed(c.next())
	case c.accept("*"):
		c.enter()
		defer c.leave()
		x = c.pointee(c.primary(), t.pos)
	default:
		x = c.atom()
	}
	if x.kind != place {
		return x
	}

	for c.accept("[") {
		x = c.pointee(x, x.at)
		c.use(c.expr())
		c.emit(x.at, isa.ADD)
		c.expect("]")
	}
	if !c.tok().isIncrement() {
		return x
	}
	op := c.next()
	c.increment(x, op)
	c.emit(op.pos, isa.CSTI, 1)
	if op.is("++") { // back to the old value
		c.emit(op.pos, isa.SUB)
	} else {
		c.emit(op.pos, isa.ADD)
	}
	return operand{}
}

// variableNamed pushes the address of a variable. The first pass looks up no names, and
// counts the code of a local, which is the longer.
func (c *compiler) variableNamed(name token) operand {
	x := operand{kind: place, at: name.pos, namePos: name.pos}
	var offset int64
	if !c.isFirstPass {
		x.variable = c.lookUpVariable(name)
		offset = x.variable.offset
	}
	if x.variable != nil && x.variable.isGlobal {
		c.emit(x.at, isa.CSTI, offset)
	} else {
		c.emit(x.at, isa.GETBP)
		c.emit(x.at, isa.CSTI, offset)
		c.emit(x.at, isa.ADD)
	}
	return x
}

// pointee returns the place that the value of x points at.
func (c *compiler) pointee(x operand, at pos) operand {
	if x.isWholeArray() {
		c.emit(x.at, isa.LDI) // which neither reads nor sets an element
		x.at = at
		x.isElement = true
		return x
	}
	c.use(x)
	return operand{kind: place, at: at}
}

// placeAfter reads a primary that must be a place, for the operator before it.
func (c *compiler) placeAfter(op token) operand {
	c.enter()
	defer c.leave()
	at := c.tok().pos
	x := c.primary()
	if x.kind != place {
		checkForFieldUpdate(x, op)
		fail(at, "got a value after %v, want a variable, *p or a[i]", op)
	}
	return x
}

var (
	namedConstants = map[string]int64{"true": 1, "false": 0, "null": -1}
	listArities    = map[string]int{"car": 1, "cdr": 1, "cons": 2, "setcar": 2, "setcdr": 2}
	fieldKinds     = map[string]operandKind{"car": carField, "cdr": cdrField}
)

// atom reads a primary that does not start with a name or "*".
//
//	atom = [ "-" ] number | "true" | "false" | "null" | "nil" | "&" place | "(" expr ")"
//	     | ( "car" | "cdr" | "cons" | "setcar" | "setcdr" ) arguments
func (c *compiler) atom() operand {
	t := c.tok()
	switch {
	case t.kind == numberToken, t.is("-") && c.peek(1).kind == numberToken:
		return c.constant(t.pos, c.number())
	case t.is("-") && c.peek(1).kind == badToken:
		c.number() // which reports that token
	case c.accept("true"), c.accept("false"), c.accept("null"):
		return c.constant(t.pos, namedConstants[t.text])
	case c.accept("nil"):
		c.emit(t.pos, isa.NIL)
		return operand{}
	case c.accept("&"):
		c.placeAfter(t).noteWrite() // since whoever gets the address may write
		return operand{}
	case c.at("("):
		return c.parenthesized()
	case listArities[t.text] == 0:
		c.refuse("an expression", c.expressionAdvice())
	}

	c.next()
	checkArity(t, c.arguments(), listArities[t.text])
	c.operation(t.pos, t.text)
	return operand{kind: fieldKinds[t.text]}
}

func (c *compiler) constant(at pos, value int64) operand {
	c.emit(at, isa.CSTI, value)
	return operand{kind: constant, value: value}
}

// number reads a number, with its sign if it has one.
func (c *compiler) number() int64 {
	isNegative := c.accept("-")
	if c.tok().kind != numberToken {
		c.refuse("a number", "")
	}
	n, _ := strconv.ParseInt(c.next().text, 10, 64) // the scanner has checked it
	if isNegative {
		return -n
	}
	return n
}
