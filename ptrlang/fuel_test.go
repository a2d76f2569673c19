package ptrlang_test

import (
	"bytes"
	"context"
	"errors"
	"math"
	"testing"

	"github.com/ptrlang/ptrgc/ptrlang"
)

func wantFuel(t *testing.T, m *ptrlang.Machine, want int64) {
	t.Helper()
	if got := m.Fuel(); got != want {
		t.Fatalf("got %d fuel after %d steps, want %d", got, m.Steps(), want)
	}
}

func TestPlainStepsCostOne(t *testing.T) {
	m := newMachine(t, forever("", "x = add x two;y = mod x two"), 0, ptrlang.Config{})
	var total int64
	for _, fuel := range []int64{0, 1, 7, 1_000_000, 63, 64, 65} {
		wantErr(t, m.RunFuel(t.Context(), fuel), ptrlang.ErrOutOfFuel)
		total += fuel
		wantFuel(t, m, total)
		wantFuel(t, m, m.Steps())
	}
	wantErr(t, m.RunFuel(t.Context(), -1), ptrlang.ErrConfig)
	wantErr(t, new(ptrlang.Machine).RunFuel(t.Context(), 1), ptrlang.ErrConfig)
}

// The fuzz tests are too short to fill the ledger's journal, which some stores must then count.
func TestFuelStopsEveryTierAtTheSameStep(t *testing.T) {
	const slice, slices = 997, 1000
	rewires := forever("n = 900;p = alloc n zero;x = alloc one one;k = 500;"+
		"while k; y = alloc one y; q = add p k; q = set q y; k = sub k one;y = 0;"+
		"k = 3000;while k; x = alloc one one; q = add p one; q = set q x; k = sub k one", "q = set p x")
	for _, c := range []costly{{"five allocs", fiveAllocs, 1000}, {"stores", rewires, 1402}} {
		step := newMachine(t, c.src, c.memSize, ptrlang.Config{OnStep: func(ptrlang.Step) {}})
		others := []*ptrlang.Machine{
			newMachine(t, c.src, c.memSize, ptrlang.Config{}),
			newMachine(t, c.src, c.memSize, ptrlang.Config{NoNative: true}),
		}
		for range slices {
			wantErr(t, step.RunFuel(t.Context(), slice), ptrlang.ErrOutOfFuel)
			for _, m := range others {
				wantErr(t, m.RunFuel(t.Context(), slice), ptrlang.ErrOutOfFuel)
				wantFuel(t, m, step.Fuel())
			}
		}
		for _, m := range others {
			s := m.Stats()
			wantFuel(t, m, step.Steps()+s.CellsAllocated+s.Work)
		}
	}
}

func TestBigNumbersCostByTheirLength(t *testing.T) {
	cost := func(op string, words int) int64 {
		src := forever(number("a", 2*words)+number("b", words)+"start = 1", "x = "+op+" a b")
		m := newMachine(t, src, 0, ptrlang.Config{})
		for _, started := m.Get("start"); !started; _, started = m.Get("start") {
			wantErr(t, m.RunSteps(t.Context(), 1), ptrlang.ErrStepLimit)
		}
		before := m.Fuel()
		wantErr(t, m.RunSteps(t.Context(), 2), ptrlang.ErrStepLimit)
		return m.Fuel() - before
	}
	// Sixteen times the length is 16 times the work, or 81 by Karatsuba's method.
	for op, want := range map[string]float64{"add": 16, "lt": 16, "mul": 81, "div": 81, "mod": 81} {
		got := float64(cost(op, 4096)) / float64(cost(op, 256))
		if got < 0.7*want || got > 1.3*want {
			t.Errorf("%s: got %.0f times the fuel, want about %.0f", op, got, want)
		}
	}
}

func TestUseFuel(t *testing.T) {
	var kept *ptrlang.Call
	errWait := errors.New("wait")
	use := func(_ context.Context, c *ptrlang.Call) (ptrlang.Value, error) {
		n, _ := c.A.Int64()
		c.UseFuel(n)
		kept = c
		if n == 7 {
			return c.A, errWait
		}
		return ptrlang.Value{}, nil
	}
	p, err := ptrlang.CompileWith("one = 1\nwhile one\n x = use n n", ptrlang.Options{Funcs: []string{"use"}})
	check(t, err)
	m, err := ptrlang.NewMachine(p, 0, ptrlang.Config{Funcs: map[string]ptrlang.Func{"use": use}})
	check(t, err)

	for _, c := range []struct {
		declares, steps, fuel int64
		err                   error
	}{
		{100, 21, 1021, ptrlang.ErrOutOfFuel},
		{-100, 1000, 1000, ptrlang.ErrOutOfFuel},
		{7, 2, 9, errWait},
		{math.MaxInt64, 3, math.MaxInt64, ptrlang.ErrOutOfFuel},
	} {
		m.Reset()
		check(t, m.Set("n", ptrlang.Int(c.declares)))
		wantErr(t, m.RunFuel(t.Context(), 1000), c.err)
		kept.UseFuel(5)
		wantFuel(t, m, c.fuel)
		if m.Steps() != c.steps {
			t.Errorf("declaring %d: got %d steps, want %d", c.declares, m.Steps(), c.steps)
		}
	}
	wantErr(t, m.RunFuel(t.Context(), 1), ptrlang.ErrOutOfFuel)
	if m.Steps() != 4 {
		t.Errorf("got %d steps, want a run that goes on though the count is full", m.Steps())
	}
}

func TestOnlyRunsUseFuel(t *testing.T) {
	m := newMachine(t, "n = 5\np = alloc n n\nx = 1", 100, ptrlang.Config{})
	check(t, m.SetCells("input", make([]ptrlang.Value, 50)))
	wantFuel(t, m, 0)
	wantErr(t, m.RunSteps(t.Context(), 2), ptrlang.ErrStepLimit)
	check(t, m.Collect())
	wantFuel(t, m, 7)

	var saved bytes.Buffer
	check(t, m.Save(&saved))
	restored, err := ptrlang.Restore(&saved, 100, ptrlang.Config{})
	check(t, err)
	check(t, restored.RunFuel(t.Context(), 1))
	wantFuel(t, restored, 1)

	m.Reset()
	wantFuel(t, m, 0)
}
