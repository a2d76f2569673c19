package gen

import (
	"slices"

	"pgregory.net/rapid"
)

// Wild generates short programs of random statements over five variables.
// They always stop, often with an error.
func Wild() *rapid.Generator[string] {
	return generator(func(p *program) {
		p.emitf("a = %d\nb = %d\nc = %d", p.between(0, 4), p.between(-1, 3), p.between(1, 3))
		p.emit("d = alloc a b\ne = alloc c d")
		p.soup(p.between(1, 10))
	})
}

var operations = slices.Concat([]string{"alloc", "get", "set"}, numeric)

// soup emits n random statements, some of which have bodies.
func (p *program) soup(n int) {
	name := func() string { return pick(p, "a", "d", "b", "e", "c") }
	body := func() { p.soup(p.between(0, 3)) }
	for range n {
		switch {
		case p.depth < 2 && p.oneIn(10):
			p.under("if "+name(), body)
		case p.depth < 2 && p.oneIn(12):
			i := p.fresh("i")
			p.emitf("%s = %d", i, p.between(1, 3))
			p.under("while "+i, func() {
				body()
				p.emitf("%[1]s = sub %[1]s 1", i)
			})
		case p.oneIn(8):
			p.emitf("%s = %v", name(), p.nearEdge())
		default:
			p.emitf("%s = %s %s %s", name(), pick(p, operations...), name(), name())
		}
	}
}
