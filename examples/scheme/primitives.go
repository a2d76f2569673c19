package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/ptrlang/ptrgc/gc"
)

// A primitive is a procedure that is written in Go. It never calls a Scheme procedure: those
// that do, such as map, are in the prelude.
type primitive struct {
	name        string
	least, most int // arguments
	call        primitiveFunc
}

// A primitiveFunc's arguments are rooted while it runs.
type primitiveFunc func(m *machine, args []gc.Value) gc.Value

// many is the most, where there is no most.
const many = math.MaxInt

func allPrimitives() []primitive {
	return slices.Concat(
		typePrimitives, checkPrimitives, pairPrimitives, controlPrimitives, numberPrimitives,
		vectorPrimitives, textPrimitives, outputPrimitives, tablePrimitives, resourcePrimitives,
	)
}

func unaryOp(f func(m *machine, x gc.Value) gc.Value) primitiveFunc {
	return func(m *machine, args []gc.Value) gc.Value { return f(m, args[0]) }
}

func binaryOp(f func(m *machine, x, y gc.Value) gc.Value) primitiveFunc {
	return func(m *machine, args []gc.Value) gc.Value { return f(m, args[0], args[1]) }
}

func predicate(f func(m *machine, x gc.Value) bool) primitiveFunc {
	return func(m *machine, args []gc.Value) gc.Value { return boolean(f(m, args[0])) }
}

func hasTag(tag uint8) primitiveFunc {
	return func(m *machine, args []gc.Value) gc.Value { return boolean(m.tag(args[0]) == tag) }
}

func is(v gc.Value) primitiveFunc {
	return func(_ *machine, args []gc.Value) gc.Value { return boolean(args[0] == v) }
}

// optional returns argument i, or otherwise if there are not that many.
func optional(args []gc.Value, i int, otherwise gc.Value) gc.Value {
	if i < len(args) {
		return args[i]
	}
	return otherwise
}

var typePrimitives = []primitive{
	{"not", 1, 1, is(falsehood)},
	{"null?", 1, 1, is(emptyList)},
	{"pair?", 1, 1, hasTag(tagPair)},
	{"vector?", 1, 1, hasTag(tagVector)},
	{"string?", 1, 1, hasTag(tagString)},
	{"symbol?", 1, 1, hasTag(tagSymbol)},
	{"char?", 1, 1, predicate(func(_ *machine, v gc.Value) bool {
		_, ok := immediateOf(kindCharacter, v)
		return ok
	})},
	{"procedure?", 1, 1, predicate(func(m *machine, v gc.Value) bool {
		_, isPrimitive := immediateOf(kindPrimitive, v)
		return isPrimitive || m.tag(v) == tagClosure
	})},
	{"eq?", 2, 2, func(_ *machine, args []gc.Value) gc.Value {
		return boolean(args[0] == args[1])
	}},
	{"equal?", 2, 2, func(m *machine, args []gc.Value) gc.Value {
		return boolean(m.equal(args[0], args[1]))
	}},
}

// checkPrimitives check the arguments of the prelude's procedures. Being primitives, they need
// no frame, and so cost the script no memory. Each returns the value that it has checked.
var checkPrimitives = []primitive{
	{"%want-number", 1, 1, unaryOp((*machine).wantNumber)},
	{"%want-symbol", 1, 1, unaryOp(func(m *machine, v gc.Value) gc.Value {
		return m.want(v, tagSymbol, "a symbol")
	})},
	{"%want-count", 1, 1, unaryOp(func(m *machine, v gc.Value) gc.Value {
		m.count(v)
		return v
	})},

	// This takes what is left of a procedure's arguments, and checks the first.
	{"%want-last", 1, 1, unaryOp(func(m *machine, arguments gc.Value) gc.Value {
		if m.cdr(arguments) != emptyList {
			failf("too many arguments: got %d more than the most", m.wantList(arguments)-1)
		}
		return m.car(arguments)
	})},
}

// isNamedInErrors reports whether an error in p should start with p's name.
func (p *primitive) isNamedInErrors() bool {
	return p.name != "error" && !strings.HasPrefix(p.name, "%want-")
}

var pairPrimitives = []primitive{
	{"cons", 2, 2, binaryOp((*machine).cons)},
	{"car", 1, 1, unaryOp((*machine).car)},
	{"cdr", 1, 1, unaryOp((*machine).cdr)},
	{"set-car!", 2, 2, setPairCell(0)},
	{"set-cdr!", 2, 2, setPairCell(1)},
	{"list", 0, many, func(m *machine, args []gc.Value) gc.Value {
		return m.newList(args)
	}},
	{"list?", 1, 1, predicate(func(m *machine, v gc.Value) bool {
		_, ok := m.listLength(v)
		return ok
	})},
	{"length", 1, 1, func(m *machine, args []gc.Value) gc.Value {
		return gc.Int(m.wantList(args[0]))
	}},
}

func setPairCell(k int) primitiveFunc {
	return func(m *machine, args []gc.Value) gc.Value {
		m.store(m.want(args[0], tagPair, "a pair"), k, args[1])
		return unspecified
	}
}

var controlPrimitives = []primitive{
	// The prelude makes call/cc of these two. A primitive has no frame, so the first gives the
	// continuation of the procedure that calls it, and the second changes where that returns to.
	{"%frames", 0, 0, func(m *machine, _ []gc.Value) gc.Value {
		return m.frames
	}},
	{"%set-frames!", 1, 1, func(m *machine, args []gc.Value) gc.Value {
		m.frames = args[0]
		return unspecified
	}},

	{"error", 1, many, (*machine).raise},
	{"exit", 0, 1, (*machine).exit},
	{"current-second", 0, 0, func(m *machine, _ []gc.Value) gc.Value {
		return m.newFloat(float64(time.Now().UnixMicro()) / 1e6)
	}},
	{"current-jiffy", 0, 0, func(_ *machine, _ []gc.Value) gc.Value {
		return gc.Int(time.Since(startTime).Microseconds())
	}},
}

var startTime = time.Now()

// raise stops the script with a message of its own.
func (m *machine) raise(args []gc.Value) gc.Value {
	const mostWords = 20
	var words []string
	for _, v := range args[:min(len(args), mostWords)] {
		if m.tag(v) == tagString {
			words = append(words, m.text(v))
		} else {
			words = append(words, m.describe(v))
		}
	}
	failf("%s", strings.Join(words, " "))
	return unspecified
}

// An exitStatus is the error of a script that has called exit.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprint("exit status ", int(s)) }

func (m *machine) exit(args []gc.Value) gc.Value {
	switch status := optional(args, 0, truth); {
	case status == truth:
		check(exitStatus(0))
	case status == falsehood:
		check(exitStatus(1))
	case status.IsInt() && 0 <= status.Int() && status.Int() <= math.MaxUint8:
		check(exitStatus(status.Int()))
	default:
		m.failType(status, "a boolean, or an integer from 0 to 255")
	}
	return unspecified
}
