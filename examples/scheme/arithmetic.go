package main

import (
	"cmp"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/ptrlang/ptrgc/gc"
)

// Arithmetic is exact until it meets a float. Each operation tries small integers first,
// since those need no big.Int.

var numberPrimitives = []primitive{
	{"+", 0, many, fold(0, (*machine).add)},
	{"-", 1, many, fold(0, (*machine).subtract)},
	{"*", 0, many, fold(1, (*machine).multiply)},
	{"/", 1, many, fold(1, (*machine).divide)},
	{"quotient", 2, 2, binaryOp((*machine).quotient)},
	{"remainder", 2, 2, binaryOp((*machine).remainder)},
	{"modulo", 2, 2, binaryOp((*machine).modulo)},

	{"=", 1, many, comparison(equalTo)},
	{"<", 1, many, comparison(lessThan)},
	{">", 1, many, comparison(greaterThan)},
	{"<=", 1, many, comparison(lessThan | equalTo)},
	{">=", 1, many, comparison(greaterThan | equalTo)},

	{"number?", 1, 1, predicate((*machine).isNumber)},
	{"integer?", 1, 1, predicate((*machine).isInteger)},
	{"exact-integer?", 1, 1, predicate((*machine).isExact)},
	{"exact?", 1, 1, predicate(func(m *machine, v gc.Value) bool {
		return m.isExact(m.wantNumber(v))
	})},
	{"exact", 1, 1, unaryOp((*machine).exact)},
	{"inexact", 1, 1, unaryOp(func(m *machine, v gc.Value) gc.Value {
		return m.newFloat(m.float(v))
	})},

	{"floor", 1, 1, rounding(math.Floor)},
	{"ceiling", 1, 1, rounding(math.Ceil)},
	{"truncate", 1, 1, rounding(math.Trunc)},
	{"round", 1, 1, rounding(math.RoundToEven)},

	{"sqrt", 1, 1, unaryOp((*machine).sqrt)},
	{"exp", 1, 1, floatFunction(math.Exp)},
	{"sin", 1, 1, floatFunction(math.Sin)},
	{"cos", 1, 1, floatFunction(math.Cos)},
	{"tan", 1, 1, floatFunction(math.Tan)},
	{"asin", 1, 1, floatFunction(math.Asin)},
	{"acos", 1, 1, floatFunction(math.Acos)},
	{"%log", 1, 1, floatFunction(math.Log)},
	{"%atan", 2, 2, floatFunction2(math.Atan2)},
	{"%expt", 2, 2, floatFunction2(math.Pow)},
	{"random", 1, 1, unaryOp((*machine).random)},
}

// fold applies op from left to right. A lone operand follows the unit, so (- x) is (- 0 x).
func fold(unit int, op func(m *machine, x, y gc.Value) gc.Value) primitiveFunc {
	return func(m *machine, args []gc.Value) gc.Value {
		total := gc.Int(unit)
		if len(args) > 1 {
			total, args = args[0], args[1:]
		}
		for _, v := range args {
			total = op(m, total, v) // total needs no root: op reads it before it allocates
		}
		return total
	}
}

func (m *machine) add(x, y gc.Value) gc.Value {
	switch {
	case x.IsInt() && y.IsInt():
		return m.newInteger(x.Int() + y.Int())
	case m.isExact(x) && m.isExact(y):
		return m.newBigInt(new(big.Int).Add(m.bigInt(x), m.bigInt(y)))
	}
	return m.newFloat(m.float(x) + m.float(y))
}

func (m *machine) subtract(x, y gc.Value) gc.Value {
	switch {
	case x.IsInt() && y.IsInt():
		return m.newInteger(x.Int() - y.Int())
	case m.isExact(x) && m.isExact(y):
		return m.newBigInt(new(big.Int).Sub(m.bigInt(x), m.bigInt(y)))
	}
	return m.newFloat(m.float(x) - m.float(y))
}

func (m *machine) multiply(x, y gc.Value) gc.Value {
	switch {
	case x.IsInt() && y.IsInt() && math.Abs(m.float(x)*m.float(y)) < 1<<62: // so int64 holds it
		return m.newInteger(x.Int() * y.Int())
	case m.isExact(x) && m.isExact(y):
		return m.newBigInt(new(big.Int).Mul(m.bigInt(x), m.bigInt(y)))
	case m.needsBigFloats(x, y):
		return m.newRounded(new(big.Float).Mul(m.bigFloat(x), m.bigFloat(y)))
	}
	return m.newFloat(m.float(x) * m.float(y))
}

func (m *machine) divide(x, y gc.Value) gc.Value {
	switch {
	case m.isExact(x) && m.isExact(y):
		return m.newNumber(ratio(m.bigInt(x), m.divisor(y), nowhere))
	case m.needsBigFloats(x, y):
		return m.newRounded(new(big.Float).Quo(m.bigFloat(x), m.bigFloat(y)))
	}
	return m.newFloat(m.float(x) / m.float(y))
}

// needsBigFloats reports whether one operand is too large for a float, and the other is
// finite. Their product or quotient may fit in a float all the same.
func (m *machine) needsBigFloats(x, y gc.Value) bool {
	return m.overflows(x) && isFinite(m.float(y)) || m.overflows(y) && isFinite(m.float(x))
}

// overflows reports whether v is an exact integer that is too large for a float.
func (m *machine) overflows(v gc.Value) bool {
	return m.tag(v) == tagBigInt && !isFinite(m.float(v))
}

func isFinite(f float64) bool { return math.Abs(f) <= math.MaxFloat64 }

func (m *machine) newRounded(x *big.Float) gc.Value {
	f, _ := x.Float64()
	return m.newFloat(f)
}

func (m *machine) divisor(v gc.Value) *big.Int {
	n := m.bigInt(v)
	if n.Sign() == 0 {
		failf("division by zero")
	}
	return n
}

func (m *machine) quotient(x, y gc.Value) gc.Value {
	if x.IsInt() && y.IsInt() && y.Int() != 0 {
		return m.newInteger(x.Int() / y.Int())
	}
	return m.resultOf(x, y, new(big.Int).Quo(m.bigInt(x), m.divisor(y)))
}

// remainder has the sign of x.
func (m *machine) remainder(x, y gc.Value) gc.Value {
	if x.IsInt() && y.IsInt() && y.Int() != 0 {
		return gc.Int(x.Int() % y.Int())
	}
	return m.resultOf(x, y, new(big.Int).Rem(m.bigInt(x), m.divisor(y)))
}

// modulo has the sign of y.
func (m *machine) modulo(x, y gc.Value) gc.Value {
	r := m.remainder(x, y)
	if m.float(r) != 0 && (m.float(r) < 0) != (m.float(y) < 0) {
		return m.add(r, y)
	}
	return r
}

// resultOf returns n, as a float if either operand is one.
func (m *machine) resultOf(x, y gc.Value, n *big.Int) gc.Value {
	if m.isExact(x) && m.isExact(y) {
		return m.newBigInt(n)
	}
	f, _ := n.Float64()
	return m.newFloat(f)
}

// An order is a set of the ways in which one number can stand to another.
type order uint8

const (
	lessThan order = 1 << iota
	equalTo
	greaterThan

	unordered order = 0 // one of them is NaN
)

// orderOf takes -1, 0 or 1.
func orderOf(sign int) order { return lessThan << (sign + 1) }

// compare never rounds, so different numbers are never equal.
func (m *machine) compare(x, y gc.Value) order {
	if x.IsInt() && y.IsInt() {
		return orderOf(cmp.Compare(x.Int(), y.Int()))
	}
	a, b := m.float(x), m.float(y)
	switch {
	case math.IsNaN(a) || math.IsNaN(b):
		return unordered
	case a == b && math.Abs(a) >= 1<<53: // they may have been rounded to one float
		return orderOf(m.bigFloat(x).Cmp(m.bigFloat(y)))
	}
	return orderOf(cmp.Compare(a, b))
}

func comparison(want order) primitiveFunc {
	return func(m *machine, args []gc.Value) gc.Value {
		if len(args) == 1 {
			m.wantNumber(args[0])
		}
		holds := true
		for i := 1; i < len(args); i++ {
			if m.compare(args[i-1], args[i])&want == 0 {
				holds = false // but go on, in case a later one is not a number
			}
		}
		return boolean(holds)
	}
}

func (m *machine) exact(v gc.Value) gc.Value { return m.newBigInt(m.bigInt(v)) }

func floatFunction(f func(float64) float64) primitiveFunc {
	return floatFunction2(func(x, _ float64) float64 { return f(x) })
}

// floatFunction2 refuses arguments outside the domain of f, for which Go's math gives NaN.
func floatFunction2(f func(x, y float64) float64) primitiveFunc {
	return func(m *machine, args []gc.Value) gc.Value {
		var operands [2]float64
		for i, v := range args {
			if m.overflows(v) {
				m.failType(v, "a number that fits in a float")
			}
			operands[i] = m.float(v)
		}
		x, y := operands[0], operands[1]
		result := f(x, y)
		if math.IsNaN(result) && !math.IsNaN(x) && !math.IsNaN(y) {
			m.failType(args[0], "a number for which the result is real")
		}
		return m.newFloat(result)
	}
}

func rounding(round func(float64) float64) primitiveFunc {
	return unaryOp(func(m *machine, v gc.Value) gc.Value {
		if m.isExact(v) {
			return v
		}
		return m.newFloat(round(m.float(v)))
	})
}

// sqrt is exact for an exact square.
func (m *machine) sqrt(v gc.Value) gc.Value {
	if m.float(v) < 0 {
		m.failType(v, "a number that is 0 or more")
	}
	if !m.isExact(v) {
		return m.newFloat(math.Sqrt(m.float(v)))
	}
	n := m.bigInt(v)
	root := new(big.Int).Sqrt(n)
	switch {
	case new(big.Int).Mul(root, root).Cmp(n) == 0:
		return m.newBigInt(root)
	case m.overflows(v): // though its root may not
		f, _ := root.Float64()
		if !isFinite(f) {
			m.failType(v, "a number whose root fits in a float")
		}
		return m.newFloat(f)
	}
	return m.newFloat(math.Sqrt(m.float(v)))
}

// random returns a number from 0 up to limit, which is exact if limit is.
func (m *machine) random(limit gc.Value) gc.Value {
	if limit.IsInt() && limit.Int() > 0 {
		return gc.Int(rand.Int64N(limit.Int()))
	}
	f, ok := m.floatOf(limit)
	if !ok || f <= 0 || !isFinite(f) {
		m.failType(limit, "a float or an integer of 63 bits, above 0")
	}
	return m.newFloat(rand.Float64() * f)
}
