package ptrlang_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/ptrlang"
)

// These tests hold a call's cost to what it reads or writes, in bytes allocated and in the
// collector's work. What neither shows is tested beside the code that might read too much:
// see TestPosReadsNoLongLine in package syntax, and TestUndefinedVariablesCostNothing in vm.

// allocated returns the bytes that each of many calls of f allocates, after the first.
func allocated(f func()) int64 {
	const calls = 200
	f()
	_, before := goHeap()
	for range calls {
		f()
	}
	_, after := goHeap()
	return (after - before) / calls
}

func TestCallsCostWhatTheyTouch(t *testing.T) {
	const most = 2 << 10
	long := newMachine(t, "one = 1\nwhile one\n"+strings.Repeat(" x = add x one\n", 100_000), 0, ptrlang.Config{})
	crowded := newMachine(t, "one = 1\nwhile n\n list = alloc one list\n n = sub n one\nwhile one\n p = alloc one one", math.MaxInt, ptrlang.Config{})
	check(t, crowded.Set("n", ptrlang.Int(1_000_000)))
	wantErr(t, crowded.RunSteps(t.Context(), 3_000_100), ptrlang.ErrStepLimit)
	traced := newMachine(t, "while x\n y = add x zero", 1, ptrlang.Config{OnStep: func(ptrlang.Step) {}})
	huge := powerOfTwo(1 << 21)
	check(t, errors.Join(traced.Set("x", huge), traced.SetCells("p", []ptrlang.Value{huge})))
	constant := newMachine(t, "one = 1\nwhile one\n x = "+strings.Repeat("9", 100_000), 0, ptrlang.Config{})

	i := 0
	for name, call := range map[string]func(){
		"Set between slices": func() {
			i++
			_, _ = long.Set("one", ptrlang.Int(i)), long.RunSteps(t.Context(), 3)
		},
		"Get of a short-lived address": func() { _ = crowded.RunSteps(t.Context(), 70_000); crowded.Get("p") },
		"OnStep":                       func() { _ = traced.RunSteps(t.Context(), 10) },
		"Vars":                         func() { traced.Vars() },
		"Set of a big number":          func() { check(t, traced.Set("z", huge)) },
		"Cells":                        func() { _, _ = traced.Cells(get(t, traced, "p")) },
		"Int64":                        func() { huge.Int64() },
		"a long constant":              func() { _ = constant.RunSteps(t.Context(), 2) },
	} {
		if n := allocated(call); n > most {
			t.Errorf("%s allocates %d bytes, want at most %d", name, n, most)
		}
	}
	check(t, crowded.Set("list", ptrlang.Int(0)))
	if n := allocated(func() { crowded.Stats() }); n > most {
		t.Errorf("Stats of one object, %v, allocates %d bytes", get(t, crowded, "p"), n)
	}
}

// Each store is of a new big number, in a heap that has room for just one more.
func TestStoresInOneCallTakeLinearWork(t *testing.T) {
	const src = `
		one = 1
		table = alloc n zero
		p = add table zero
		while n
		 box = alloc one zero
		 p = set p box
		 n = sub n one
		x = f table table`
	workPerStore := func(n int) int64 {
		var m *ptrlang.Machine
		var work int64
		m = withFunc(t, src, 2*n, ptrlang.Config{MaxNumberBytes: 104}, func(c *ptrlang.Call) (ptrlang.Value, error) {
			before := m.Stats().Work
			for i := range n {
				box, err := c.Load(c.A, i)
				check(t, err)
				check(t, c.Store(box, 0, ptrlang.Int(uint64(1<<63)+uint64(i))))
				check(t, c.Store(box, 0, ptrlang.Int(i)))
			}
			work = m.Stats().Work - before
			return c.A, nil
		})
		check(t, errors.Join(m.Set("n", ptrlang.Int(n)), m.Run(t.Context())))
		return work / int64(n)
	}
	if few, many := workPerStore(2_000), workPerStore(20_000); few == 0 || many > 2*few {
		t.Errorf("the work of a store is %d among 2,000, and %d among 20,000", few, many)
	}
}

// The heap is full of a long list, and each call replaces a little beside it.
func TestWritesInAFullHeapTakeLittleWork(t *testing.T) {
	const src = `
		one = 1
		while n
		 list = alloc one list
		 n = sub n one
		while one
		 x = 0
		 x = f zero zero`
	const calls, spare = 5_000, 3
	workPerCall := func(n int, call func(m *ptrlang.Machine, i int)) int64 {
		m := withFunc(t, src, n+spare, ptrlang.Config{}, func(c *ptrlang.Call) (ptrlang.Value, error) {
			return c.NewObject(c.NewObject(c.A), powerOfTwo(70)), c.Reserve(spare)
		})
		check(t, m.Set("n", ptrlang.Int(n)))
		wantErr(t, m.RunSteps(t.Context(), int64(3*n+3)), ptrlang.ErrStepLimit)
		var before int64
		for i := range 2 * calls {
			if i == calls {
				before = m.Stats().Work
			}
			call(m, i)
		}
		return (m.Stats().Work - before) / calls
	}
	for name, call := range map[string]func(*ptrlang.Machine, int){
		"Reserve and NewObject": func(m *ptrlang.Machine, _ int) {
			wantErr(t, m.RunSteps(t.Context(), 3), ptrlang.ErrStepLimit)
		},
		"SetCells": func(m *ptrlang.Machine, i int) {
			check(t, m.SetCells("x", []ptrlang.Value{{}, {}, ptrlang.Int(uint64(1<<63) + uint64(i))}))
		},
	} {
		if small, large := workPerCall(1_000, call), workPerCall(50_000, call); large > 2*small {
			t.Errorf("%s: the work is %d beside 1,000 cells, and %d beside 50,000", name, small, large)
		}
	}
}

func TestLongLoopIsPreparedAsItRuns(t *testing.T) {
	m := newMachine(t, "one = 1\nwhile one\n"+strings.Repeat(" x = add x one\n", 500_000), 0, ptrlang.Config{})
	_, before := goHeap()
	wantErr(t, m.Run(&countdown{t.Context(), 100, func() {}}), context.Canceled)
	if _, after := goHeap(); after-before > 512<<10 {
		t.Errorf("%d bytes are allocated in %d steps", after-before, m.Steps())
	}
}

// wantHeld fails if more than bound bytes have come to be held since before.
func wantHeld(t *testing.T, m *ptrlang.Machine, before, bound int64) {
	t.Helper()
	if now, _ := goHeap(); now-before > bound {
		t.Fatalf("%d bytes are held, want at most %d", now-before, bound)
	}
	runtime.KeepAlive(m)
}

func TestFormulaHoldsAfterSetCells(t *testing.T) {
	const n = 500_000
	before, _ := goHeap()
	m := newMachine(t, "one = 1\nwhile one\n p = alloc zero zero", n, ptrlang.Config{})
	check(t, m.SetCells("data", make([]ptrlang.Value, n)))
	for range 5 {
		wantErr(t, m.RunSteps(t.Context(), 4*n), ptrlang.ErrStepLimit)
		wantHeld(t, m, before, 48*n+4<<20)
	}
}

// The new objects are all roots for a while, and the heap must not size itself for that.
func TestFormulaHoldsAfterManyNewObjects(t *testing.T) {
	skipUnlessLongRun(t)
	const n = 300_000
	before, _ := goHeap()
	const src = "one = 1\nx = f zero zero\nwhile one\n p = alloc zero zero"
	m := withFunc(t, src, n, ptrlang.Config{}, func(c *ptrlang.Call) (ptrlang.Value, error) {
		list := c.A
		for range n {
			list = c.NewObject(list)
		}
		return list, nil
	})
	for range 3 {
		wantErr(t, m.RunSteps(t.Context(), 2*n), ptrlang.ErrStepLimit)
		wantHeld(t, m, before, 48*n+4<<20)
	}
	_, err := ptrlang.Restore(bytes.NewReader(save(t, m)), n, ptrlang.Config{Funcs: anyFuncs})
	check(t, err)
}

func TestFormulaHoldsForNumbersFromTheHost(t *testing.T) {
	skipUnlessLongRun(t)
	const n, each = 300_000, 96 + 8
	before, _ := goHeap()
	m := newMachine(t, "", n, ptrlang.Config{MaxNumberBytes: n * each})
	for round := range uint64(2) {
		numbers := make([]ptrlang.Value, n)
		for i := range numbers {
			numbers[i] = ptrlang.Int(1<<63 + round*n + uint64(i))
		}
		check(t, m.SetCells("a", numbers))
		wantHeld(t, m, before, 48*n+n*each*5/4+4<<20)
	}
}

// Each variable holds an empty object, which takes an id and no cell.
func TestFormulaHoldsForVariablesFromTheHost(t *testing.T) {
	skipUnlessLongRun(t)
	const n, each, nameBytes = 230_000, 200, len("v000000")
	before, _ := goHeap()
	m := newMachine(t, "one = 1\nwhile one\n p = alloc zero zero", 0, ptrlang.Config{})
	for i := range n {
		check(t, m.SetCells(fmt.Sprintf("v%06d", i), nil))
	}
	m, err := ptrlang.Restore(bytes.NewReader(save(t, m)), 0, ptrlang.Config{})
	check(t, err)
	wantErr(t, m.RunSteps(t.Context(), 4*n), ptrlang.ErrStepLimit)
	wantHeld(t, m, before, int64(n*(each+2*nameBytes)))

	m.Reset()
	check(t, m.Collect())
	wantHeld(t, m, before, 4<<20)
}

func TestCollectGivesBackWhatResetHasKept(t *testing.T) {
	const n = 500_000
	before, _ := goHeap()
	m := newMachine(t, "one = 1\nwhile n\n list = alloc one list\n n = sub n one", n, ptrlang.Config{})
	for _, cellsAfterReset := range []int{0, 100} {
		check(t, errors.Join(m.Set("n", ptrlang.Int(n)), m.Run(t.Context())))
		m.Reset()
		check(t, errors.Join(m.Set("n", ptrlang.Int(cellsAfterReset)), m.Run(t.Context()), m.Collect()))
		wantHeld(t, m, before, 4<<20)
		m.Reset()
	}
}

// Go rounds a number just over 32 KiB up by a quarter, which leaves nothing for the
// rows of the small numbers that have gone.
func TestFormulaHoldsWhenNumbersChangeSize(t *testing.T) {
	skipUnlessLongRun(t)
	const (
		n, each = 500_000, 96 + 8
		fill    = "p = add table zero\ni = add %s zero\nwhile i\n %s\n p = set p v\n i = sub i one\n"
	)
	src := "one = 1\ntable = alloc n zero\n" + fmt.Sprintf(fill, "n", "v = add small i") +
		fmt.Sprintf(fill, "most", "v = 0") + fmt.Sprintf(fill, "most", "v = add large i")
	before, _ := goHeap()
	const bytes = (n+1)*each + 33<<10
	m := newMachine(t, src, n, ptrlang.Config{MaxNumberBytes: bytes})
	check(t, errors.Join(m.Set("n", ptrlang.Int(n)), m.Set("most", ptrlang.Int(n*7/10)), m.Set("small", powerOfTwo(62)), m.Set("large", powerOfTwo(32<<13))))
	wantLimit(t, m.Run(t.Context()), 18, "big numbers")
	wantHeld(t, m, before, 48*n+bytes*5/4+4<<20)
}

func TestReadingAnAddressCostsLittle(t *testing.T) {
	const n, read = 640_000, 10_000
	m := newMachine(t, "one = 1\ntable = alloc n zero\np = add table zero\nwhile n\n v = alloc zero zero\n p = set p v\n n = sub n one", n, ptrlang.Config{})
	check(t, errors.Join(m.Set("n", ptrlang.Int(n)), m.Run(t.Context())))
	table := get(t, m, "table")
	before, _ := goHeap()
	for i := range read {
		_, err := m.Load(table, i*(n/read))
		check(t, err)
	}
	wantHeld(t, m, before, 16*read)
}
