package model

import "math/big"

// Work is counted in units of about the time it takes to look at one cell.
// A run gets a quarter of a million steps, a million cells or 16 MiB of numbers.
const (
	workBudget = 1 << 24
	stepWork   = 64
	cellWork   = 16
	wordWork   = 8
)

// A machine is a run in progress. Its methods return OK to go on, or the Kind
// with which the run ends.
type machine struct {
	Result
	opts   Options
	allocs int   // allocs begun
	work   int64 // work done
}

// afford charges for work and reports whether it is within the budget.
func (m *machine) afford(work int64) bool {
	m.work += work
	return m.work <= workBudget
}

func (m *machine) block(block []*statement) Kind {
	for _, s := range block {
		if kind := m.statement(s); kind != OK {
			return kind
		}
	}
	return OK
}

func (m *machine) statement(s *statement) Kind {
	for {
		enter, kind := m.step(s)
		if kind != OK || !enter {
			return kind
		}
		if kind := m.block(s.body); kind != OK || s.op == "if" {
			return kind
		}
	}
}

// step makes one assignment or test, and reports whether to enter s's body.
func (m *machine) step(s *statement) (enter bool, kind Kind) {
	m.Line = s.line
	if m.opts.MaxSteps > 0 && m.Steps == m.opts.MaxSteps {
		return false, StepLimit
	}
	if m.opts.Trace != nil {
		m.opts.Trace(s.line, m.Vars)
	}
	if !m.afford(stepWork + int64(len(s.target)+len(s.x)+len(s.y))/16) {
		return false, TooCostly
	}
	if s.isHeader() {
		enter, kind = m.test(s)
	} else {
		kind = m.assign(s)
	}
	if kind == OK {
		m.Steps++
	}
	return enter, kind
}

func (m *machine) test(s *statement) (bool, Kind) {
	n := m.read(s.x).numeric()
	if !m.afford(words(n)) {
		return false, TooCostly
	}
	t := n.isTrue()
	if t == maybe {
		return false, Unspecified
	}
	return t == yes, OK
}

func (m *machine) assign(s *statement) Kind {
	v, kind := m.evaluate(s)
	if kind != OK {
		return kind
	}
	if !v.IsAddress() && v.numeric().bits() > m.opts.MaxBits {
		if v.IsUnspecified() {
			return Unspecified
		}
		return Limit
	}
	m.Vars[s.target] = v
	return OK
}

// read returns a variable's value, and brings it into being if need be.
func (m *machine) read(name string) Value {
	v, ok := m.Vars[name]
	if !ok {
		v = numberValue(zero)
		m.Vars[name] = v
	}
	return v
}

func (m *machine) evaluate(s *statement) (Value, Kind) {
	if s.op == "" {
		return m.constant(s.constant)
	}
	x, y := m.read(s.x), m.read(s.y)
	a, b := x.numeric(), y.numeric()
	if !m.afford(wordWork*(words(a)+words(b)) + words(a)*words(b)/256) {
		return Value{}, TooCostly
	}
	switch {
	case s.op == "alloc":
		return m.alloc(s.target, x, y)
	case s.op == "get":
		return get(x, y)
	case s.op == "set":
		return set(x, y)
	case s.op == "add" && x.IsAddress() && !y.IsAddress():
		return advance(x, b)
	case s.op == "add" && y.IsAddress() && !x.IsAddress():
		return advance(y, a)
	case s.op == "div" || s.op == "mod":
		return divide(s.op, a, b)
	}
	return numberValue(arithmetic[s.op](a, b)), OK
}

func (m *machine) constant(decimal string) (Value, Kind) {
	if !m.afford(wordWork * int64(len(decimal))) {
		return Value{}, TooCostly
	}
	n, _ := new(big.Int).SetString(decimal, 10) // the parser checked the digits
	return Value{Int: n}, OK
}

// words returns about how many 64-bit words n fills.
func words(n number) int64 { return int64(n.bits()/64) * int64(1+len(n.terms)) }

// arithmetic holds the operations that cannot fail.
var arithmetic = map[string]func(a, b number) number{
	"add":  number.add,
	"sub":  number.sub,
	"mul":  number.mul,
	"lt":   func(a, b number) number { return a.less(b).number() },
	"gt":   func(a, b number) number { return b.less(a).number() },
	"eq":   func(a, b number) number { return a.equal(b).number() },
	"leq":  func(a, b number) number { return b.less(a).not().number() },
	"geq":  func(a, b number) number { return a.less(b).not().number() },
	"and":  func(a, b number) number { return min(a.isTrue(), b.isTrue()).number() },
	"or":   func(a, b number) number { return max(a.isTrue(), b.isTrue()).number() },
	"nand": func(a, b number) number { return min(a.isTrue(), b.isTrue()).not().number() },
}

func divide(op string, a, b number) (Value, Kind) {
	if kind := failIf(b.equal(zero), DivideByZero); kind != OK {
		return Value{}, kind
	}
	quotient, remainder := a.divMod(b)
	if op == "div" {
		return numberValue(quotient), OK
	}
	return numberValue(remainder), OK
}

// failIf returns the outcome of a check that fails with kind if cond holds.
func failIf(cond truth, kind Kind) Kind {
	switch cond {
	case yes:
		return kind
	case no:
		return OK
	default:
		return Unspecified
	}
}
