package fuzz

import (
	"context"
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/ptrlang/ptrgc/fuzz/internal/gen"
	"github.com/ptrlang/ptrgc/fuzz/internal/model"
)

func TestPeakAgreesWithTheModel(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		src := gen.Heap().Draw(t, "src")
		want := runModel(src, gen.HeapCells)
		if want.Kind != model.OK {
			t.Skip("too long")
		}
		memSize := rapid.SampledFrom([]int{want.Peak, want.Peak + 1, math.MaxInt}).Draw(t, "memSize")
		config := anyCollector(t)
		got, err := newMachine(t, src, config.roomy(memSize), config).Peak(context.Background())
		if got != want.Peak || err != nil {
			t.Fatalf("got a peak of %d and the error %v, want %d", got, err, want.Peak)
		}
	})
}

func TestACloneRunsOnAsItsOriginalDoes(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		src, memSize := anyProgram(t)
		config := anyCollector(t)
		config.ledger = false // which no Config can ask for
		m := newMachine(t, src, memSize, config)
		_ = m.RunSteps(context.Background(), rapid.Int64Range(0, 1000).Draw(t, "steps"))

		config.MaxNumberBits = numberBits
		clone, err := m.Clone(config.Config)
		check(t, err)
		got := state(clone, config.force(clone).RunSteps(context.Background(), stepBudget))
		want := state(m, m.RunSteps(context.Background(), stepBudget))
		if got != want || clone.Fuel() != m.Fuel() {
			t.Fatalf("with %d fuel:\n%s\nwant %d:\n%s", clone.Fuel(), got, m.Fuel(), want)
		}
	})
}
