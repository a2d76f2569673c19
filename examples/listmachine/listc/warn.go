package listc

import (
	"cmp"
	"fmt"
	"slices"
)

// warn returns the warnings about a resolved program. Each is about a value that comes
// from whatever happens to lie on the stack.
func warn(tree *program, d Dialect) []Warning {
	warnings := missingResults(tree)
	if d == MicroC {
		warnings = append(warnings, unsetVariables(tree)...)
	}
	return warnings
}

func missingResults(tree *program) (warnings []Warning) {
	for _, f := range tree.funcs {
		if f.resultUsed == (pos{}) {
			continue
		}
		var how string
		switch out := exitsOf(f.body); {
		case out.reachesEnd:
			how = fmt.Sprintf(`end without "return" on line %d`, f.body.end.line)
		case out.bareReturn != nil:
			how = fmt.Sprintf(`reach "return;" on line %d`, out.bareReturn.at.line)
		default:
			continue
		}
		const msg = "the result of %v is used here, but it can %s, and then gives a stray value"
		warnings = append(warnings, warningf(f.resultUsed, msg, f.name, how))
	}
	return warnings
}

func unsetVariables(tree *program) (warnings []Warning) {
	for _, v := range slices.Concat(tree.globals, tree.locals) {
		if v.firstRead == (pos{}) || v.mayBeSet {
			continue
		}
		msg := "%v is used, but nothing assigns it; in Micro-C a variable starts unset"
		if _, isArray := v.elements(); isArray {
			msg = "an element of %v is used, but nothing assigns one; elements start unset"
		} else if len(v.layers) > 0 {
			msg = "the pointer %v is used, but nothing assigns it; in Micro-C it starts unset"
		}
		warnings = append(warnings, warningf(v.firstRead, msg, v.name))
	}
	return warnings
}

// exits are the ways in which a statement can finish without returning a value.
type exits struct {
	reachesEnd bool        // control goes on to what follows it
	bareReturn *returnStmt // the first "return;" that can be reached
}

// or returns the exits of a choice between two statements.
func (a exits) or(b exits) exits {
	return exits{a.reachesEnd || b.reachesEnd, cmp.Or(a.bareReturn, b.bareReturn)}
}

// exitsOf takes any condition to go either way, unless it is a constant.
func exitsOf(s stmt) (out exits) {
	switch s := s.(type) {
	case *returnStmt:
		if s.x == nil {
			out.bareReturn = s
		}
		return out
	case *block:
		for _, item := range s.items {
			next := exitsOf(item)
			out.bareReturn = cmp.Or(out.bareReturn, next.bareReturn)
			if !next.reachesEnd {
				return out
			}
		}
	case *ifStmt:
		for _, arm := range s.arms {
			if !isAlways(false, arm.cond) {
				out = out.or(exitsOf(arm.body))
			}
			if isAlways(true, arm.cond) {
				return out
			}
		}
		return out.or(exitsOf(s.otherwise))
	case *whileStmt:
		if !isAlways(false, s.cond) {
			out = exitsOf(s.body)
		}
		out.reachesEnd = !isAlways(true, s.cond) // there is no "break"
		return out
	case *switchStmt:
		for _, c := range s.cases {
			out = out.or(exitsOf(c.body))
		}
	}
	out.reachesEnd = true
	return out
}

func isAlways(truth bool, cond expr) bool {
	c, isConstant := cond.(*constant)
	return isConstant && (c.value != 0) == truth
}
