package ptrlang_test

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/allocs"
	"github.com/ptrlang/ptrgc/ptrlang"
)

func wantLimit(t *testing.T, err error, line int, name string) {
	t.Helper()
	if e := failure(t, err, ptrlang.ErrLimit); e.Line != line || !strings.Contains(e.Msg, name) {
		t.Errorf("got error %v, want line %d and %q", e, line, name)
	}
}

func TestSourceLimits(t *testing.T) {
	nested := func(depth int) string {
		var src strings.Builder
		for i := range depth {
			src.WriteString(strings.Repeat(" ", i) + "while x\n")
		}
		return "x = 1\n" + src.String() + strings.Repeat(" ", depth) + "x = 0"
	}
	for _, c := range []struct {
		source      func(n int) string
		limit, line int
		name        string
	}{
		{func(n int) string { return "#" + strings.Repeat(" ", n-1) }, 16 << 20, 1, "source size limit of 16 MiB"},
		{nested, 1000, 1003, "nesting is deeper than 1000 levels"},
		{func(n int) string { return "\nx = -" + strings.Repeat("9", n) }, 100_000, 2, "at most 100000 digits"},
	} {
		_, err := ptrlang.DoPtr(c.source(c.limit), 0)
		check(t, err)
		_, err = ptrlang.DoPtr(c.source(c.limit+1), 0)
		wantLimit(t, err, c.line, c.name)
	}
}

func TestNumberBitsLimit(t *testing.T) {
	vars, err := ptrlang.DoPtr("x = 2\nwhile x\n x = mul x x", 0)
	wantLimit(t, err, 3, "at most 4194304 bits")
	if vars["x"] != powerOfTwo(1<<21) {
		t.Errorf("x has %d bits", vars["x"].BigInt().BitLen())
	}

	for _, double := range []string{"add x x", "mul x two"} {
		m := newMachine(t, "two = 2\nx = 1\nwhile x\n x = "+double, 0, ptrlang.Config{MaxNumberBits: 100})
		wantLimit(t, m.Run(t.Context()), 4, "at most 100 bits")
		wantVar(t, m, "x", powerOfTwo(99))
		wantLimit(t, m.Set("x", powerOfTwo(100)), 0, "at most 100 bits")
	}
}

func TestNumberBytesLimitIsExact(t *testing.T) {
	const (
		src  = "one = 1\nn = 20\np = alloc n zero\nq = add p zero\nwhile n\n x = add x one\n x = add x one\n q = set q x\n n = sub n one"
		each = 96 + 16
	)
	for bytes, fits := range map[int64]bool{20 * each: true, 20*each - 1: false} {
		m := newMachine(t, src, 20, ptrlang.Config{MaxNumberBytes: bytes, YoungCells: 30})
		check(t, m.Set("x", powerOfTwo(100)))
		if err := m.Run(t.Context()); fits {
			check(t, err)
		} else {
			wantLimit(t, err, 6, fmt.Sprint("more than ", bytes, " bytes"))
		}
	}

	m := newMachine(t, "two = 2\nwhile two\n x = add x two\n list = alloc two list\n t = set list x", 1000, ptrlang.Config{})
	check(t, m.Set("x", powerOfTwo(1<<22-1)))
	wantLimit(t, m.Run(t.Context()), 3, fmt.Sprint("more than ", 64<<20+128*1000, " bytes"))
}

func TestEqualInputsShareOneNumber(t *testing.T) {
	m := newMachine(t, "", 3, ptrlang.Config{MaxNumberBytes: 200})
	check(t, m.SetCells("a", []ptrlang.Value{powerOfTwo(63), powerOfTwo(63), powerOfTwo(63)}))
	if v, err := m.Load(get(t, m, "a"), 2); v != powerOfTwo(63) || m.Stats().HostBytes != 104 {
		t.Errorf("got %v, %v, with %+v", v, err, m.Stats())
	}
}

func TestScratchNumbersAreNotKept(t *testing.T) {
	before, _ := goHeap()
	m := newMachine(t, "y = add x x\ny = mod x y\nx = 0\ny = 0", 0, ptrlang.Config{MaxNumberBits: 1 << 27})
	check(t, m.Set("x", powerOfTwo(1<<26)))
	check(t, errors.Join(m.Run(t.Context()), m.Collect()))
	if now, _ := goHeap(); now-before > 4<<20 {
		t.Errorf("%d bytes are held", now-before)
	}
	runtime.KeepAlive(m)
}

func TestCellCap(t *testing.T) {
	src := fmt.Sprintf("one = 1\np = alloc one one\nn = %d\nq = alloc n n", gc.MaxCells)
	_, err := ptrlang.DoPtr(src, math.MaxInt)
	wantLimit(t, err, 4, fmt.Sprint("no heap holds more than ", gc.MaxCells))
	_, err = ptrlang.DoPtr(src, gc.MaxCells+1)
	wantErr(t, err, ptrlang.ErrLimit)
	_, err = ptrlang.DoPtr(src, gc.MaxCells)
	wantErr(t, err, ptrlang.ErrOutOfMemory)
}

// goHeap returns the bytes that are live in Go's heap, and that were ever allocated.
func goHeap() (live, total int64) {
	runtime.GC()
	var s runtime.MemStats
	runtime.ReadMemStats(&s)
	return int64(s.HeapAlloc), int64(s.TotalAlloc)
}

// TestHostMemoryFormula holds the formula in docs/limits.md against the programs
// that come nearest to it.
func TestHostMemoryFormula(t *testing.T) {
	const (
		constant = 4 << 20
		// refill makes an array of all memSize cells, and overwrites them for ever.
		refill = "array = alloc n zero\nwhile one\n p = add array zero\n i = add n zero\n while i\n  %s\n  p = set p v\n  i = sub i one"
	)
	for name, c := range map[string]struct {
		src         string
		memSize     int
		numberBytes int64
	}{
		"one-cell objects":     {"while one\n list = 0\n i = add n zero\n while i\n  list = alloc one list\n  i = sub i one", 600_000, 0},
		"empty objects held":   {fmt.Sprintf(refill, "v = alloc zero zero"), 600_000, 0},
		"big numbers held":     {fmt.Sprintf(refill, "v = add x i"), 100_000, 12 << 20},
		"empty object garbage": {"while one\n p = alloc zero zero", 0, 0},
		"big number garbage":   {"while one\n v = add x one", 0, 0},
	} {
		for _, noGenerations := range []bool{false, true} {
			if noGenerations && !inLongRun() {
				continue
			}
			memSize := c.memSize
			if memSize == 0 {
				memSize = math.MaxInt // and costs nothing
			}
			before, _ := goHeap()
			m := newMachine(t, "one = 1\n"+c.src, memSize, ptrlang.Config{MaxNumberBytes: c.numberBytes, NoGenerations: noGenerations})
			check(t, m.Set("n", ptrlang.Int(c.memSize)))
			check(t, m.Set("x", powerOfTwo(100)))
			bound := 48*int64(c.memSize) + c.numberBytes*5/4 + constant
			for range 12 {
				wantErr(t, m.RunSteps(t.Context(), int64(max(c.memSize, 50_000))), ptrlang.ErrStepLimit)
				if now, _ := goHeap(); now-before > bound {
					t.Fatalf("%s: %d bytes are held, want at most %d", name, now-before, bound)
				}
			}
			runtime.KeepAlive(m)
		}
	}
}

func TestHugeMemSizeCostsNothing(t *testing.T) {
	src := readFile(t, "../examples/programs/sum.ptr")
	const runs = 100
	for _, memSize := range []int{16, 1 << 30, math.MaxInt} {
		_, before := goHeap()
		for range runs {
			_, err := ptrlang.DoPtr(src, memSize)
			check(t, err)
		}
		if _, after := goHeap(); after-before >= runs*8<<10 {
			t.Errorf("memSize %d: %d bytes a run, want under 8 KiB", memSize, (after-before)/runs)
		}
	}
}

func TestSharedBigNumberIsExportedOnce(t *testing.T) {
	m := newMachine(t, "n = 1000\np = alloc n x", 1000, ptrlang.Config{})
	check(t, m.Set("x", powerOfTwo(1<<20)))
	check(t, m.Run(t.Context()))
	_, before := goHeap()
	_, err := m.Cells(get(t, m, "p"))
	if _, after := goHeap(); err != nil || after-before > 1<<20 {
		t.Errorf("Cells allocated %d bytes, with error %v", after-before, err)
	}
}

func TestSteadyStateDoesNotAllocate(t *testing.T) {
	for name, memSize := range map[string]int{"lists": roomy, "tight": tightCells} {
		m := newMachine(t, workload(t, name), memSize, ptrlang.Config{})
		count := func(steps int64) int64 { // which leaves out the error that the run stops with
			return allocs.By("vm.(*Machine).advance", func() { wantErr(t, m.RunSteps(t.Context(), steps), ptrlang.ErrStepLimit) })
		}
		warmingUp, before := count(4_000_000), m.Stats().CellsAllocated
		if n := count(2_000_000); warmingUp == 0 || n > 0 || m.Stats().CellsAllocated < before+400_000 {
			t.Errorf("%s: %d allocations, after %d in warming up; %+v", name, n, warmingUp, m.Stats())
		}
	}
}

func TestDeepStructuresNeedNoStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	m := newMachine(t, "one = 1\nfirst = alloc one zero\nlist = add first zero\nwhile one\n list = alloc one list\n t = set first list", 300_000, ptrlang.Config{})
	e := failure(t, m.Run(t.Context()), ptrlang.ErrOutOfMemory)
	if printed := fmt.Sprint(m.Vars()); e.Shortage.Reachable != 300_000 || m.Stats().LiveCells != 300_000 || len(printed) > 200 {
		t.Errorf("got %v and %.200s", e, printed)
	}
}
