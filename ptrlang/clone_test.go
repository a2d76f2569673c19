package ptrlang_test

import (
	"context"
	"fmt"
	"sync"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang"
)

// cloneable has a hot loop, garbage, a Func, and long numbers that are equal but not copies.
const cloneable = `
	one = 1
	two = 2
	big = 18446744073709551617
	k = 4
	while k
	 big = mul big big
	 k = sub k one
	twin = mul big one
	third = mul big one
	while n
	 k = 200
	 list = 0
	 while k
	  list = alloc two list
	  p = set list k
	  v = get data one
	  sum = add sum v
	  k = sub k one
	 n = sub n one
	same = equal twin third
	total = add big sum`

func cloneConfig(config ptrlang.Config) ptrlang.Config {
	equal := func(_ context.Context, c *ptrlang.Call) (ptrlang.Value, error) {
		if c.A == c.B {
			return c.NewObject(c.A), nil
		}
		return ptrlang.Value{}, nil
	}
	config.Funcs = map[string]ptrlang.Func{"equal": equal}
	return config
}

// halfRun returns a machine that is in the midst of cloneable's loops.
func halfRun(t *testing.T, memSize int) *ptrlang.Machine {
	t.Helper()
	p, err := ptrlang.CompileWith(cloneable, ptrlang.Options{Funcs: []string{"equal"}})
	check(t, err)
	m, err := ptrlang.NewMachine(p, memSize, cloneConfig(ptrlang.Config{}))
	check(t, err)
	check(t, m.Set("n", ptrlang.Int(300)))
	check(t, m.Set("unmentioned", ptrlang.Int(7)))
	check(t, m.SetCells("data", []ptrlang.Value{ptrlang.Int(1), ptrlang.Int(2)}))
	wantErr(t, m.RunSteps(t.Context(), 150_001), ptrlang.ErrStepLimit)
	return m
}

func TestClonesRunOnTogether(t *testing.T) {
	configs := []ptrlang.Config{
		{}, {}, {NoNative: true}, {OnStep: func(ptrlang.Step) {}},
		{ShortPauses: true},
		{NoGenerations: true}, {YoungCells: 100}, {MaxNumberBits: 2000}, {MaxNumberBytes: 1200},
	}
	const collectAlike = 4 // the first of those
	for _, memSize := range []int{404, 1 << 20} {
		m := halfRun(t, memSize)
		clones := make([]*ptrlang.Machine, len(configs))
		var running sync.WaitGroup
		for i, config := range configs {
			running.Go(func() {
				clone, err := m.Clone(cloneConfig(config))
				if err == nil {
					err = clone.Set(fmt.Sprint("own", i), ptrlang.Int(i))
				}
				if err == nil {
					err = clone.Run(t.Context())
				}
				if err != nil {
					t.Errorf("clone %d: %v", i, err)
				}
				clones[i] = clone
			})
		}
		running.Wait()
		if t.Failed() {
			return
		}

		check(t, m.Run(t.Context()))
		for i, clone := range clones {
			check(t, clone.Verify())
			wantVar(t, clone, "total", get(t, m, "total"))
			wantVar(t, clone, "unmentioned", ptrlang.Int(7))
			first, err := clone.Load(get(t, clone, "same"), 0)
			if err != nil || first != get(t, m, "big") || clone.Steps() != m.Steps() {
				t.Errorf("clone %d: got %.20v and %v after %d steps", i, first, err, clone.Steps())
			}
			if len(clone.Names()) != len(m.Names())+1 {
				t.Errorf("clone %d: got the variables %v", i, clone.Names())
			}
			if i < collectAlike {
				wantFuel(t, clone, m.Fuel())
			}
		}
	}
}

func TestCloneRefusals(t *testing.T) {
	m := halfRun(t, 1000)
	for _, c := range []struct {
		config ptrlang.Config
		want   error
	}{
		{ptrlang.Config{}, ptrlang.ErrConfig}, // it lacks the Func
		{cloneConfig(ptrlang.Config{YoungCells: -1}), ptrlang.ErrConfig},
		{cloneConfig(ptrlang.Config{MaxNumberBits: 1000}), ptrlang.ErrLimit},
		{cloneConfig(ptrlang.Config{MaxNumberBytes: 600}), ptrlang.ErrLimit},
	} {
		_, err := m.Clone(c.config)
		wantErr(t, err, c.want)
	}
	_, err := new(ptrlang.Machine).Clone(ptrlang.Config{})
	wantErr(t, err, ptrlang.ErrConfig)

	clone, err := m.Clone(cloneConfig(ptrlang.Config{}))
	check(t, err)
	_, err = clone.Len(get(t, m, "data"))
	wantErr(t, err, ptrlang.ErrStale)
}

func TestOnlyReachableNumbersCountAgainstAClone(t *testing.T) {
	src := number("x", 64) + "x = 18446744073709551616"
	m := newMachine(t, forever(src, ""), 0, ptrlang.Config{})
	wantErr(t, m.RunSteps(t.Context(), 100), ptrlang.ErrStepLimit)
	early := func(gc.Collection) { t.Error("a hook was called before Clone returned") }
	_, err := m.Clone(ptrlang.Config{MaxNumberBits: 65, MaxNumberBytes: 112, OnCollect: early})
	check(t, err)
}
