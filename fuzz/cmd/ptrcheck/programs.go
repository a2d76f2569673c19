package main

import (
	_ "embed"
	"iter"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"

	"github.com/ptrlang/ptrgc/fuzz/internal/model"
)

// maxStatements is the length of the longest program that is tried, and so of any reported.
const maxStatements = 25

// fixedPrograms has what random programs seldom come upon, with a blank line after each:
// syntax errors, an alloc that can never fit, each operation where it is most often wrong,
// thousands of allocations, a loop bound kept over a collection, the deepest nesting, and
// a long list.
//
//go:embed fixed.txt
var fixedPrograms string

// programs yields n random programs, and then the fixed ones. All are fair.
func programs(seed int64, n int) iter.Seq[program] {
	return func(yield func(program) bool) {
		g := generator{rand.New(rand.NewPCG(uint64(seed), 0))}
		for range n {
			if !yield(g.program()) {
				return
			}
		}
		for src := range strings.SplitSeq(strings.TrimSpace(fixedPrograms), "\n\n") {
			if !yield(strings.Split(src, "\n")) {
				return
			}
		}
	}
}

// Pieces are the templates that programs are made of. A capital letter stands for a word that
// is drawn from its choices, the same wherever the letter occurs in one piece.
var (
	choices = map[string][]string{
		"P": {"p", "q", "r"}, "Q": {"p", "q", "r"}, // variables that mostly hold addresses
		"A": {"a", "b"}, "B": {"a", "b", "one", "two", "zero"}, // and those that hold numbers
		"V": {"p", "q", "r", "p", "q", "r", "a", "one", "zero"},
		"K": {"zero", "one", "two", "a", "b"},
		"N": {"one", "two", "two", "a", "b"},
		"I": {"i", "j"},
		"S": {"-2", "-1", "3", "3", "4", "5", "7"},
		"L": {"3", "9", "17", "40", "130", "300"},
		"R": {"2", "3", "6", "20"},
		"C": {"0", "-5", "010", "2147483648", "9007199254740993", "-18446744073709551617"},
		"O": slices.Concat([]string{"add", "sub", "mul", "div", "mod", "eq"}, orderings, logic),
	}

	// heapPieces make, link, drop and read objects.
	heapPieces = []string{
		"P = alloc N V",
		"P = alloc N V",
		"P = alloc N Q",
		"A = S\nP = alloc A V",
		"A = S",
		"t = set P V",
		"Q = set P V",
		"t = set P Q\nt = 0",
		"t = add P K\nt = set t V",
		"t = set P Q\nt = set Q P",
		"t = alloc N V\nt = set P t",
		"P = add P K",
		"P = add K Q",
		"t = add Q K\nP = alloc N t\nQ = 0\nt = 0",
		"P = alloc N V\nQ = alloc N P\nt = set P Q\nt = 0",
		"P = get Q K",
		"A = get P K",
		"A = sub P zero",
		"P = 0",
		"P = 0",
		"I = R\nwhile I\n P = alloc N V\n I = sub I one",
		"I = R\nwhile I\n t = alloc N I\n Q = set P t\n I = sub I one",
	}

	// numberPieces compute and branch.
	numberPieces = []string{
		"A = C",
		"A = C\nx = O A B",
		"A = S",
		"A = O A B",
		"x = O B A",
		"y = O A A",
		"z = O P V",
		"if V\n A = O A B",
		"if B\n u = add v one",
		"P = alloc N A\nA = get P zero",
		"I = R\nwhile I\n A = O A I\n I = sub I one",
	}

	// weighing makes the run's peak, so the fewest cells that it needs show just what an
	// implementation takes to be reachable then. Given no more than those, it must collect.
	weighing = "n = L\nw = alloc n V"

	// readingPieces show what a collection has done to the objects and the addresses.
	readingPieces = []string{
		"x = get P K",
		"y = get P K",
		"P = get Q K",
		"t = get P K\nz = get t zero",
		"t = set P n\nu = get Q K",
		"e = eq P Q",
		"d = sub P Q",
		"c = sub P A",
		"t = get P K\nf = eq t Q",
		"t = get w one\ng = get t zero",
		"t = get w one\nt = set t n\nh = get P zero",
	}

	// riskyPieces often fail.
	riskyPieces = []string{
		"x = get V K",
		"A = S\nx = get P A",
		"x = get P Q",
		"x = set V one",
		"x = alloc P one",
		"t = add P N\nx = set t one",
		"t = sub P K\nx = get t zero",
		"t = add P Q\nx = get t zero",
		"x = div A zero",
		"x = mod A zero",
	}
)

var placeholder = regexp.MustCompile(`[A-Z]`)

// A generator draws programs. It grows each a piece at a time, and asks the model whether
// the piece may stay.
type generator struct{ *rand.Rand }

func (g generator) program() program {
	p := program{"one = 1", "two = 2"}
	switch g.IntN(6) {
	case 0:
		return g.grow(p, numberPieces, maxStatements, 0)
	case 1:
		p = g.grow(p, slices.Concat(heapPieces, numberPieces), maxStatements-3, 0)
		risky := slices.Insert(slices.Clone(p), len(p)-g.IntN(2), g.fill(riskyPieces)...)
		risky = append(risky, "after = 1")
		if r, fair := risky.vet(); fair && r.Kind != model.Syntax {
			return risky
		}
		return p
	}
	p = g.grow(p, heapPieces, 6+g.IntN(13), 0)
	p = append(p, g.fill([]string{weighing})...)
	if _, fair := p.vet(); !fair {
		return g.program()
	}
	return g.grow(p, readingPieces, maxStatements, len(p))
}

// grow inserts pieces into p, at the index from or later, up to the given length. It keeps
// only those that leave p fair and free of errors.
func (g generator) grow(p program, pieces []string, length, from int) program {
	for tries := 4 * length; tries > 0 && len(p) < length; tries-- {
		piece, at := g.fill(pieces), len(p)
		if g.IntN(3) == 0 {
			at = from + g.IntN(len(p)-from+1)
		}
		if at < len(p) {
			indent := strings.Repeat(" ", depth(p[at]))
			for i := range piece {
				piece[i] = indent + piece[i]
			}
		}
		longer := slices.Concat(p[:at], piece, p[at:])
		if len(longer) > length {
			continue
		}
		if r, fair := longer.vet(); fair && r.Kind == model.OK && r.Steps < maxSteps/10 {
			p = longer
		}
	}
	return p
}

// fill draws one of pieces, and a word for each of its placeholders.
func (g generator) fill(pieces []string) program {
	drawn := make(map[string]string)
	src := placeholder.ReplaceAllStringFunc(g.pick(pieces), func(letter string) string {
		if drawn[letter] == "" {
			drawn[letter] = g.pick(choices[letter])
		}
		return drawn[letter]
	})
	return strings.Split(src, "\n")
}

func (g generator) pick(from []string) string { return from[g.IntN(len(from))] }

// depth returns the number of headers around a line.
func depth(line string) int { return len(line) - len(strings.TrimLeft(line, " ")) }
