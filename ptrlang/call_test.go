package ptrlang_test

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/internal/lend"
	"github.com/ptrlang/ptrgc/ptrlang"
)

// withFunc returns a machine whose program may call f.
func withFunc(tb testing.TB, src string, memSize int, config ptrlang.Config, f func(*ptrlang.Call) (ptrlang.Value, error)) *ptrlang.Machine {
	tb.Helper()
	p, err := ptrlang.CompileWith(src, ptrlang.Options{Funcs: []string{"unused", "f"}})
	check(tb, err)
	config.Funcs = map[string]ptrlang.Func{"f": func(_ context.Context, c *ptrlang.Call) (ptrlang.Value, error) { return f(c) }}
	m, err := ptrlang.NewMachine(p, memSize, config)
	check(tb, err)
	return m
}

// anyFuncs lets a snapshot of a machine from withFunc be restored.
var anyFuncs = map[string]ptrlang.Func{
	"f": func(context.Context, *ptrlang.Call) (ptrlang.Value, error) { return ptrlang.Value{}, nil },
}

func TestCallIsOneStepInEveryTier(t *testing.T) {
	var ops []string
	for _, config := range []ptrlang.Config{{}, {NoNative: true}, {OnStep: func(s ptrlang.Step) { ops = append(ops, s.Op) }}} {
		m := withFunc(t, "one = 1\nn = 100\nwhile n\n sum = f sum n\n n = sub n one", 0, config, func(c *ptrlang.Call) (ptrlang.Value, error) {
			return ptrlang.BigInt(new(big.Int).Add(c.A.BigInt(), new(big.Int).Lsh(c.B.BigInt(), 60))), nil
		})
		lend.From(m).ForceNative(1)
		lend.From(m).CheckBeliefs()
		check(t, m.Run(t.Context()))
		if wantVar(t, m, "sum", ptrlang.BigInt(new(big.Int).Lsh(big.NewInt(5050), 60))); m.Steps() != 303 {
			t.Errorf("%d steps", m.Steps())
		}
	}
	if ops[3] != "f" {
		t.Errorf("the steps are %q", ops[:5])
	}
}

func TestNewObjectIsChargedLikeAlloc(t *testing.T) {
	const src = "one = 1\ninner = alloc one one\nx = f inner zero\nx = f inner zero\ninner = 0\nx = f x zero"
	pair := func(c *ptrlang.Call) (ptrlang.Value, error) { return c.NewObject(c.A, powerOfTwo(70)), nil }
	for memSize, line := range map[int]int{2: 3, 3: 6, 4: 6, 5: 0} {
		m := withFunc(t, src, memSize, ptrlang.Config{Stress: true}, pair)
		if err := m.Run(t.Context()); line == 0 {
			check(t, err)
		} else if e := failure(t, err, ptrlang.ErrOutOfMemory); e.Line != line || e.Shortage.Reachable+2 <= memSize {
			t.Errorf("in %d cells: got error %v, want line %d", memSize, e, line)
		}
		check(t, m.Verify())
	}
}

func TestRootingIsNotTheFunctionsWorry(t *testing.T) {
	var kept *ptrlang.Call
	m := withFunc(t, "one = 1\np = alloc one one\np = alloc one p\nq = f p zero\nv = get q zero", 2, ptrlang.Config{Stress: true},
		func(c *ptrlang.Call) (ptrlang.Value, error) {
			kept = c
			inner, err := c.Load(c.A, 0)
			wantErr(t, c.Store(c.A, 1, c.B), ptrlang.ErrBounds)
			wantErr(t, c.Store(c.B, 0, c.B), ptrlang.ErrType)
			wantErr(t, c.Store(c.A, 0, c.NewObject()), ptrlang.ErrStale)
			return inner, errors.Join(err, c.Store(c.A, 0, powerOfTwo(70)), c.Store(inner, 0, powerOfTwo(80)))
		})
	check(t, m.Run(t.Context()))
	wantVar(t, m, "v", powerOfTwo(80))
	wantErr(t, kept.Store(kept.A, 0, kept.B), ptrlang.ErrStale)
}

func TestFailedCallIsMadeAgain(t *testing.T) {
	var m *ptrlang.Machine
	foreign, _ := ptrlang.DoPtr("p = alloc zero zero", 0)
	calls := 0
	m = withFunc(t, "\nx = f a b", 0, ptrlang.Config{}, func(*ptrlang.Call) (ptrlang.Value, error) {
		wantErr(t, m.Run(t.Context()), ptrlang.ErrBusy)
		m.Reset()
		switch calls++; calls {
		case 1:
			return ptrlang.Int(1), io.EOF
		case 2:
			return foreign["p"], nil
		case 3:
			panic("function")
		}
		return ptrlang.Int(calls), nil
	})
	for _, want := range []error{io.EOF, ptrlang.ErrStale} {
		if e := failure(t, m.Run(t.Context()), want); e.Line != 2 || fmt.Sprint(m.Vars()) != "map[#error:2 a:0 b:0]" {
			t.Errorf("got error %v, and %v", e, m.Vars())
		}
	}
	survive(func() { check(t, m.Run(t.Context())) })
	if wantVar(t, m, "x", ptrlang.Int(4)); m.Steps() != 1 {
		t.Errorf("%d steps", m.Steps())
	}
}

func TestFunctionNames(t *testing.T) {
	for _, name := range []string{"add", "", "a b"} {
		_, err := ptrlang.CompileWith("", ptrlang.Options{Funcs: []string{name}})
		wantErr(t, err, ptrlang.ErrConfig)
	}
	o := ptrlang.Options{Funcs: []string{"random"}}
	for src, want := range map[string]string{"x = randon a b": `did you mean "random"?`, "x = random a": "random's second operand"} {
		if _, err := ptrlang.CompileWith(src, o); !strings.Contains(failure(t, err, ptrlang.ErrSyntax).Msg, want) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
	p, err := ptrlang.CompileWith("x = random a b", o)
	check(t, err)
	_, err = ptrlang.NewMachine(p, 0, ptrlang.Config{Funcs: map[string]ptrlang.Func{"random": nil}})
	wantErr(t, err, ptrlang.ErrConfig)
	_, err = ptrlang.NewMachine(p, 0, ptrlang.Config{Funcs: map[string]ptrlang.Func{"Random": nil}})
	if wantErr(t, err, ptrlang.ErrConfig); !strings.Contains(err.Error(), `"Random"`) {
		t.Errorf("got error %v, want a suggestion", err)
	}
}

func TestResetKeepsMemoryAndNothingElse(t *testing.T) {
	m := newMachine(t, "one = 1\nwhile n\n list = alloc one list\n n = sub n one", 1<<20, ptrlang.Config{NoNative: true})
	run := func() {
		m.Reset()
		check(t, errors.Join(m.Set("n", ptrlang.Int(100_000)), m.Run(t.Context())))
	}
	run()
	before := get(t, m, "list")
	_, allocatedBefore := goHeap()
	run()
	if _, now := goHeap(); now-allocatedBefore > 100<<10 || get(t, m, "list").String() != before.String() {
		t.Errorf("the second run allocates %d bytes, and ends at %v", now-allocatedBefore, get(t, m, "list"))
	}
	_, err := m.Len(before)
	wantErr(t, err, ptrlang.ErrStale)
}

func TestStandInIsGoodForOneCall(t *testing.T) {
	var first ptrlang.Value
	m := withFunc(t, "a = f a a\nb = f a a", 9, ptrlang.Config{}, func(c *ptrlang.Call) (ptrlang.Value, error) {
		first = cmp.Or(first, c.NewObject(c.A))
		return first, nil
	})
	if e := failure(t, m.Run(t.Context()), ptrlang.ErrStale); e.Line != 2 {
		t.Errorf("got error %v, want line 2", e)
	}
}

func TestStoresInACallTakeNoMemory(t *testing.T) {
	m := withFunc(t, "one = 1\np = alloc one one\nx = f p p", 1, ptrlang.Config{MaxNumberBytes: 150}, func(c *ptrlang.Call) (ptrlang.Value, error) {
		before, _ := goHeap()
		for range 500_000 {
			if err := c.Store(c.A, 0, c.A); err != nil {
				return c.A, err
			}
		}
		wantHeld(t, nil, before, 100<<10)
		return c.A, errors.Join(c.Store(c.A, 0, powerOfTwo(70)), c.Store(c.A, 0, powerOfTwo(71)))
	})
	check(t, m.Run(t.Context()))
}
