package fuzz

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ptrlang/ptrgc/fuzz/internal/gen"
	"github.com/ptrlang/ptrgc/fuzz/internal/grammar"
	"github.com/ptrlang/ptrgc/fuzz/internal/model"
	"github.com/ptrlang/ptrgc/internal/lend"
	"github.com/ptrlang/ptrgc/ptrlang"
)

func anyProgram(t *rapid.T) (src string, memSize int) {
	src = rapid.OneOf(gen.Loops(), gen.Late(), gen.Heap(), gen.Arithmetic(), gen.Wild()).Draw(t, "src")
	peak := runModel(src, gen.HeapCells).Peak
	return src, max(peak+rapid.SampledFrom([]int{0, 0, -1, 1, 5, 1000}).Draw(t, "spare"), 0)
}

func anyCollector(t *rapid.T) mode {
	return modes[rapid.IntRange(0, 1<<20).Draw(t, "mode")%len(modes)]
}

// affordable returns all of the given modes in a long run. Otherwise it leaves out the
// slow ones, with Stress or native code, but for one drawn at random.
func affordable(t *rapid.T, all []mode) (chosen []mode) {
	drawn := rapid.IntRange(0, 1<<20).Draw(t, "slow mode")
	var slow []mode
	for _, m := range all {
		if longRun || !m.Stress && m.native == 0 {
			chosen = append(chosen, m)
		} else {
			slow = append(slow, m)
		}
	}
	if len(slow) > 0 {
		chosen = append(chosen, slow[drawn%len(slow)])
	}
	return chosen
}

// TestPromise is the product's promise: a program runs out of memory if and only
// if its reachable data exceeds memSize.
func TestPromise(t *testing.T) {
	t.Parallel()
	var programs, collected, generational int
	var ledger ledgerUse
	rapid.Check(t, func(t *rapid.T) {
		p := HeapPrograms().Draw(t, "program")
		check(t, p.Check(ptrlang.DoPtr))

		// The other ways of collecting are held to more: the whole heap, and the counts.
		src, peak := p.Src, p.Peak
		want, short := runModel(src, gen.HeapCells), runModel(src, peak-1)
		if want.Kind != model.OK || short.Kind != model.OutOfMemory {
			t.Fatalf("the model ends %s, and %s with one cell fewer", want.Kind, short.Kind)
		}
		larger := rapid.OneOf(rapid.IntRange(peak+1, 3*peak), rapid.IntRange(peak+1, math.MaxInt)).Draw(t, "larger")

		programs++
		for i, config := range affordable(t, modes[:2*len(collectors)]) {
			m := agree(t, src, peak, config, want)
			s := m.Stats()
			if config.ledger && !config.Stress && config.native == 0 {
				ledger.add(lend.From(m).Ledger())
			}
			agree(t, src, config.roomy(larger), config, want)
			agree(t, src, peak-1, config, short)
			if i == 0 && s.CellsCopied > 0 {
				collected++
			}
			if config.YoungCells == 2 && config.native == 0 && s.Collections > s.FullCollections && s.FullCollections > 1 {
				generational++
			}
		}
	})
	if programs >= 50 && (collected < programs*8/10 || generational < programs*7/10) {
		t.Errorf("of %d programs, only %d moved objects and %d used both generations", programs, collected, generational)
	}
	if programs >= 50 && (ledger.cycles < programs/10 || ledger.cuts < programs/10) {
		t.Errorf("of %d programs, too few made the ledger search: %+v", programs, ledger)
	}
}

func TestProgramsAgreeWithTheModel(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		src, memSize := anyProgram(t)
		want := runModel(src, memSize)
		for _, config := range affordable(t, modes) {
			agree(t, src, memSize, config, want)
		}
	})
}

// The model's numbers are math/big's.
func TestArithmeticAgreesWithMathBig(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		src := gen.Arithmetic().Draw(t, "src")
		agree(t, src, 0, anyCollector(t), runModel(src, 0))
	})
}

func TestFastLoopAgreesWithStep(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		for range 4 {
			src, memSize := anyProgram(t)
			enginesAgree(t, src, memSize, anyCollector(t))
		}
	})
}

func TestSlicesAgreeWithOneRun(t *testing.T) {
	t.Parallel()
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	rapid.Check(t, func(t *rapid.T) {
		src, memSize := anyProgram(t)
		config := anyCollector(t)
		whole := newMachine(t, src, memSize, config)
		want := state(whole, whole.RunSteps(context.Background(), stepBudget))

		sizes := rapid.SliceOfN(rapid.Int64Range(1, 200), 1, 5).Draw(t, "sizes")
		m := newMachine(t, src, memSize, config)
		err := ptrlang.ErrStepLimit
		for i := 0; errors.Is(err, ptrlang.ErrStepLimit) && m.Steps() < stepBudget; i++ {
			// Neither a cancelled run nor looking at the machine may change anything.
			state(m, m.Run(cancelled))
			end := min(m.Steps()+sizes[i%len(sizes)], stepBudget)
			if err = m.RunSteps(context.Background(), end-m.Steps()); errors.Is(err, ptrlang.ErrStepLimit) && m.Steps() != end {
				t.Fatalf("stopped after %d steps, want %d", m.Steps(), end)
			}
		}
		if got := state(m, err); got != want {
			t.Fatalf("in slices:\n%s\nat once:\n%s", got, want)
		}
	})
}

func TestAddressesSurviveMoves(t *testing.T) {
	t.Parallel()
	// Both objects are made in the midst of the program's garbage, and are held
	// only by cells while more garbage moves them about.
	const probe = `
		Four = 4
		Back = -1
		Box = alloc Four Zero
		P = alloc Four Zero
		Q = alloc Zero Zero
		T = set Box Q
		K = %d
		P = add P K
		T = set T P
		PBefore = sub P Zero
		QBefore = sub Q Zero
		OrderBefore = lt P Q
		P = 0
		Q = 0
		Rounds = 40
		while Rounds
		 Junk = alloc Four Rounds
		 Rounds = add Rounds Back
		Q = get Box Zero
		P = get T Back
		OrderAfter = lt P Q
		SameP = eq P PBefore
		SameQ = eq Q QBefore
		SameOrder = eq OrderBefore OrderAfter
		Apart = sub P Q
		Apart = mul Apart Apart
		Least = 4611686000000000000
		Distinct = gt Apart Least
	`
	rapid.Check(t, func(t *rapid.T) {
		prefix := gen.Heap().Draw(t, "src")
		src := prefix + unindent(fmt.Sprintf(probe, rapid.IntRange(0, 3).Draw(t, "offset")))
		m := newMachine(t, src, runModel(prefix, gen.HeapCells).Peak+12, anyCollector(t))
		check(t, m.Run(context.Background()))
		for _, name := range []string{"SameP", "SameQ", "SameOrder", "Distinct"} {
			if v, _ := m.Get(name); v != ptrlang.Int(1) {
				t.Fatalf("%s = %v in %v", name, v, m.Vars())
			}
		}
	})
}

func unindent(src string) string { return strings.ReplaceAll(src, "\t", "") }

func TestGrammarProgramsParseAndFormat(t *testing.T) {
	t.Parallel()
	g, err := grammar.Load("../docs/grammar.ebnf")
	check(t, err)
	rapid.Check(t, func(t *rapid.T) {
		src := g.Programs().Draw(t, "src")
		p := parsersAgree(t, src)
		if p == nil {
			t.Fatalf("the program is refused")
		}
		formatKeepsMeaning(t, src, p)

		at := rapid.IntRange(0, len(src)).Draw(t, "at")
		damage := rapid.SampledFrom([]string{" ", "\t", "\n", "=", "-", "#", "x", "1", "\xff", "\u00a0"}).Draw(t, "damage")
		parsersAgree(t, src[:at]+damage+src[at:])
	})
}

// TestEveryOperationAtTheEdges leaves nothing to chance where the fast loop checks
// for overflow: with b constant, and with b given two constants so that it is not.
func TestEveryOperationAtTheEdges(t *testing.T) {
	t.Parallel()
	edges := []int64{0, 1, -1, 2, -2, 3, 7, -7, 1<<62 - 2, 1 << 31, -1 << 31, 1 << 61, 1<<62 - 1, 1 << 62, -1<<62 + 1, -1 << 62, -1<<62 - 1}
	const loop = "n = 3\nback = -1\nb = %d\nwhile n\n%s a = 5\n a = %d\n r = %s a b\n if r\n  taken = add taken n\n n = add n back"
	for op := range strings.FieldsSeq("add sub mul div mod lt gt eq leq geq and or nand") {
		for _, a := range edges {
			for _, b := range edges {
				for _, vary := range []string{"", fmt.Sprintf(" b = 5\n b = %d\n", b)} {
					src := fmt.Sprintf(loop, b, vary, a, op)
					want := runModel(src, 0)
					agree(t, src, 0, mode{}, want)
					agree(t, src, 0, mode{native: 1}, want)
					agree(t, src, 0, mode{native: 1, trusts: true}, want)
				}
			}
		}
	}
}

func TestProfileAgreesWithATrace(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		src, memSize := anyProgram(t)
		want := make(map[int]int64)
		traced := newMachine(t, src, memSize, mode{Config: ptrlang.Config{OnStep: func(s ptrlang.Step) { want[s.Line]++ }}})
		m := newMachine(t, src, memSize, mode{})
		lend.From(m).Inspector().StartProfile(func(_, _, _ int) {})
		for _, steps := range rapid.SliceOfN(rapid.Int64Range(0, 2000), 1, 5).Draw(t, "slices") {
			_, _ = traced.RunSteps(t.Context(), steps), m.RunSteps(t.Context(), steps)
			if got := lend.From(m).Inspector().StepsByLine(); !maps.Equal(got, want) {
				t.Fatalf("got the steps by line %v, want %v", got, want)
			}
		}
	})
}
