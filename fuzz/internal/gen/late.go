package gen

import (
	"fmt"
	"slices"

	"pgregory.net/rapid"
)

// Late generates loops that stay regular for long enough to be compiled, and then do
// what the code was not compiled for. They have more variables than a processor has
// registers, and may fail or depend on the base of an object.
func Late() *rapid.Generator[string] {
	return generator(func(p *program) {
		l := &late{program: p, rounds: p.between(15, 40), numbers: []string{"n0", "n1", "n2"}}
		for i := range p.between(0, 9) {
			l.numbers = append(l.numbers, fmt.Sprint("m", i))
		}
		for _, n := range l.numbers {
			p.emitf("%s = %d", n, p.between(-20, 90))
		}
		p.emitf("by = %s\nA = alloc 12 1\nB = alloc 12 2\nC = alloc 12 A\nwalker = add A 0\nnode = alloc 2 0", l.divisor())
		p.emit("record = alloc 2 3\nrecords = alloc 1 record\ngo = 1")
		p.under("while go", func() {
			l.body()
			p.emitf("round = add round 1\ngo = lt round %d", l.rounds)
		})
	})
}

type late struct {
	*program
	rounds  int
	numbers []string
}

func (l *late) number() string { return pick(l.program, l.numbers...) }
func (l *late) array() string  { return pick(l.program, "A", "A", "B") }

func (l *late) divisor() string {
	return pick(l.program, "3", "1", "8", "7", "1000003", "-5", "4611686018427387903", "2305843009213693953", "2305843009213693952", "2147483647", "2147483649")
}

func (l *late) body() {
	for range l.between(1, 5) {
		pick(l.program, l.arithmetic, l.surprise, l.nest, l.access, l.test, l.link, l.choose, l.chain, l.field, l.surprise, l.access, l.walk, l.nest)()
	}
}

func (l *late) arithmetic() {
	x := l.number()
	switch op := pick(l.program, "add", "sub", "mul", "div", "mod"); op {
	case "div", "mod":
		l.emitf("t = add round 1\n%s = %s %s %s", x, op, l.number(), pick(l.program, "by", "t", l.divisor()))
	case "mul":
		l.emitf("%[1]s = mul %[2]s %[3]s\n%[1]s = mod %[1]s 1009", x, l.number(), pick(l.program, "by", "-3", l.number()))
	default:
		l.emitf("%s = %s %s %s", x, op, pick(l.program, x, l.number()), pick(l.program, "1", "by", "0", "-100", x, l.number()))
	}
}

func (l *late) test() {
	x, operands := pick(l.program, "c", l.number()), []string{l.number(), l.number(), "0", "walker", "A", "node"}
	l.emitf("%s = %s %s %s", x, pick(l.program, slices.Concat(comparisons, logic)...), pick(l.program, operands...), pick(l.program, operands...))
	if l.depth < 4 && !l.oneIn(4) {
		l.under("if "+pick(l.program, x, x, x, l.number()), pick(l.program, l.body, l.arithmetic, func() {}))
	}
}

// choose emits an if whose two ways may leave a variable with different signs and sizes.
func (l *late) choose() {
	x := pick(l.program, "c", l.number())
	l.under(fmt.Sprintf("%s = %s\nif %[1]s", x, pick(l.program, "mod round 2", "lt round 9", "lt "+l.number()+" "+l.number())), func() {
		for range l.between(1, 2) {
			y := pick(l.program, x, l.number(), l.number(), l.number())
			l.emitf("%s = %s", y, pick(l.program, "-7", "2147483648", "add "+y+" 1", "sub "+y+" by", "add "+l.number()+" "+l.number(), "sub 0 "+y))
		}
	})
}

// chain feeds each result to the next operation, which may rely on its sign and size.
func (l *late) chain() {
	last := l.number()
	for range l.between(2, 4) {
		op := pick(l.program, "add", "sub", "mul", "div", "mod")
		other := l.divisor()
		if op != "div" && op != "mod" {
			other = pick(l.program, other, last, last, l.number())
		}
		l.emitf("u = %s %s %s", op, last, other)
		last = "u"
	}
	l.emit("fold u")
}

// field uses an object as a record.
func (l *late) field() {
	k := pick(l.program, "0", "1", "1")
	l.emit(pick(l.program, "held = get record "+k, "q = add record "+k+"\nq = set q round", "held = get record "+k+"\nheld = get record 1"))
	if l.oneIn(2) {
		l.emit("record = get records 0")
	}
}

func (l *late) nest() {
	if l.depth >= 3 {
		l.access()
		return
	}
	count := l.fresh("i")
	l.under(fmt.Sprintf("%s = %d\nwhile %[1]s", count, l.between(0, 4)), func() {
		l.body()
		l.emitf("%[1]s = sub %[1]s 1", count)
	})
}

func (l *late) access() {
	l.emitf("k = mod %s 12", l.number())
	switch l.between(0, 3) {
	case 0:
		l.emitf("%s = get %s k", l.number(), l.array())
	case 1:
		l.emitf("q = add %s k\n%s = set q %s", l.array(), pick(l.program, "q", "r"), l.number())
	case 2:
		l.emitf("q = add k C\nq = set q %s", pick(l.program, "node", "walker", "round", l.number()))
	default:
		l.emitf("held = get C k\nheld = add held %s", pick(l.program, "0", "0", "1", l.number(), "B"))
	}
}

// walk moves an address along its object, and starts again once it is a number.
func (l *late) walk() {
	l.emitf("%s\nt = sub walker A\nt = geq t 12", pick(l.program, "walker = set walker "+l.number(), l.number()+" = get walker 0\nwalker = add walker 1"))
	l.under("if t", func() { l.emit("walker = add A 0") })
}

func (l *late) link() {
	l.emitf("t = mod round 11\nfresh = alloc %s %s", pick(l.program, "2", "1", "8", "9", "t", "0"), pick(l.program, "round", "B", "0"))
	l.emitf("q = set node fresh\nnode = alloc 2 %s", pick(l.program, "node", "fresh", "0"))
}

// surprise does something new in one late round.
func (l *late) surprise() {
	if l.depth >= 4 {
		return
	}
	l.under(fmt.Sprintf("t = eq round %d\nif t", l.rounds-l.between(1, 6)), func() {
		l.emit(pick(l.program,
			l.number()+" = 4611686018427387903", l.number()+" = -4611686018427387904", l.number()+" = 18446744073709551616",
			l.number()+" = "+l.nearEdge().String(), l.number()+" = -9",
			"t = "+pick(l.program, "add B 1", "add B 11", "alloc 1 0", "alloc 0 0", "1", "18446744073709551616")+"\nt = set records t",
			l.number()+" = add B 3", l.number()+" = alloc 0 0", "by = "+pick(l.program, "0", "-1", l.divisor()),
			l.fresh("new")+" = add "+l.fresh("unset")+" round", "if "+l.fresh("unset"),
			"A = alloc "+pick(l.program, "12", "11", "64", "0", "-1")+" 5\nwalker = add A 0", "A = add B 0\nwalker = add A 0", "B = add B 1",
			"B = "+pick(l.program, "7", "18446744073709551616"), "node = add 0 0", "t = get A "+pick(l.program, "-1", "12", "B", "4294967296"),
		))
	})
}
