package ptrlang_test

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"sync"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang"
)

func powerOfTwo(n uint) ptrlang.Value { return ptrlang.BigInt(new(big.Int).Lsh(big.NewInt(1), n)) }

func TestInputsAndOutputs(t *testing.T) {
	m := newMachine(t, "one = 1\ninner = get outer one\nv = get inner one\nv = mul v k\nt = set inner outer", 5, ptrlang.Config{Stress: true})
	check(t, m.Set("k", powerOfTwo(100)))
	check(t, m.SetCells("outer", []ptrlang.Value{ptrlang.Int(7), powerOfTwo(70)}))
	inner := get(t, m, "outer")
	check(t, m.SetCells("outer", []ptrlang.Value{powerOfTwo(80), inner, {}}))
	check(t, m.Set("unused", ptrlang.Int(9)))

	e := failure(t, m.SetCells("extra", make([]ptrlang.Value, 1)), ptrlang.ErrOutOfMemory)
	if exists := slices.Contains(m.Names(), "extra"); exists || e.Error() != "out of memory: 1 cell requested, 5 reachable, 5 allowed; outer holds 5" {
		t.Errorf("got error %v, and the variable exists: %t", e, exists)
	}
	wantErr(t, m.Set("#error", ptrlang.Int(1)), ptrlang.ErrSyntax)

	check(t, m.Run(t.Context()))
	wantVar(t, m, "v", powerOfTwo(170))
	wantVar(t, m, "inner", inner)
	wantVar(t, m, "unused", ptrlang.Int(9))
	cells, err := m.Cells(get(t, m, "t"))
	if want := []ptrlang.Value{get(t, m, "outer"), powerOfTwo(70)}; !slices.Equal(cells, want) {
		t.Errorf("got cells %v, %v, want %v", cells, err, want)
	}
	if v, err := m.Load(get(t, m, "t"), -1); v != get(t, m, "outer") {
		t.Errorf("Load = %v, %v", v, err)
	}
	_, err = m.Load(inner, 2)
	wantErr(t, err, ptrlang.ErrBounds)
	_, err = m.Cells(ptrlang.Int(1))
	wantErr(t, err, ptrlang.ErrType)
}

func TestKeptAddressNeverReadsAnotherObject(t *testing.T) {
	const src = "one = 1\nwhile one\n p = alloc one n\n n = add n one"
	m, other := newMachine(t, src, 1, ptrlang.Config{}), newMachine(t, src, 1, ptrlang.Config{})
	wantErr(t, m.RunSteps(t.Context(), 3), ptrlang.ErrStepLimit)
	wantErr(t, other.RunSteps(t.Context(), 3), ptrlang.ErrStepLimit)
	kept, foreign := get(t, m, "p"), get(t, other, "p")
	vars, err := ptrlang.DoPtr("one = 1\np = alloc one one", 1)
	check(t, err)

	refuses := func(addr ptrlang.Value) {
		t.Helper()
		if now := get(t, m, "p"); addr.String() != now.String() || addr == now {
			t.Fatalf("%v should look like %v, but not equal it", addr, now)
		}
		_, err := m.Cells(addr)
		wantErr(t, err, ptrlang.ErrStale)
		wantErr(t, m.Set("q", addr), ptrlang.ErrStale)
		wantErr(t, m.SetCells("q", []ptrlang.Value{addr}), ptrlang.ErrStale)
	}
	refuses(foreign)
	refuses(vars["p"])

	wantErr(t, m.RunSteps(t.Context(), 1), ptrlang.ErrStepLimit)
	_, err = m.Cells(kept)
	check(t, err)
	wantErr(t, m.RunSteps(t.Context(), 30), ptrlang.ErrStepLimit)
	refuses(kept)
}

func TestHostMayChangeAConstant(t *testing.T) {
	m := newMachine(t, "by = 2\nwhile by\n sum = add sum by", 0, ptrlang.Config{})
	wantErr(t, m.RunSteps(t.Context(), 102), ptrlang.ErrStepLimit)
	check(t, m.Set("by", ptrlang.Int(3)))
	wantErr(t, m.RunSteps(t.Context(), 100), ptrlang.ErrStepLimit)
	check(t, m.Set("new", ptrlang.Int(1)))
	wantErr(t, m.RunSteps(t.Context(), 100), ptrlang.ErrStepLimit)
	wantVar(t, m, "sum", ptrlang.Int(50*2+100*3))
}

func TestVariableGivenTwoConstantsIsNotOne(t *testing.T) {
	for _, body := range []string{"by = 2\n sum = add sum by\n if late\n  by = 3", "if late\n  by = 3\n sum = add sum by\n by = 2"} {
		const loop = "one = 1\nby = 2\nn = 20\nten = 10\nwhile n\n late = leq n ten\n %s\n sum = add sum by\n n = sub n one"
		m := newMachine(t, fmt.Sprintf(loop, body), 0, ptrlang.Config{})
		check(t, m.Run(t.Context()))
		wantVar(t, m, "sum", ptrlang.Int(10*4+10*5))
	}
}

func TestFailedStatementIsRetried(t *testing.T) {
	m := newMachine(t, "n = 3\na = alloc n n\nb = alloc n n", 5, ptrlang.Config{})
	for range 2 {
		wantErr(t, m.Run(t.Context()), ptrlang.ErrOutOfMemory)
	}
	check(t, m.Set("a", ptrlang.Int(0)))
	check(t, m.Run(t.Context()))
	if _, failed := m.Vars()[ptrlang.ErrorVar]; failed || m.Steps() != 3 {
		t.Errorf("got %v after %d steps", m.Vars(), m.Steps())
	}
}

func TestBudgetIsExact(t *testing.T) {
	m := newMachine(t, "one = 1\nn = 100000\nwhile n\n n = sub n one", 0, ptrlang.Config{})
	e := failure(t, m.RunSteps(t.Context(), 200_002), ptrlang.ErrStepLimit)
	if _, failed := m.Vars()[ptrlang.ErrorVar]; failed || e.Line != 3 || m.Steps() != 200_002 {
		t.Errorf("got %v and error %v", m.Vars(), e)
	}
	check(t, m.RunSteps(t.Context(), 1))
	check(t, m.RunSteps(t.Context(), 0))
}

// A countdown is a context that is cancelled on being asked for the nth time, so
// that a test can count the work between two polls and need not time it.
type countdown struct {
	context.Context
	polls int
	poll  func()
}

func (c *countdown) Err() error {
	if c.polls == 0 {
		return context.Canceled
	}
	c.polls--
	c.poll()
	return nil
}

func TestLongOperationsArePolledOneByOne(t *testing.T) {
	for name, c := range map[string]struct {
		body     string
		maxSteps int64
	}{
		"empty loop":      {"", 40_000},
		"small fills":     {"p = alloc one one", 40_000},
		"large fills":     {"p = alloc n one", 2},
		"multiplications": {"y = mul x x", 2},
		"comparisons":     {"y = lt x x", 2},
	} {
		t.Run(name, func(t *testing.T) {
			m := newMachine(t, "while one\n "+c.body, 1_000_000, ptrlang.Config{})
			for name, v := range map[string]ptrlang.Value{"one": ptrlang.Int(1), "n": ptrlang.Int(1000), "x": powerOfTwo(1000)} {
				check(t, m.Set(name, v))
			}
			var last ptrlang.Stats
			err := m.Run(&countdown{t.Context(), 50, func() {
				now := m.Stats()
				if now.Steps-last.Steps > c.maxSteps || now.Collections-last.Collections > 1 {
					t.Fatalf("no poll between %+v and %+v", last, now)
				}
				last = now
			}})
			wantErr(t, err, context.Canceled)
			if _, failed := m.Vars()[ptrlang.ErrorVar]; failed || last.Steps < 45 {
				t.Errorf("got %v after %d steps", m.Vars(), last.Steps)
			}
		})
	}
}

func TestPanickingHookLeavesTheRunResumable(t *testing.T) {
	const src = "one = 1\nn = 5\nwhile n\n junk = alloc one n\n list = alloc one list\n n = sub n one"
	want := newMachine(t, src, 6, ptrlang.Config{})
	check(t, want.Run(t.Context()))

	var m *ptrlang.Machine
	calls, panics := 0, 0
	misbehave := func() {
		if calls++; calls%2 == 1 {
			wantErr(t, m.Run(t.Context()), ptrlang.ErrBusy)
			wantErr(t, m.Set("n", ptrlang.Int(0)), ptrlang.ErrBusy)
			wantErr(t, m.Collect(), ptrlang.ErrBusy)
			panic("hook")
		}
	}
	for _, config := range []ptrlang.Config{
		{OnStep: func(ptrlang.Step) { misbehave() }},
		{OnCollect: func(gc.Collection) { misbehave() }},
		{Record: func(gc.Collection) bool { misbehave(); return false }},
	} {
		m, calls, panics = newMachine(t, src, 6, config), 0, 0
		for done := false; !done; {
			func() {
				defer func() {
					if recover() != nil {
						panics++
					}
				}()
				check(t, m.Run(t.Context()))
				done = true
			}()
			check(t, m.Verify())
		}
		if fmt.Sprint(m.Vars()) != fmt.Sprint(want.Vars()) || m.Steps() != want.Steps() || m.Stats().LiveCells != 6 || panics == 0 {
			t.Errorf("after %d panics: got %v and %+v, want %v", panics, m.Vars(), m.Stats(), want.Vars())
		}
	}
}

func TestRunsShareNothing(t *testing.T) {
	p, err := ptrlang.Compile("one = 1\nbig = 18446744073709551616\nwhile n\n p = alloc one big\n sum = add sum big\n n = sub n one")
	check(t, err)
	var wg sync.WaitGroup
	for n := range 8 {
		m, err := ptrlang.NewMachine(p, 1, ptrlang.Config{})
		check(t, err)
		check(t, m.Set("n", ptrlang.Int(1<<n)))
		wg.Go(func() {
			if err := m.Run(t.Context()); err != nil || m.Vars()["sum"] != powerOfTwo(64+uint(n)) {
				t.Errorf("run %d: got %v, %v", n, m.Vars(), err)
			}
		})
	}
	wg.Wait()
}
