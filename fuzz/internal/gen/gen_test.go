package gen

import (
	"math/big"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ptrlang/ptrgc/fuzz/internal/model"
)

// samples is the number of programs, from fixed seeds, on which shares are taken.
const samples = 250

// traits is the set of things observed about one program.
type traits map[string]bool

func (s traits) note(trait string, holds bool) {
	if holds {
		s[trait] = true
	}
}

// A share is a range of percentages.
type share struct{ lo, hi int }

var always = share{100, 100}

func atLeast(percent int) share { return share{percent, 100} }

// survey checks how many of g's programs have each trait.
func survey(t *testing.T, g *rapid.Generator[string], observe func(src string, s traits), want map[string]share) {
	t.Helper()
	counts := map[string]int{}
	for seed := range samples {
		s := traits{}
		observe(g.Example(seed), s)
		for trait := range s {
			counts[trait]++
		}
	}
	for trait, w := range want {
		n := counts[trait]
		t.Logf("%5.1f%% %s", 100*float64(n)/samples, trait)
		if 100*n < w.lo*samples || 100*n > w.hi*samples {
			t.Errorf("%s: %d of %d programs, want %d%% to %d%%", trait, n, samples, w.lo, w.hi)
		}
	}
}

// run runs src in strict mode, notes how it ends, and calls step, if not nil,
// with the line, the words and the variables before each step.
func run(src string, s traits, step func(line int, words []string, vars map[string]model.Value)) model.Result {
	opts := model.Options{MemSize: HeapCells, MaxSteps: 10_000, MaxBits: 1 << 16, Strict: true}
	if step != nil {
		var words [][]string
		for line := range strings.Lines(src) {
			words = append(words, strings.Fields(line))
		}
		opts.Trace = func(line int, vars map[string]model.Value) { step(line, words[line-1], vars) }
	}
	r := model.Run(src, opts)
	s.note(string(r.Kind), true)
	s.note("conclusive", r.Conclusive())
	return r
}

func TestAlwaysFinish(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		src := rapid.OneOf(Heap(), Arithmetic()).Draw(t, "src")
		if r := run(src, traits{}, nil); r.Kind != model.OK || r.Vars["sum"].Int == nil {
			t.Fatalf("%s on line %d with sum %v:\n%s", r.Kind, r.Line, r.Vars["sum"], src)
		}
	})
}

func TestHeap(t *testing.T) {
	survey(t, Heap(), func(src string, s traits) {
		r := run(src, s, nil)
		s.note("under 5000 steps", r.Steps < 5000)
		s.note("allocates twice its peak", r.Allocated >= 2*r.Peak)
		s.note("peak under 30", r.Peak < 30)
		s.note("peak over 200", r.Peak > 200)
		done := map[*model.Object]bool{}
		for _, v := range r.Vars {
			s.note("one past the end", v.IsUnspecified())
			inspect(v, done, s)
		}
	}, map[string]share{
		"ok": always, "under 5000 steps": always, "allocates twice its peak": atLeast(95),
		"peak under 30": atLeast(5), "peak over 200": atLeast(5),
		"cycle": atLeast(25), "interior address in a cell": atLeast(10), "empty object": atLeast(10),
		"big number in a cell": atLeast(30), "one past the end": atLeast(20),
	})
}

// inspect notes what v leads to. An object is in done once it has been
// entered, and true there once it has been left.
func inspect(v model.Value, done map[*model.Object]bool, s traits) {
	left, entered := done[v.Object]
	s.note("cycle", entered && !left)
	if entered || !v.IsAddress() {
		return
	}
	done[v.Object] = false
	s.note("empty object", len(v.Object.Cells) == 0)
	for _, cell := range v.Object.Cells {
		s.note("interior address in a cell", cell.Offset > 0)
		s.note("big number in a cell", kindOf(cell) == "big")
		inspect(cell, done, s)
	}
	done[v.Object] = true
}

func kindOf(v model.Value) string {
	switch {
	case v.IsAddress():
		return "address"
	case v.IsUnspecified():
		return "unspecified"
	case v.Int != nil && v.Int.BitLen() > 62:
		return "big"
	}
	return "small"
}

func TestArithmetic(t *testing.T) {
	want := map[string]share{"ok": always, "a statement runs under 4 times": {0, 0}, "operand changes size": atLeast(80)}
	edges := map[string]*big.Int{}
	for name, bit := range map[string]int{"1": 0, "2^31": 31, "2^32": 32, "2^62": 62, "2^63": 63, "2^64": 64} {
		edges[name] = new(big.Int).SetBit(new(big.Int), bit, 1)
		edges["-"+name] = new(big.Int).Neg(edges[name])
		want[name], want["-"+name] = atLeast(10), atLeast(10)
	}
	for _, op := range numeric {
		want[op] = always
	}
	survey(t, Arithmetic(), func(src string, s traits) {
		runs, kinds := map[int]int{}, map[int]string{}
		run(src, s, func(line int, words []string, vars map[string]model.Value) {
			runs[line]++
			if len(words) != 5 || words[0] == "sum" {
				return
			}
			x := vars[words[3]]
			s.note(words[2], true)
			s.note("operand changes size", runs[line] > 1 && kinds[line] != kindOf(x))
			kinds[line] = kindOf(x)
			for name, edge := range edges {
				s.note(name, x.Int != nil && x.Int.Cmp(edge) == 0)
			}
		})
		for i, line := range strings.Split(src, "\n") {
			s.note("a statement runs under 4 times", strings.HasPrefix(line, " ") && runs[i+1] < 4)
		}
	}, want)
}

func TestLoops(t *testing.T) {
	want := map[string]share{
		"ok": {50, 85}, "syntax": {0, 0}, "conclusive": atLeast(90), "step-limit": {1, 15},
		"divide-by-zero": atLeast(1), "bounds": atLeast(1), "type": atLeast(1),
		"negative-size": atLeast(1), "out-of-memory": atLeast(1), "late error": atLeast(8),
		"late constant": atLeast(25), "shifty is address": atLeast(25), "shifty is unspecified": atLeast(15),
		"shifty is big": atLeast(25), "target is an operand": atLeast(90),
	}
	sequences := map[string]*regexp.Regexp{}
	for _, seq := range []string{
		"CMP if", "CMP while", "add if", "sub if", "mod if", "get if", "and if", "or if",
		"add while", "sub while", "mod while", "get while", "and while", "or while",
		"add CMP while", "add set", "get CMP if", "alloc set", "mul add", "mul mod",
	} {
		sequences[seq] = regexp.MustCompile(" " + strings.ReplaceAll(seq, "CMP", "(lt|gt|eq|leq|geq)") + " ")
		want[seq] = atLeast(2)
	}
	for _, op := range operations {
		want[op] = atLeast(5)
	}
	survey(t, Loops(), func(src string, s traits) {
		executed := observeLoops(src, s)
		for seq, re := range sequences {
			s.note(seq, re.MatchString(executed))
		}
	}, want)
}

// observeLoops returns the operations and keywords that src executes in its
// second round, between spaces.
func observeLoops(src string, s traits) string {
	var executed []string
	round := int64(0)
	r := run(src, s, func(_ int, words []string, vars map[string]model.Value) {
		if n := vars["round"].Int; n != nil {
			round = n.Int64()
		}
		op := words[0]
		if len(words) == 5 {
			op = words[2]
			s.note(op, true)
			s.note("target is an operand", slices.Contains(words[3:], words[0]))
			s.note("shifty is "+kindOf(vars["shifty"]), slices.Contains(words[3:], "shifty"))
		}
		s.note("late constant", words[0] == "late" && round > 1)
		if round == 2 {
			executed = append(executed, op)
		}
	})
	s.note("late error", round >= 4 && r.Conclusive() && r.Kind != model.OK && r.Kind != model.StepLimit)
	return " " + strings.Join(executed, " ") + " "
}

func TestWild(t *testing.T) {
	survey(t, Wild(), func(src string, s traits) { run(src, s, nil) }, map[string]share{
		"ok": {25, 85}, "conclusive": atLeast(90), "syntax": {0, 0}, "step-limit": {0, 0},
		"divide-by-zero": atLeast(1), "bounds": atLeast(1), "type": atLeast(5),
	})
}

func TestSpaceHasEachProgramOnce(t *testing.T) {
	space := Space{Statements: 2, Forms: []string{"add _ one"}, Starts: []string{"0", "1"}}
	seen := make(map[string]bool)
	for write := range space.Programs() {
		src := write()
		if _, kind := model.Check(src, true); kind != model.OK || seen[src] {
			t.Fatalf("this is repeated, or is not a program:\n%s", src)
		}
		seen[src] = true
	}

	// With two starting values, there are this many ways to fill in 1 to 4 places: the
	// sum, over the ways to share them among at most 3 variables, of 2^variables.
	const one, two, three, four = 2, 2 + 4, 2 + 3*4 + 8, 2 + 7*4 + 6*8
	const (
		empty           = 1
		single          = 2*one + two
		afterAssignment = 2*three + four
		afterHeader     = 2 * 2 * (2*two + three) // an if or a while; inside it or after it
	)
	if want := empty + single + afterAssignment + afterHeader; len(seen) != want {
		t.Errorf("got %d programs, want %d", len(seen), want)
	}
}
