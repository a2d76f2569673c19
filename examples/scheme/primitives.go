package main

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/ptrlang/ptrgc/gc"
)

// A primitive's arguments are rooted while it runs.
type primitive struct {
	name  string
	arity int // -1 takes any number, as a list in x
	call  func(m *machine, x, y, z gc.Value) gc.Value
}

type value = gc.Value

var primitives []primitive // set by init, since some of them refer back to it

func init() {
	primitives = []primitive{
		{"+", -1, arithmetic(0, (*big.Int).Add, func(a, b float64) float64 { return a + b })},
		{"-", -1, arithmetic(0, (*big.Int).Sub, func(a, b float64) float64 { return a - b })},
		{"*", -1, arithmetic(1, (*big.Int).Mul, func(a, b float64) float64 { return a * b })},
		{"/", 2, func(m *machine, x, y, _ value) value { return m.newFloat(m.number(x) / m.number(y)) }},
		{"quotient", 2, func(m *machine, x, y, _ value) value { return fit(big.NewInt(m.integer(x) / m.divisor(y))) }},
		{"remainder", 2, func(m *machine, x, y, _ value) value { return gc.Int(m.integer(x) % m.divisor(y)) }},
		{"=", 2, func(m *machine, x, y, _ value) value {
			return boolean(m.number(x) == m.number(y) && (x == y || !x.IsInt() || !y.IsInt()))
		}},
		{"<", 2, func(m *machine, x, y, _ value) value { return m.less(x, y) }},
		{">", 2, func(m *machine, x, y, _ value) value { return m.less(y, x) }},
		{"eq?", 2, func(_ *machine, x, y, _ value) value { return boolean(x == y) }},
		{"not", 1, func(_ *machine, x, _, _ value) value { return boolean(x == falsehood) }},
		{"null?", 1, func(_ *machine, x, _, _ value) value { return boolean(x == gc.Nil()) }},
		{"pair?", 1, func(m *machine, x, _, _ value) value { return boolean(m.tag(x) == tagPair) }},
		{"cons", 2, func(m *machine, x, y, _ value) value { return m.cons(x, y) }},
		{"car", 1, func(m *machine, x, _, _ value) value { return m.car(x) }},
		{"cdr", 1, func(m *machine, x, _, _ value) value { return m.cdr(x) }},
		{"set-car!", 2, func(m *machine, x, y, _ value) value { m.store(m.want(x, tagPair, "a pair"), 0, y); return unspecified }},
		{"set-cdr!", 2, func(m *machine, x, y, _ value) value { m.store(m.want(x, tagPair, "a pair"), 1, y); return unspecified }},
		{"list", -1, func(_ *machine, x, _, _ value) value { return x }},
		{"make-vector", 2, func(m *machine, x, y, _ value) value { return m.newFilled(tagVector, m.index(x), y) }},
		{"vector-length", 1, func(m *machine, x, _, _ value) value { return gc.Int(len(m.heap.View(m.vector(x)))) }},
		{"vector-ref", 2, func(m *machine, x, y, _ value) value { return m.load(m.vector(x), m.index(y)) }},
		{"vector-set!", 3, func(m *machine, x, y, z value) value { m.store(m.vector(x), m.index(y), z); return unspecified }},
		{"string-length", 1, func(m *machine, x, _, _ value) value { return gc.Int(len(m.text(x))) }},
		{"string-append", 2, func(m *machine, x, y, _ value) value {
			v := m.newBytes(tagString, len(m.text(x))+len(m.text(y)))
			copy(m.text(v)[copy(m.text(v), m.text(x)):], m.text(y)) // read afresh: they may have moved
			return v
		}},
		{"number->string", 1, func(m *machine, x, _, _ value) value { return m.newString(fmt.Sprint(m.integer(x))) }},
		{"string->symbol", 1, func(m *machine, x, _, _ value) value { return m.intern(string(m.text(x))) }},
		{"make-weak-table", 0, func(m *machine, _, _, _ value) value { return m.newTable() }},
		{"table-count", 1, func(m *machine, x, _, _ value) value { live, _ := m.prune(x); return gc.Int(live) }},
		{"table-ref", 3, func(m *machine, x, y, z value) value {
			if entry, _ := m.entry(x, y); entry != gc.Nil() {
				return m.load(entry, 1)
			}
			return z
		}},
		{"table-set!", 3, func(m *machine, x, y, z value) value {
			if entry, bucket := m.entry(x, y); entry != gc.Nil() {
				m.store(entry, 1, z)
			} else {
				m.insert(bucket, y, z)
			}
			return unspecified
		}},
		{"open-resource", 1, func(m *machine, x, _, _ value) value { return m.open(x) }},
		{"open-resources", 0, func(m *machine, _, _, _ value) value { return gc.Int(m.openResources) }},
		{"collect", 0, func(m *machine, _, _, _ value) value { check(m.heap.Collect()); return unspecified }},
		{"display", 1, func(m *machine, x, _, _ value) value { m.print(m.out, x, 0); return unspecified }},
		{"newline", 0, func(m *machine, _, _, _ value) value { fmt.Fprintln(m.out); return unspecified }},
	}
}

// builtIn returns the value that a new symbol starts with.
func builtIn(name string) gc.Value {
	if i := slices.Index(forms, name); i >= 0 {
		return constant(firstForm + i)
	} else if i := slices.IndexFunc(primitives, func(p primitive) bool { return p.name == name }); i >= 0 {
		return constant(firstPrimitive + i)
	} else if name == "else" {
		return truth
	}
	return unbound
}

func (m *machine) callPrimitive(p *primitive, list gc.Value) gc.Value {
	args, n := [3]gc.Value{list}, 0
	for ; n < p.arity && list != gc.Nil(); n, list = n+1, m.cdr(list) {
		args[n] = m.car(list)
	}
	if p.arity >= 0 && (n < p.arity || list != gc.Nil()) {
		failf("%s takes %d arguments", p.name, p.arity)
	}
	return p.call(m, args[0], args[1], args[2])
}

// arithmetic folds a list with an operation. It is exact until it meets a float.
func arithmetic(unit int, exact func(z, x, y *big.Int) *big.Int, inexact func(x, y float64) float64) func(*machine, value, value, value) value {
	return func(m *machine, list, _, _ value) value {
		total := gc.Int(unit)
		if list != gc.Nil() && m.cdr(list) != gc.Nil() {
			total, list = m.car(list), m.cdr(list)
		}
		for ; list != gc.Nil(); list = m.cdr(list) {
			if v := m.car(list); total.IsInt() && v.IsInt() {
				total = fit(exact(&m.x, m.x.SetInt64(total.Int()), m.y.SetInt64(v.Int())))
			} else {
				total = m.newFloat(inexact(m.number(total), m.number(v)))
			}
		}
		return total
	}
}

func fit(n *big.Int) gc.Value {
	if !n.IsInt64() || n.Int64() < gc.MinInt || n.Int64() > gc.MaxInt {
		failf("integer overflow")
	}
	return gc.Int(n.Int64())
}

func (m *machine) less(x, y gc.Value) gc.Value {
	if x.IsInt() && y.IsInt() {
		return boolean(x.Int() < y.Int())
	}
	return boolean(m.number(x) < m.number(y))
}

func (m *machine) number(v gc.Value) float64 {
	f, ok := m.float(v)
	if !ok {
		failf("got %s, want a number", m.describe(v))
	}
	return f
}

func (m *machine) integer(v gc.Value) int64 {
	if !v.IsInt() {
		failf("got %s, want an integer", m.describe(v))
	}
	return v.Int()
}

func (m *machine) divisor(v gc.Value) int64 {
	if m.integer(v) == 0 {
		failf("division by zero")
	}
	return v.Int()
}

func (m *machine) index(v gc.Value) int       { return int(max(min(m.integer(v), math.MaxInt32), -1)) }
func (m *machine) vector(v gc.Value) gc.Value { return m.want(v, tagVector, "a vector") }
func (m *machine) text(v gc.Value) []byte     { return m.heap.Bytes(m.want(v, tagString, "a string")) }
