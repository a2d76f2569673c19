package gen

import (
	"fmt"
	"strconv"
	"strings"

	"pgregory.net/rapid"
)

// Loops generates programs for an optimising interpreter: nested loops and
// conditionals rich in the sequences that get fused, with aliased operands,
// constants assigned late, variables that change kind, and errors that strike
// after several rounds. Most finish, but any may fail or run forever, so they
// need a step budget.
func Loops() *rapid.Generator[string] {
	return generator(func(p *program) {
		l := &loops{program: p, fuel: p.between(4, 24)}
		l.prologue()
		l.loop(p.between(5, 10), func() {
			l.emit("round = add round 1\nt = mod round 8\nshifty = get kinds t")
			pieces := []func(){l.block, l.block, l.lateConstant}
			if p.oneIn(3) {
				pieces = append(pieces, l.shifty)
			}
			if p.oneIn(4) {
				pieces = append(pieces, l.lateError)
			}
			for _, piece := range rapid.Permutation(pieces).Draw(p.t, "order") {
				piece()
			}
		})
	})
}

// loops draws a program whose variables have roles, so that most statements
// succeed:
//
//	a b c d  numbers
//	p q      addresses of objects of four numbers or more
//	shifty   a value whose kind depends on the round
//	w        anything computed from shifty or an address
//	late     0 until the one statement that assigns it a constant has run
//	round    rounds of the outermost loop begun
//	t        a number needed for a line or two
type loops struct {
	*program
	fuel     int      // pieces of code still to draw
	counters []string // numbers that the enclosing loops change
}

// maxLoopsDepth leaves room for a piece's own header within the strict layout.
const maxLoopsDepth = 4

func (l *loops) prologue() {
	for _, name := range []string{"a", "b", "c", "d"} {
		if !l.oneIn(6) {
			l.emitf("%s = %s", name, l.literal())
		}
	}
	l.emit("p = alloc 4 a\nq = alloc 6 b\nend = add p 4\ninside = add q 1\nkinds = alloc 8 3")
	// Sometimes the kind first changes after statements have had time to settle.
	first := pick(l.program, 0, 5)
	l.emitf("w = add kinds %d", first)
	for range 8 - first {
		l.emit("w = set w " + pick(l.program, "p", "end", "1", "18446744073709551616", "inside", "0", "-4611686018427387905"))
	}
}

func (l *loops) small() string { return strconv.Itoa(pick(l.program, 1, 2, 0, -1, 3, 4, 7, -5)) }

func (l *loops) literal() string {
	if l.oneIn(5) {
		return l.nearEdge().String()
	}
	return l.small()
}

func (l *loops) target() string  { return pick(l.program, "a", "b", "c", "d") }
func (l *loops) address() string { return pick(l.program, "p", "q") }

// number draws an operand that is a number, but for a rare slip.
func (l *loops) number() string {
	switch {
	case l.oneIn(100):
		return pick(l.program, "shifty", "w", "p", "unset")
	case l.oneIn(4):
		return l.literal()
	case l.oneIn(3):
		return pick(l.program, append([]string{"late", "round"}, l.counters...)...)
	}
	return l.target()
}

// block emits a few pieces of code, or none once the fuel is spent.
func (l *loops) block() {
	for n := l.between(1, 5); n > 0 && l.fuel > 0; n-- {
		l.fuel--
		if l.depth < maxLoopsDepth-1 && l.oneIn(6) {
			l.loop(l.between(1, 5), l.block)
		} else {
			l.piece()
		}
	}
}

// branch emits a conditional on name or, rarely, a loop that may never end.
func (l *loops) branch(name string) {
	header := "if "
	if l.oneIn(40) {
		header = "while "
	}
	l.under(header+name, func() {
		switch {
		case l.oneIn(10):
		case l.depth < maxLoopsDepth && l.fuel > 0:
			l.block()
		default:
			l.emitf("%[1]s = add %[1]s 1", l.target())
		}
	})
}

// loop emits a loop of n rounds in one of the usual forms.
func (l *loops) loop(n int, body func()) {
	start, next, counts := l.loopForm(n)
	id := l.fresh("")
	outer := l.counters
	if counts {
		l.counters = append(l.counters, "i"+id)
	}
	l.under(strings.ReplaceAll(start, "@", id), func() {
		body()
		l.emit(strings.ReplaceAll(next, "@", id))
	})
	l.counters = outer
}

// loopForm draws the code up to a loop's header and the code that ends its
// body. Their variables end in @, and counts tells whether i@ is a number.
func (l *loops) loopForm(n int) (start, next string, counts bool) {
	switch pick(l.program, "up", "down", "up", "logic", "mod", "array", "list") {
	case "up":
		from := l.nearEdge()
		if !l.oneIn(3) {
			from.SetInt64(int64(n))
		}
		test := pick(l.program,
			fmt.Sprint("lt i@ ", from), fmt.Sprint("gt ", from, " i@"), fmt.Sprint("sub i@ ", from),
			fmt.Sprint("leq i@ ", plus(from, -1)), fmt.Sprint("geq ", plus(from, -1), " i@"))
		return fmt.Sprintf("i@ = %v\ngo@ = %s\nwhile go@", plus(from, -n), test),
			"i@ = " + pick(l.program, "add i@ 1", "add 1 i@", "sub i@ -1") + "\ngo@ = " + test, true
	case "down":
		return fmt.Sprintf("i@ = %d\nwhile i@", n), "i@ = " + pick(l.program, "sub i@ 1", "add i@ -1"), true
	case "logic":
		return fmt.Sprintf("i@ = %d\ngo@ = 1\nwhile go@", n),
			"i@ = sub i@ 1\ngo@ = " + pick(l.program, "and i@ go@", "or 0 i@", "and p i@", "gt i@ 0", "eq i@ 0\ngo@ = nand go@ go@"), true
	case "mod":
		return "i@ = 1\nwhile i@", fmt.Sprintf("i@ = add i@ 1\ni@ = mod i@ %d", n+1), true
	case "array":
		return fmt.Sprintf("i@ = alloc %[1]d 0\nend@ = add i@ %[1]d\ngo@ = 1\nwhile go@", n),
			"i@ = " + pick(l.program, "add i@ 1", "set i@ a") + "\ngo@ = " + pick(l.program, "lt i@ end@", "gt end@ i@", "sub end@ i@"), false
	default:
		return strings.Repeat("i@ = alloc 1 i@\n", n) + "while i@", "i@ = get i@ 0", false
	}
}

// lateConstant emits the one assignment to late, after a read of it.
func (l *loops) lateConstant() {
	l.emitf("%[1]s = add %[1]s late", l.target())
	if l.oneIn(3) {
		l.emit("late = " + l.literal())
		return
	}
	l.emitf("t = eq round %d\nif t\n late = %s", l.between(2, 6), l.literal())
}

// lateError emits code that fails in a later round, if the loop gets that far.
func (l *loops) lateError() {
	l.emitf("fuse = sub %d round", l.between(4, 7))
	x := l.target()
	switch pick(l.program, "divide", "bounds", "type", "size", "memory") {
	case "divide":
		l.emitf("%s = %s %s fuse", x, pick(l.program, "div", "mod"), l.number())
	case "bounds":
		l.emitf("%s = get %s", x, pick(l.program, "kinds fuse\n"+x+" = and "+x+" 1", "q round"))
	case "type":
		l.emit("w = add q round\nw = " + pick(l.program, "set w "+x, "get w 0"))
		return
	case "size":
		l.emit("w = alloc fuse " + x)
		return
	default:
		l.emit("t = lt fuse 1\nt = mul t 4294967297\nw = alloc t w")
		return
	}
	l.branch(x)
}
