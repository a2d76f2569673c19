package main

import (
	"fmt"

	"github.com/ptrlang/ptrgc/gc"
)

// The evaluator is a stack machine that never recurses in Go.
//
// A Stack's slots cost no cells, so m.stack must not grow with the depth of the recursion. It
// holds only the operands of the running procedure. A call that has to come back moves them
// into a frame in the heap, and the return moves them out again. Three things follow:
//
//   - Recursion is data, and endless recursion is out-of-memory under the one limit.
//   - A tail call makes no frame, so a loop takes no memory.
//   - No frame ever changes, so a continuation is just the address of one.

// The cells of a frame.
const (
	frameNext     = iota // the frame that waits for this one, or Nil
	framePC              // where to go on
	frameEnv             // and in which environment
	frameOperands        // the first of any number
)

// The cells of an environment.
const (
	envParent    = iota // the environment around it, or Nil
	envVariables        // the first of any number
)

// The cells of a closure.
const (
	closureProcedure = iota
	closureEnv
)

// eval runs a top-level form.
func (m *machine) eval(u unit) {
	m.env = gc.Nil()
	m.frames = gc.Nil()
	if len(u.literals) > 0 {
		for _, literal := range u.literals {
			m.pushDatum(literal)
		}
		m.enter(len(u.literals), len(u.literals))
	}

	m.pc = u.entry
	m.execute()
	m.env = gc.Nil()
}

// execute runs instructions until a return finds no frame.
func (m *machine) execute() {
	stack := m.stack
	for {
		in := &m.code[m.pc]
		m.pc++

		switch in.op {
		case opPush:
			stack.Push(in.value)
		case opPop:
			stack.Pop()
		case opDup:
			stack.Push(m.top())
		case opSwap:
			upper := stack.Pop()
			lower := stack.Pop()
			stack.Push(upper)
			stack.Push(lower)

		case opLocal:
			stack.Push(m.defined(in, m.load(m.outerEnv(in.a), envVariables+in.b)))
		case opSetLocal:
			m.store(m.outerEnv(in.a), envVariables+in.b, stack.Pop())
		case opGlobal:
			stack.Push(m.defined(in, m.globals.At(in.a)))
		case opSetGlobal:
			m.defined(in, m.globals.At(in.a))
			m.globals.Set(in.a, stack.Pop())
		case opDefineGlobal:
			m.globals.Set(in.a, stack.Pop())
		case opEnter:
			m.enter(in.a, in.b)
		case opLeave:
			m.env = m.load(m.env, envParent)

		case opJump:
			m.pc = in.a
		case opLoop:
			m.reach(in)
			m.step()
			m.pc = in.a
		case opJumpIfFalse:
			condition := stack.Pop()
			if condition == falsehood {
				m.pc = in.a
			}
		case opAnd, opOr:
			isDecided := (m.top() == falsehood) == (in.op == opAnd)
			if isDecided {
				m.pc = in.a
			} else {
				stack.Pop()
			}

		case opClosure:
			stack.Push(m.newObject(tagClosure, gc.Int(in.a), m.env))
		case opCall, opTailCall:
			m.reach(in)
			m.call(in.a, in.op == opTailCall)
		case opApply:
			m.call(m.spread(stack.Pop()), true)
		case opReturn:
			result := stack.Pop()
			if m.frames == gc.Nil() {
				return
			}
			m.resumeFrame()
			stack.Push(result)
		}
	}
}

// reach notes how far the script has got. So a failure in the prelude is reported at the
// script's last call.
func (m *machine) reach(in *instruction) {
	if in.pos != nowhere {
		m.pos = in.pos
	}
}

// defined returns v, the value of the variable that an instruction names, if it has one.
func (m *machine) defined(in *instruction, v gc.Value) gc.Value {
	if v == undefined {
		failUndefined(in)
	}
	return v
}

func failUndefined(in *instruction) {
	if in.op == opLocal {
		failAt(in.pos, "%.40s is used before its definition", in.name)
	}
	failAt(in.pos, "%.40s is not defined", in.name)
}

func (m *machine) outerEnv(steps int) gc.Value {
	env := m.env
	for range steps {
		env = m.load(env, envParent)
	}
	return env
}

// enter makes a new innermost environment, and pops n values into its first variables.
func (m *machine) enter(n, variables int) {
	base := m.stack.Len() - n
	for range variables - n {
		m.stack.Push(undefined)
	}
	m.env = m.newObject(untagged, m.slots(base, base+variables, m.env)...)
	m.stack.Truncate(base)
}

// spread pushes the elements of a list, and returns their number.
func (m *machine) spread(list gc.Value) int {
	n := m.wantList(list)
	for ; list != emptyList; list = m.cdr(list) {
		m.stack.Push(m.car(list))
	}
	return n
}

// call calls the procedure that is on the stack under n arguments.
func (m *machine) call(n int, isTail bool) {
	m.step()
	if m.isTidyDue {
		m.tidy()
	}

	base := m.stack.Len() - n - 1
	callee := m.stack.At(base)
	if i, ok := immediateOf(kindPrimitive, callee); ok {
		// It needs no frame. After a tail call, the code goes on to a return.
		result := m.callPrimitive(&m.primitives[i], m.slots(base+1, base+1+n))
		m.stack.Truncate(base)
		m.stack.Push(result)
		return
	}

	m.want(callee, tagClosure, "a procedure")
	if !isTail {
		m.frames = m.newObject(untagged, m.slots(0, base, m.frames, gc.Int(m.pc), m.env)...)
	}
	m.enterClosure(callee, n)
	m.stack.Truncate(0)
}

// callPrimitive is given a copy of the arguments. They stay on the stack, and so rooted.
func (m *machine) callPrimitive(p *primitive, args []gc.Value) gc.Value {
	if len(args) < p.least || len(args) > p.most {
		failArity(p.name, len(args), p.least, p.most)
	}
	m.running = p
	result := p.call(m, args)
	m.running = nil
	return result
}

// enterClosure pops n arguments into a new environment, and goes to the closure's code.
func (m *machine) enterClosure(closure gc.Value, n int) {
	p := &m.procedures[m.load(closure, closureProcedure).Int()]
	m.env = m.load(closure, closureEnv) // first, so that the caller's no longer counts

	switch {
	case p.hasRest && n < p.required:
		failArity(p.name, n, p.required, many)
	case p.hasRest:
		m.gather(n-p.required, emptyList)
		n = p.required + 1
	case n != p.required:
		failArity(p.name, n, p.required, p.required)
	}
	m.enter(n, p.variables)
	m.pc = p.entry
}

// gather replaces the top n values with a list of them that ends in tail.
func (m *machine) gather(n int, tail gc.Value) {
	list := tail
	for range n {
		list = m.cons(m.stack.Pop(), list)
	}
	m.stack.Push(list)
}

// resumeFrame goes back to the latest call that waits for a result.
func (m *machine) resumeFrame() {
	frame := m.heap.View(m.frames) // which stays good, since nothing here allocates
	m.frames = frame[frameNext]
	m.pc = int(frame[framePC].Int())
	m.env = frame[frameEnv]
	for _, operand := range frame[frameOperands:] {
		m.stack.Push(operand)
	}
}

func failArity(name string, got, least, most int) {
	problem := "too many"
	if got < least {
		problem = "too few"
	}
	want := fmt.Sprint(least)
	if most == many {
		want += " or more"
	} else if most > least {
		want += fmt.Sprint(" to ", most)
	}
	failf("%.40s: %s arguments: got %d, want %s", name, problem, got, want)
}

// pushDatum builds in the heap what a literal stands for, and pushes it.
func (m *machine) pushDatum(x *syntax) {
	base := m.stack.Len()
	for _, item := range x.items {
		m.pushDatum(item)
	}

	switch x.kind {
	case syntaxImmediate:
		m.stack.Push(x.value)
	case syntaxNumber:
		m.stack.Push(m.newNumber(x.number))
	case syntaxSymbol:
		m.stack.Push(m.intern(tagSymbol, []byte(x.text)))
	case syntaxString:
		m.stack.Push(m.newString(x.text))
	case syntaxVector:
		vector := m.newObject(tagVector, m.slots(base, m.stack.Len())...)
		m.stack.Truncate(base)
		m.stack.Push(vector)
	case syntaxList:
		tail := emptyList
		if x.tail != nil {
			m.pushDatum(x.tail)
			tail = m.stack.Pop()
		}
		m.gather(len(x.items), tail)
	}
}
