package listc

import (
	"cmp"
	"fmt"
	"slices"
)

// findings are what the compiler notes as it reads, for the warnings. Most of those are
// about a value that comes from whatever happens to lie on the stack.
type findings struct {
	commentsPastCR []pos
	unset          []*variable // read, but never assigned
	openCalls      []openCall
}

// An openCall is a call of which it is not yet known whether its result is used.
type openCall struct {
	callee *function
	at     pos
}

// A fate is what becomes of the value of an expression.
type fate bool

const (
	used      fate = true
	discarded fate = false
)

// closeCalls records the fate of the results of the last n open calls.
func (f *findings) closeCalls(n int, result fate) {
	rest := len(f.openCalls) - n
	if result == used {
		for _, call := range f.openCalls[rest:] {
			call.callee.resultUsed = call.callee.resultUsed.earlier(call.at)
		}
	}
	f.openCalls = f.openCalls[:rest]
}

func (x operand) isWholeArray() bool {
	return x.variable != nil && x.variable.hasElements() && !x.isElement
}

func (x operand) noteRead() {
	switch {
	case x.isWholeArray():
		x.noteWrite() // its value is the address of its elements
	case x.variable != nil:
		x.variable.firstRead = x.variable.firstRead.earlier(x.namePos)
	}
}

func (x operand) noteWrite() {
	if x.variable != nil {
		x.variable.mayBeSet = true
	}
}

// noteIfUnset is for a variable whose every use has been read.
func (c *compiler) noteIfUnset(v *variable) {
	if c.dialect == MicroC && v.firstRead != (pos{}) && !v.mayBeSet {
		c.unset = append(c.unset, v)
	}
}

// warnings returns the warnings about a compiled program, in the order of the source.
func (c *compiler) warnings() (warnings []Warning) {
	for _, v := range c.globals {
		c.noteIfUnset(v)
	}
	if n := len(c.commentsPastCR) + len(c.unset); n > 0 {
		warnings = make([]Warning, 0, n)
	}
	for _, at := range c.commentsPastCR {
		warnings = append(warnings, newWarning(at, commentPastCR))
	}
	for _, v := range c.unset {
		warnings = append(warnings, unsetWarning(v))
	}
	for _, f := range c.funcs {
		if f.resultUsed != (pos{}) && f.exits != (exits{}) {
			warnings = append(warnings, missingResultWarning(f))
		}
	}
	slices.SortFunc(warnings, func(a, b Warning) int { return cmp.Or(a.Line-b.Line, a.Col-b.Col) })
	return warnings
}

func missingResultWarning(f *function) Warning {
	how := fmt.Sprintf(`reach "return;" on line %d`, f.exits.bareReturn.line)
	if f.exits.reachesEnd {
		how = fmt.Sprintf(`end without "return" on line %d`, f.end.line)
	}
	const msg = "the result of %v is used here, but it can %s, and then gives a stray value"
	return newWarning(f.resultUsed, fmt.Sprintf(msg, f.name, how))
}

func unsetWarning(v *variable) Warning {
	const isUsed = " is used, but nothing assigns "
	name := quote(v.name.text)
	switch {
	case v.hasElements():
		return newWarning(v.firstRead, "an element of "+name+isUsed+"one; elements start unset")
	case v.layers[0] != noLayer:
		return newWarning(v.firstRead, "the pointer "+name+isUsed+"it; in Micro-C it starts unset")
	}
	return newWarning(v.firstRead, name+isUsed+"it; in Micro-C a variable starts unset")
}

// exits are the ways in which a statement can finish without returning a value. Any
// condition is taken to go either way, unless it is a constant.
type exits struct {
	reachesEnd bool // control goes on to what follows it
	bareReturn pos  // the first "return;" that can be reached; zero if there is none
}

// goesOn are the exits of a statement that has no "return".
var goesOn = exits{reachesEnd: true}

// or returns the exits of a choice between two statements.
func (a exits) or(b exits) exits {
	return exits{a.reachesEnd || b.reachesEnd, cmp.Or(a.bareReturn, b.bareReturn)}
}

// then returns the exits of one statement followed by another.
func (a exits) then(b exits) exits {
	if !a.reachesEnd {
		return a
	}
	return exits{b.reachesEnd, cmp.Or(a.bareReturn, b.bareReturn)}
}

func loopExits(cond operand, body exits) exits {
	if cond.isAlways(false) {
		return goesOn
	}
	return exits{!cond.isAlways(true), body.bareReturn} // there is no "break"
}

func (x operand) isAlways(truth bool) bool { return x.kind == constant && (x.value != 0) == truth }
