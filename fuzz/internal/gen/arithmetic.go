package gen

import (
	"math/big"

	"pgregory.net/rapid"
)

// Arithmetic generates loops that apply every numeric operation to constants
// and changing values at the edges of machine words, and fold each result into
// a checksum. Every statement in the loop runs at least four times. The
// programs use no memory and finish without error.
func Arithmetic() *rapid.Generator[string] {
	return generator(func(p *program) {
		a := &arithmetic{program: p}
		rounds := p.between(6, 10)
		// One variable always passes the point where a tagged word overflows.
		wordEdge := big.NewInt(pick[int64](p, 1<<62, -1<<62))
		moves := []string{a.drifter(wordEdge, p.between(1, rounds-2))}
		for range p.between(1, 4) {
			moves = append(moves, a.drifter(p.edge(), p.between(1, rounds-2)))
		}
		p.emitf("rounds = %d", rounds)
		p.under("while rounds", func() {
			for _, op := range rapid.Permutation(numeric).Draw(p.t, "operations") {
				a.apply(op)
			}
			for range p.between(0, 10) {
				a.apply(pick(p, "mul", "add", "sub", "div", "mod"))
			}
			for _, move := range moves {
				p.emit(move)
			}
			p.emit("rounds = sub rounds 1")
		})
	})
}

type arithmetic struct {
	*program
	drifters []string // variables that change each round, and are 0 in one at most
	results  []string // variables computed earlier in the round
}

// drifter starts a variable that arrives at edge after the given number of
// rounds, and returns the statement that moves it.
func (a *arithmetic) drifter(edge *big.Int, rounds int) (move string) {
	x, start := a.fresh("x"), new(big.Int).Set(edge)
	a.drifters = append(a.drifters, x)
	switch {
	case start.BitLen() < 30 || !a.oneIn(3):
		step := big.NewInt(pick[int64](a.program, 1, -1, 2, -3))
		start = plus(start, -rounds*int(step.Int64()))
		move = pick(a.program, "add "+x+" "+step.String(), "sub "+x+" "+new(big.Int).Neg(step).String())
	case a.oneIn(2):
		start.Rsh(start, uint(rounds))
		move = "mul " + x + pick(a.program, " 2", " -2")
	default:
		start.Lsh(start, uint(rounds))
		move = "div " + x + pick(a.program, " 2", " -2")
	}
	a.emitf("%s = %v", x, start)
	return x + " = " + move
}

// apply emits one use of op.
func (a *arithmetic) apply(op string) {
	r, x, y := a.fresh("r"), a.source(), a.source()
	if a.oneIn(4) && len(a.results) > 0 {
		x = pick(a.program, a.results...)
	}
	if a.oneIn(5) {
		a.emitf("%s = add %s 0", r, x)
		x = r
	}
	use := func() { a.emitf("%[1]s = %[2]s %[3]s %[4]s\nfold %[1]s", r, op, x, y) }
	switch {
	case op != "div" && op != "mod":
		use()
	case y == "0":
		y = "-1"
		use()
	default:
		a.under("if "+a.operand(y), use)
	}
	a.results = append(a.results, r)
}

// source draws a changing variable or a literal.
func (a *arithmetic) source() string {
	switch a.between(0, 5) {
	case 0, 1, 2:
		return pick(a.program, a.drifters...)
	case 3:
		return pick(a.program, "-1", "1", "2", "0", "-2", "3", "8", "10")
	default:
		return a.nearEdge().String()
	}
}
