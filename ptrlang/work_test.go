package ptrlang_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/internal/lend"
	"github.com/ptrlang/ptrgc/ptrlang"
)

// crowding keeps a list of 2,000 cells, and runs a statement 3,000 times beside it.
func crowding(statement string) string {
	return `
		one = 1
		big = 1180591620717411303424
		n = 2000
		while n
		 list = alloc one list
		 n = sub n one
		n = 3000
		while n
		 ` + statement + `
		 n = sub n one`
}

func TestWorkBoundLosesNothing(t *testing.T) {
	const memSize, line = 2002, 10
	pair := func(c *ptrlang.Call) (ptrlang.Value, error) { return c.NewObject(c.NewObject(c.A)), nil }
	for _, statement := range []string{"x = alloc one n", "x = f n n"} {
		var first string
		for name, tier := range map[string]ptrlang.Config{
			"native": {}, "portable": {NoNative: true}, "stepped": {OnStep: func(ptrlang.Step) {}},
		} {
			tier.MaxWorkPerCell = 1
			m := withFunc(t, crowding(statement), memSize, tier, pair)
			lend.From(m).ForceNative(1)
			for _, budget := range []int64{7, 1 << 40} { // in slices, and then afresh in one
				m.Reset()
				err := ptrlang.ErrStepLimit
				for errors.Is(err, ptrlang.ErrStepLimit) {
					err = m.RunSteps(t.Context(), budget)
				}
				wantLimit(t, err, line, "more than 1 unit of work")
				wantLimit(t, m.Run(t.Context()), line, "more than 1 unit of work")

				state := fmt.Sprint(m.Steps(), m.Vars())
				if first == "" {
					first = state
				}
				if state != first {
					t.Errorf("%s, %s: stopped at %s, and at %s before", statement, name, state, first)
				}
			}

			check(t, errors.Join(m.Verify(), m.SetMemSize(10*memSize), m.Run(t.Context())))
			if m.Steps() != 4+3*2000+2+3*3000 {
				t.Errorf("%s, %s: it ends after %d steps", statement, name, m.Steps())
			}
		}
	}
}

func TestWorkBoundCoversBigNumbers(t *testing.T) {
	config := ptrlang.Config{MaxWorkPerCell: 10, NoGenerations: true, MaxNumberBytes: 2 * (96 + 16)}
	m := newMachine(t, crowding("x = add big n"), 1<<20, config)
	wantLimit(t, m.Run(t.Context()), 10, "units of work")
}

func TestWorkBoundKeepsReservesPromise(t *testing.T) {
	for spare := 2; spare <= 5; spare++ {
		taken := 0
		config := ptrlang.Config{MaxWorkPerCell: 10, NoGenerations: true}
		m := withFunc(t, crowding("x = f n n"), 2000+spare, config, func(c *ptrlang.Call) (ptrlang.Value, error) {
			if err := c.Reserve(2); err != nil {
				return c.A, err
			}
			taken++
			return c.NewObject(c.A, c.A), nil
		})
		e := failure(t, m.Run(t.Context()), ptrlang.ErrLimit)
		if wantVar(t, m, "n", ptrlang.Int(3000-taken)); !strings.Contains(e.Msg, "units of work") {
			t.Errorf("got error %v", e)
		}
	}
}
