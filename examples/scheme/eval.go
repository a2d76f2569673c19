package main

import (
	"errors"

	"github.com/ptrlang/ptrgc/gc"
)

// The evaluator never recurses in Go. What remains to be done is m.cont, a chain of
// frames in the heap, so deep recursion is just data. A tail call adds no frame.
//
// An environment is {names, values, parent}, or Nil for the global one. A frame is
// {kind, next frame, environment, rest of the expression, values so far}.

// The kinds of frame, and the special forms.
const (
	formQuote = firstForm + iota
	formIf
	formDefine
	formSet
	formLambda
	formBegin
	formLet
	formCond
	formAnd
	formOr
	formCall
)

var forms = []string{"quote", "if", "define", "set!", "lambda", "begin", "let", "cond", "and", "or"}

var errSteps = errors.New("step limit reached")

func (m *machine) step() {
	if m.steps--; m.steps < 0 {
		check(errSteps)
	}
}

// eval takes turns at reducing m.expr, and giving m.val to the frame that waits for
// it. Each reports whether there is now a value.
func (m *machine) eval(expr gc.Value) {
	m.expr, m.env, m.cont = expr, gc.Nil(), gc.Nil()
	for hasValue := false; !hasValue || m.cont != gc.Nil(); m.finalize() {
		if m.step(); hasValue {
			hasValue = m.resume()
		} else {
			hasValue = m.reduce()
		}
	}
	m.expr, m.env, m.val = gc.Nil(), gc.Nil(), gc.Nil()
}

// give makes v the value.
func (m *machine) give(v gc.Value) bool {
	m.val = v
	return true
}

// then evaluates expr, and afterwards resumes a new frame.
func (m *machine) then(expr gc.Value, kind int, rest, values gc.Value) bool {
	m.expr, m.val = expr, gc.Nil()
	m.cont = m.newObject(tagInternal, gc.Int(kind), m.cont, m.env, rest, values)
	return false
}

func (m *machine) reduce() bool {
	if m.tag(m.expr) == tagSymbol {
		return m.give(m.load(m.variable(m.expr), 0))
	} else if m.tag(m.expr) != tagPair {
		return m.give(m.expr)
	}
	head, rest, form := m.car(m.expr), m.cdr(m.expr), -1
	if m.tag(head) == tagSymbol {
		form = constantOf(m.load(m.variable(head), 0))
	}
	switch form {
	case formQuote:
		return m.give(m.car(rest))
	case formLambda:
		return m.give(m.newObject(tagClosure, m.car(rest), m.cdr(rest), m.env))
	case formIf:
		return m.then(m.car(rest), form, m.cdr(rest), gc.Nil())
	case formDefine, formSet:
		if target := m.car(rest); m.tag(target) == tagPair && form == formDefine {
			m.val = m.newObject(tagClosure, m.cdr(target), m.cdr(rest), m.env)
			return m.define(m.car(target))
		}
		return m.then(m.car(m.cdr(rest)), form, m.want(m.car(rest), tagSymbol, "a name"), gc.Nil())
	case formBegin, formAnd, formOr:
		return m.sequence(form, rest)
	case formCond:
		return m.cond(rest)
	case formLet:
		return m.let(rest)
	}
	return m.then(head, formCall, rest, gc.Nil())
}

func (m *machine) resume() bool {
	frame := m.heap.View(m.cont)
	kind, rest, values := int(frame[0].Int()), frame[3], frame[4]
	m.expr, m.cont, m.env = rest, frame[1], frame[2]
	switch isTrue := m.val != falsehood; {
	case kind == formIf && isTrue:
		m.expr = m.car(rest)
		return false
	case kind == formIf:
		return m.sequence(formBegin, m.cdr(rest))
	case kind == formDefine:
		return m.define(rest)
	case kind == formSet:
		return m.assign(m.variable(rest))
	case kind == formCond && !isTrue:
		return m.cond(m.cdr(rest))
	case kind == formCond:
		return m.cdr(m.car(rest)) == gc.Nil() || m.sequence(formBegin, m.cdr(m.car(rest)))
	case kind == formCall:
		return m.operands(rest, m.cons(m.val, values))
	case kind == formAnd && !isTrue, kind == formOr && isTrue:
		return true
	}
	return m.sequence(kind, rest)
}

// sequence evaluates the last of its expressions as a tail call.
func (m *machine) sequence(form int, list gc.Value) bool {
	switch {
	case list == gc.Nil() && form == formBegin:
		return m.give(unspecified)
	case list == gc.Nil():
		return m.give(boolean(form == formAnd))
	case m.cdr(list) == gc.Nil():
		m.expr = m.car(list)
		return false
	}
	return m.then(m.car(list), form, m.cdr(list), gc.Nil())
}

func (m *machine) cond(clauses gc.Value) bool {
	if clauses == gc.Nil() {
		return m.give(unspecified)
	}
	return m.then(m.car(m.car(clauses)), formCond, clauses, gc.Nil())
}

// let calls a closure made of its body. A named let can call that again.
func (m *machine) let(rest gc.Value) bool {
	name := m.car(rest)
	if m.tag(name) == tagSymbol {
		rest = m.cdr(rest)
	}
	inits := m.column(m.car(rest), func(binding gc.Value) gc.Value { return m.car(m.cdr(binding)) })
	defer m.keep(inits)()
	m.val = m.newObject(tagClosure, m.column(m.car(rest), m.car), m.cdr(rest), m.env)
	if m.tag(name) == tagSymbol {
		m.store(m.val, 2, m.newObject(tagInternal, name, m.val, m.env))
	}
	return m.operands(inits, m.cons(m.val, gc.Nil()))
}

// column returns a new list of one part of each element of a rooted list.
func (m *machine) column(list gc.Value, part func(gc.Value) gc.Value) gc.Value {
	column := gc.Nil()
	for ; list != gc.Nil(); list = m.cdr(list) {
		column = m.cons(part(m.car(list)), column)
	}
	return m.reverse(column, gc.Nil())
}

// operands evaluates the rest of a call, given its values so far in reverse, and then calls.
func (m *machine) operands(rest, values gc.Value) bool {
	if rest != gc.Nil() {
		return m.then(m.car(rest), formCall, m.cdr(rest), values)
	}
	m.val = m.reverse(values, gc.Nil())
	procedure, args := m.car(m.val), m.cdr(m.val)
	if i := constantOf(procedure) - firstPrimitive; i >= 0 {
		return m.give(m.callPrimitive(&primitives[i], args))
	}
	names, values := m.load(m.want(procedure, tagClosure, "a procedure"), 0), args
	for ; m.tag(names) == tagPair && values != gc.Nil(); names, values = m.cdr(names), m.cdr(values) {
		m.want(m.car(names), tagSymbol, "a name")
	}
	if m.tag(names) != tagSymbol && (names != gc.Nil() || values != gc.Nil()) {
		failf("a procedure got too many arguments, or too few")
	}
	m.env = m.newObject(tagInternal, m.load(procedure, 0), args, m.load(procedure, 2))
	return m.sequence(formBegin, m.load(procedure, 1))
}

// variable returns the address of the cell that holds a variable.
func (m *machine) variable(name gc.Value) gc.Value {
	for env := m.env; env != gc.Nil(); env = m.load(env, 2) {
		names, link := m.load(env, 0), m.cell(env, 1)
		for ; m.tag(names) == tagPair; names, link = m.cdr(names), m.cell(m.load(link, 0), 1) {
			if m.car(names) == name {
				return m.load(link, 0)
			}
		}
		if names == name { // it takes the rest of the values
			return link
		}
	}
	if m.load(name, 1) == unbound {
		failf("%.40s is not defined", m.heap.Bytes(m.load(name, 0)))
	}
	return m.cell(name, 1)
}

// define gives m.val to a new variable.
func (m *machine) define(name gc.Value) bool {
	if m.want(name, tagSymbol, "a name"); m.env == gc.Nil() {
		return m.assign(m.cell(name, 1))
	}
	m.store(m.env, 1, m.cons(m.val, m.load(m.env, 1)))
	m.store(m.env, 0, m.cons(name, m.load(m.env, 0)))
	return m.give(unspecified)
}

// assign stores m.val in a variable. A symbol that is given a value of its own must
// not be collected, since interning its name again would not bring that back.
func (m *machine) assign(cell gc.Value) bool {
	if symbol := m.cell(cell, -1); m.tag(cell) == tagSymbol && m.load(symbol, 2) == falsehood {
		m.globals = m.cons(symbol, m.globals)
		m.store(symbol, 2, truth)
	}
	m.store(cell, 0, m.val)
	return m.give(unspecified)
}
