package fuzz

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ptrlang/ptrgc/ptrlang"
)

// fuelBySteps runs src with step alone, and returns the fuel used before each step and after
// the last.
func fuelBySteps(t tester, src string, memSize int, config mode) []int64 {
	var m *ptrlang.Machine
	used := []int64{0}
	config.OnStep = func(ptrlang.Step) { used = append(used, m.Fuel()) }
	m = newMachine(t, src, memSize, config)
	_ = m.RunSteps(context.Background(), stepBudget) // the steps before a failure will do
	return used
}

// Whatever the tier and the slices, each slice stops before the first step that finds its
// fuel used, and leaves the machine as a run of that many steps does.
func TestFuelIsTheSameInEveryTierAndSlicing(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		src, memSize := anyProgram(t)
		config := anyCollector(t)
		config.trusts = rapid.Bool().Draw(t, "trusts")
		used := fuelBySteps(t, src, memSize, config)
		total := used[len(used)-1]
		sizes := rapid.SliceOfN(rapid.Int64Range(1, 20_000), 1, 5).Draw(t, "sizes")

		m := newMachine(t, src, memSize, config)
		for i := 0; m.Fuel() < total; i++ {
			end := min(m.Fuel()+sizes[i%len(sizes)], total)
			err := m.RunFuel(context.Background(), end-m.Fuel())
			steps, _ := slices.BinarySearch(used, end)
			stopped := errors.Is(err, ptrlang.ErrOutOfFuel) || err == nil && end > used[steps-1]
			if !stopped || m.Steps() != int64(steps) || m.Fuel() != used[steps] {
				t.Fatalf("with fuel up to %d: got %v after %d steps and %d fuel, want %d and %d",
					end, err, m.Steps(), m.Fuel(), steps, used[steps])
			}
		}

		whole := newMachine(t, src, memSize, config)
		_ = whole.RunSteps(context.Background(), m.Steps()) // the state tells
		got, want := fmt.Sprint(state(m, nil), total), fmt.Sprint(state(whole, nil), whole.Fuel())
		if got != want {
			t.Fatalf("by fuel:\n%s\nby steps:\n%s", got, want)
		}
	})
}
