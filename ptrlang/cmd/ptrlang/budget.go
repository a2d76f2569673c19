package main

import (
	"context"
	"errors"

	"github.com/ptrlang/ptrgc/ptrlang"
)

// A runFunc runs a machine until it ends, fails or is stopped. Calling it again resumes.
type runFunc func(context.Context) error

// withinBudgets returns a runFunc whose calls, together, keep to -steps and -fuel.
func (f *runFlags) withinBudgets(m *ptrlang.Machine) runFunc {
	firstStep, firstFuel := m.Steps(), m.Fuel()
	return func(ctx context.Context) error {
		for {
			steps := f.Budget() - (m.Steps() - firstStep)
			if f.fuel == 0 || steps == 0 {
				return m.RunSteps(ctx, steps)
			}
			// Each step takes fuel, so a run that has no more fuel than steps keeps to both.
			fuel := max(int64(f.fuel)-(m.Fuel()-firstFuel), 0)
			err := m.RunFuel(ctx, min(fuel, steps))
			if fuel < steps || !errors.Is(err, ptrlang.ErrOutOfFuel) {
				return err
			}
		}
	}
}
