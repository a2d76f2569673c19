package main

import "slices"

// A shape is how a special form is written.
type shape struct {
	least, most int // operands
	usage       string
}

var shapes = map[string]shape{
	"quote":       {1, 1, "(quote DATUM)"},
	"quasiquote":  {1, 1, "(quasiquote TEMPLATE)"},
	"lambda":      {2, many, "(lambda PARAMETERS BODY...)"},
	"define":      {2, many, "(define NAME VALUE) or (define (NAME PARAMETER...) BODY...)"},
	"set!":        {2, 2, "(set! NAME VALUE)"},
	"begin":       {0, many, "(begin BODY...)"},
	"if":          {2, 3, "(if TEST THEN ELSE)"},
	"when":        {2, many, "(when TEST BODY...)"},
	"unless":      {2, many, "(unless TEST BODY...)"},
	"and":         {0, many, "(and TEST...)"},
	"or":          {0, many, "(or TEST...)"},
	"cond":        {0, many, "(cond (TEST BODY...)...)"},
	"case":        {1, many, "(case KEY ((DATUM...) BODY...)...)"},
	"let":         {2, many, "(let ((NAME VALUE)...) BODY...)"},
	"let*":        {2, many, "(let* ((NAME VALUE)...) BODY...)"},
	"letrec":      {2, many, "(letrec ((NAME VALUE)...) BODY...)"},
	"letrec*":     {2, many, "(letrec* ((NAME VALUE)...) BODY...)"},
	"do":          {2, many, "(do ((NAME START STEP)...) (TEST RESULT...) BODY...)"},
	"delay":       {1, 1, "(delay VALUE)"},
	"cons-stream": {2, 2, "(cons-stream FIRST REST)"},
	"import":      {0, many, "(import LIBRARY...)"},
	"%apply":      {2, 2, "(%apply PROCEDURE LIST)"},
}

// coreForms are those that every Scheme has.
var coreForms = []string{
	"quote", "lambda", "define", "set!", "begin", "if", "and", "or", "cond", "let",
}

// hideRedefinedForms looks ahead for top-level definitions of the other forms' names. A script
// that was written for a smaller Scheme may have its own delay or unless, and mention that
// before it defines it.
func (m *machine) hideRedefinedForms(src string, names *namespace) {
	c := compiler{m: m, names: names, scope: new(scope)}
	r := reader{src: src}
	_ = m.catch(func() { // an error is reported when the script gets that far
		for r.more() {
			x := r.read()
			if c.keyword(x) != "define" {
				continue
			}
			name := definedName(x)
			if !slices.Contains(coreForms, name.text) {
				c.declare(name)
			}
		}
	})
}

// failShape stops the script because of a part of a special form.
func failShape(form, part *syntax) {
	keyword := form.items[0].text
	failAt(part.pos, "bad %s: want %s", keyword, shapes[keyword].usage)
}

// itemsOf returns the items of a part of a form, if it is a list of least to most items.
func itemsOf(form, part *syntax, least, most int) []*syntax {
	if !part.isProperList() || len(part.items) < least || len(part.items) > most {
		failShape(form, part)
	}
	return part.items
}

// operandsOf returns what follows a form's keyword, if there is the right number.
func operandsOf(form *syntax) []*syntax {
	operands := form.items[1:]
	want := shapes[form.items[0].text]
	if len(operands) < want.least || len(operands) > want.most {
		failShape(form, form)
	}
	return operands
}

func (c *compiler) specialForm(form *syntax, isTail bool) {
	operands := operandsOf(form)
	switch form.items[0].text {
	case "quote":
		c.literal(operands[0])
	case "quasiquote":
		c.template(operands[0], 1)
	case "lambda":
		c.lambdaForm("lambda", form)
	case "define":
		c.define(form)
	case "set!":
		c.expression(operands[1], false)
		c.variable(operands[0], opSetLocal, opSetGlobal)
		c.push(unspecified)
	case "begin":
		c.sequence(operands, isTail)

	case "if":
		c.branch(operands[0], operands[1:2], operands[2:], isTail)
	case "when":
		c.branch(operands[0], operands[1:], nil, isTail)
	case "unless":
		c.branch(operands[0], nil, operands[1:], isTail)
	case "and":
		c.shortCircuit(opAnd, operands, isTail)
	case "or":
		c.shortCircuit(opOr, operands, isTail)
	case "cond":
		c.cond(form, isTail)
	case "case":
		c.caseForm(form, isTail)

	case "let":
		c.let(form, isTail)
	case "let*":
		c.letStar(form, isTail)
	case "letrec", "letrec*":
		c.letrec(form, isTail)
	case "do":
		c.do(form, isTail)

	case "delay":
		c.delay(operands[0])
	case "cons-stream":
		c.builtIn("cons")
		c.expression(operands[0], false)
		c.delay(operands[1])
		c.call(2, isTail)
	case "import": // all that there is has been defined already
		c.push(unspecified)
	case "%apply":
		c.expression(operands[0], false)
		c.expression(operands[1], false)
		c.emit(instruction{op: opApply})
	}
}

func (c *compiler) lambdaForm(name string, form *syntax) {
	operands := operandsOf(form)
	parameters, body := operands[0], operands[1:]
	if parameters.kind == syntaxList {
		c.lambda(name, parameters.items, parameters.tail, body)
	} else {
		c.lambda(name, nil, parameters, body)
	}
}

// namedValue compiles the value of a variable, and lends a procedure that variable's name.
func (c *compiler) namedValue(name, value *syntax) {
	if c.keyword(value) == "lambda" {
		c.lambdaForm(nameOf(name), value)
	} else {
		c.expression(value, false)
	}
}

func definedName(form *syntax) *syntax {
	target := operandsOf(form)[0]
	if target.kind == syntaxList && len(target.items) > 0 {
		return target.items[0]
	}
	return target
}

func (c *compiler) define(form *syntax) {
	name := definedName(form)
	c.declare(name)

	target, body := form.items[1], form.items[2:]
	switch {
	case target.kind == syntaxList:
		c.lambda(name.text, target.items[1:], target.tail, body)
	case len(body) == 1:
		c.namedValue(name, body[0])
	default:
		failShape(form, form)
	}
	c.variable(name, opSetLocal, opDefineGlobal)
	c.push(unspecified)
}

func (c *compiler) branch(test *syntax, then, otherwise []*syntax, isTail bool) {
	c.expression(test, false)
	toOtherwise := c.jump(opJumpIfFalse)
	c.sequence(then, isTail)
	toEnd := c.jump(opJump)

	c.land(toOtherwise)
	c.sequence(otherwise, isTail)
	c.land(toEnd)
}

// shortCircuit compiles and, or or.
func (c *compiler) shortCircuit(op opcode, tests []*syntax, isTail bool) {
	if len(tests) == 0 {
		c.push(boolean(op == opAnd))
		return
	}
	var toEnd []int
	last := len(tests) - 1
	for _, test := range tests[:last] {
		c.expression(test, false)
		toEnd = append(toEnd, c.jump(op))
	}
	c.expression(tests[last], isTail)
	c.land(toEnd...)
}

// clauseItems returns the items of a clause of cond or case, if it has at least so many.
func (c *compiler) clauseItems(form, clause *syntax, least int) []*syntax {
	items := itemsOf(form, clause, least, many)
	_, _, isVariable := c.scope.find("else")
	if !items[0].isSymbol("else") || isVariable {
		return items
	}
	if clause != form.items[len(form.items)-1] {
		failAt(clause.pos, "got else before another clause, want it last")
	}
	return itemsOf(form, clause, 2, many)
}

// cond needs no code for else, which the prelude defines as #t.
func (c *compiler) cond(form *syntax, isTail bool) {
	var toEnd []int
	for _, clause := range form.items[1:] {
		items := c.clauseItems(form, clause, 1)
		c.expression(items[0], false)
		if len(items) == 1 {
			toEnd = append(toEnd, c.jump(opOr))
			continue
		}

		c.emit(instruction{op: opDup})
		toNext := c.jump(opJumpIfFalse)
		c.clauseBody(items[1:], isTail)
		toEnd = append(toEnd, c.jump(opJump))

		c.land(toNext)
		c.emit(instruction{op: opPop})
	}
	c.push(unspecified)
	c.land(toEnd...)
}

// caseForm keeps the key on the stack until a clause has been chosen.
func (c *compiler) caseForm(form *syntax, isTail bool) {
	c.expression(form.items[1], false)

	var toEnd []int
	for _, clause := range form.items[2:] {
		items := c.clauseItems(form, clause, 2)
		c.caseTest(form, items[0])
		toNext := c.jump(opJumpIfFalse)
		c.clauseBody(items[1:], isTail)
		toEnd = append(toEnd, c.jump(opJump))
		c.land(toNext)
	}
	c.emit(instruction{op: opPop})
	c.push(unspecified)
	c.land(toEnd...)
}

// caseTest pushes whether the key, which is on the stack, is among a clause's data.
func (c *compiler) caseTest(form, data *syntax) {
	if data.isSymbol("else") {
		c.push(truth)
		return
	}
	if !data.isProperList() {
		failShape(form, data)
	}
	c.emit(instruction{op: opDup})
	c.builtIn("memv")
	c.emit(instruction{op: opSwap})
	c.literal(data)
	c.call(2, false)
}

// clauseBody pops the value that chose a clause. A body "=> PROCEDURE" is called with it.
func (c *compiler) clauseBody(body []*syntax, isTail bool) {
	if len(body) == 2 && body[0].isSymbol("=>") {
		c.expression(body[1], false)
		c.emit(instruction{op: opSwap})
		c.call(1, isTail)
		return
	}
	c.emit(instruction{op: opPop})
	c.sequence(body, isTail)
}

// bindingsOf takes apart a list of (NAME VALUE).
func bindingsOf(form, list *syntax) (names, values []*syntax) {
	for _, binding := range itemsOf(form, list, 0, many) {
		items := itemsOf(form, binding, 2, 2)
		names = append(names, items[0])
		values = append(values, items[1])
	}
	return names, values
}

func (c *compiler) let(form *syntax, isTail bool) {
	if form.items[1].kind == syntaxSymbol {
		c.namedLet(form, isTail)
		return
	}
	names, values := bindingsOf(form, form.items[1])
	for i, name := range names {
		c.namedValue(name, values[i])
	}
	env := c.enter(names...)
	c.sequence(form.items[2:], isTail)
	c.leave(env)
}

// namedLet compiles ((letrec ((NAME (lambda NAMES BODY...))) NAME) VALUES...).
func (c *compiler) namedLet(form *syntax, isTail bool) {
	items := itemsOf(form, form, 4, many)
	name := items[1]
	names, values := bindingsOf(form, items[2])

	env := c.enter()
	c.declare(name)
	c.lambda(name.text, names, nil, items[3:])
	c.emit(instruction{op: opDup})
	c.variable(name, opSetLocal, opSetGlobal)
	c.leave(env)

	for _, value := range values {
		c.expression(value, false)
	}
	c.call(len(values), isTail)
}

func (c *compiler) letStar(form *syntax, isTail bool) {
	names, values := bindingsOf(form, form.items[1])
	var envs []int
	for i, name := range names {
		c.namedValue(name, values[i])
		envs = append(envs, c.enter(name))
	}
	if len(names) == 0 { // the body's definitions need one all the same
		envs = append(envs, c.enter())
	}

	c.sequence(form.items[2:], isTail)
	for _, env := range slices.Backward(envs) {
		c.leave(env)
	}
}

func (c *compiler) letrec(form *syntax, isTail bool) {
	names, values := bindingsOf(form, form.items[1])
	env := c.enter()
	for _, name := range names {
		c.scope.add(name)
	}
	for i, name := range names {
		c.namedValue(name, values[i])
		c.variable(name, opSetLocal, opSetGlobal)
	}

	bodyEnv := c.enter() // where a definition may hide one of the names
	c.sequence(form.items[2:], isTail)
	c.leave(bodyEnv)
	c.leave(env)
}

// do makes a new environment for each turn, since a closure may have kept the last.
func (c *compiler) do(form *syntax, isTail bool) {
	var names, steps []*syntax
	for _, binding := range itemsOf(form, form.items[1], 0, many) {
		items := itemsOf(form, binding, 2, 3)
		name, step := items[0], items[0]
		if len(items) == 3 {
			step = items[2]
		}
		names = append(names, name)
		steps = append(steps, step)
		c.expression(items[1], false)
	}
	ending := itemsOf(form, form.items[2], 1, many)

	env := c.enter(names...)
	c.expression(ending[0], false)
	toBody := c.jump(opJumpIfFalse)
	c.sequence(ending[1:], isTail)
	toEnd := c.jump(opJump)

	c.land(toBody)
	c.sequence(form.items[3:], false)
	c.emit(instruction{op: opPop})
	for _, step := range steps {
		c.expression(step, false)
	}
	c.emit(instruction{op: opLeave})
	c.emit(instruction{op: opLoop, a: env})

	c.land(toEnd)
	c.leave(env)
}

func (c *compiler) delay(x *syntax) {
	c.builtIn("%delay")
	c.lambda("delay", nil, nil, []*syntax{x})
	c.call(1, false)
}
