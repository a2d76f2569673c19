package fuzz

import (
	"fmt"
	"strings"

	"github.com/ptrlang/ptrgc/examples/listmachine"
)

// The evaluator has no stack, addresses or collector: variables are Go's, and are
// found by name.

// A cValue is an integer, nil, a cons cell or a pointer.
type cValue struct {
	n       int64
	isNil   bool
	cell    *[2]cValue
	pointee *cSlots
}

// cSlots are a variable, or the elements of an array from some index on.
type cSlots []cValue

func cInt(n int64) cValue { return cValue{n: n << 1 >> 1} } // of 63 bits

func cBool(b bool) cValue {
	if b {
		return cInt(1)
	}
	return cInt(0)
}

func (v cValue) isTrue() bool { return v.n != 0 || v.cell != nil }

// A cScope is a variable, and those declared before it.
type cScope struct {
	name  string
	slots cSlots
	outer *cScope
}

func (s *cScope) declare(name string) *cScope {
	v := cValue{isNil: name[0] == 'x'}
	if name[0] == 'v' {
		v.pointee = new(make(cSlots, cArrayLength))
	}
	return &cScope{name, cSlots{v}, s}
}

type cEvaluator struct {
	globals *cScope
	funcs   map[string]*cNode
	output  strings.Builder
	conses  int
}

// A cFailure is the panic that ends an evaluation, with the error that the machine must give.
type cFailure struct{ err error }

// run evaluates a program, which is a list of declarations and functions.
func (e *cEvaluator) run(program []*cNode, arg int64) (err error) {
	e.funcs = make(map[string]*cNode)
	for _, x := range program {
		if x.op == cFunction {
			e.funcs[x.name] = x
		} else {
			e.globals = e.globals.declare(x.name)
		}
	}
	defer func() {
		if r := recover(); r != nil {
			err = r.(cFailure).err
		}
	}()
	for _, x := range program {
		e.initialize(x, e.globals)
	}
	e.call("main", []cValue{cInt(arg)})
	return nil
}

// initialize gives a variable its value, if x is a declaration that has one.
func (e *cEvaluator) initialize(x *cNode, scope *cScope) {
	if x.op == cDeclare && len(x.kids) > 0 {
		e.eval(cOp("=", cVar(x.name), x.kids[0]), scope)
	}
}

func (e *cEvaluator) call(name string, args []cValue) cValue {
	f, scope := e.funcs[name], e.globals
	for i, arg := range args {
		scope = &cScope{f.kids[i].name, cSlots{arg}, scope}
	}
	return *e.exec(f.kids[len(args)], scope)
}

// exec runs a statement. It returns the value of a "return", or else nil.
func (e *cEvaluator) exec(x *cNode, scope *cScope) (result *cValue) {
	switch k := x.kids; x.op {
	case cExprStmt:
		e.eval(k[0], scope)
	case "return":
		return new(e.eval(k[0], scope))
	case cBlock:
		for i := 0; i < len(k) && result == nil; i++ {
			if k[i].op == cDeclare {
				scope = scope.declare(k[i].name)
				e.initialize(k[i], scope)
			} else {
				result = e.exec(k[i], scope)
			}
		}
	case "if":
		if e.eval(k[0], scope).isTrue() {
			return e.exec(k[1], scope)
		} else if len(k) == 3 {
			return e.exec(k[2], scope)
		}
	case "while":
		for result == nil && e.eval(k[0], scope).isTrue() {
			result = e.exec(k[1], scope)
		}
	case "for":
		for e.eval(k[0], scope); e.eval(k[1], scope).isTrue(); e.eval(k[2], scope) {
			result = e.exec(k[3], scope)
			if result != nil {
				break
			}
		}
	case "switch":
		v := e.eval(k[0], scope)
		for _, c := range k[1:] {
			if v == cInt(c.n) {
				return e.exec(c.kids[0], scope)
			}
		}
	}
	return result
}

// place returns the slots that start at the one that x stands for.
func (e *cEvaluator) place(x *cNode, scope *cScope) cSlots {
	switch x.op {
	case cDeref:
		return *e.eval(x.kids[0], scope).pointee
	case cIndex:
		elements := *e.eval(x.kids[0], scope).pointee
		return elements[e.eval(x.kids[1], scope).n:]
	}
	for scope.name != x.name {
		scope = scope.outer
	}
	return scope.slots
}

func (e *cEvaluator) eval(x *cNode, scope *cScope) cValue {
	switch k := x.kids; x.op {
	case cNumber:
		return cInt(x.n)
	case cName, cDeref, cIndex:
		return e.place(x, scope)[0]
	case "&":
		return cValue{pointee: new(e.place(k[0], scope))}
	case "=":
		slots := e.place(k[0], scope)
		slots[0] = e.eval(k[1], scope)
		return slots[0]
	case "+=", "-=", "*=", "/=", "%=":
		slots := e.place(k[0], scope)
		old := slots[0]
		slots[0] = cBinary(x.op[:1], old, e.eval(k[1], scope))
		return slots[0]
	case "++", "--":
		slots := e.place(k[0], scope)
		slots[0] = cBinary(x.op[:1], slots[0], cInt(1))
		return slots[0]
	case cPostfix:
		slots := e.place(k[0], scope)
		old := slots[0]
		slots[0] = cBinary(x.name[:1], old, cInt(1))
		return old
	case "&&":
		if e.eval(k[0], scope).isTrue() {
			return e.eval(k[1], scope)
		}
		return cInt(0)
	case "||":
		if e.eval(k[0], scope).isTrue() {
			return cInt(1)
		}
		return e.eval(k[1], scope)
	case "?":
		if e.eval(k[0], scope).isTrue() {
			return e.eval(k[1], scope)
		}
		return e.eval(k[2], scope)
	}

	var args []cValue
	for _, kid := range x.kids {
		args = append(args, e.eval(kid, scope))
	}
	if x.op == cCall {
		return e.call(x.name, args)
	}
	return e.apply(x.op, args)
}

func (e *cEvaluator) apply(op string, args []cValue) cValue {
	switch op {
	case "!":
		return cBool(!args[0].isTrue())
	case "print":
		fmt.Fprint(&e.output, args[0].n, " ")
		return args[0]
	case "println":
		e.output.WriteByte('\n')
		return cInt('\n')
	case "nil":
		return cValue{isNil: true}
	case "cons":
		e.conses++
		return cValue{cell: &[2]cValue{args[0], args[1]}}
	case "car", "cdr", "setcar", "setcdr":
		if args[0].cell == nil {
			panic(cFailure{listmachine.ErrType})
		}
		field := &args[0].cell[0]
		if strings.HasSuffix(op, "cdr") {
			field = &args[0].cell[1]
		}
		if len(args) == 1 {
			return *field
		}
		*field = args[1]
		return args[0]
	}
	return cBinary(op, args[0], args[1])
}

func cBinary(op string, a, b cValue) cValue {
	if (op == "/" || op == "%") && b.n == 0 {
		panic(cFailure{listmachine.ErrDivideByZero})
	}
	switch op {
	case "+":
		return cInt(a.n + b.n)
	case "-":
		return cInt(a.n - b.n)
	case "*":
		return cInt(a.n * b.n)
	case "/":
		return cInt(a.n / b.n)
	case "%":
		return cInt(a.n % b.n)
	}
	return cBool(map[string]bool{
		"==": a == b, "!=": a != b, "<": a.n < b.n, ">": a.n > b.n, "<=": a.n <= b.n, ">=": a.n >= b.n,
	}[op])
}
