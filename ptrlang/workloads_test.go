package ptrlang_test

import (
	"context"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/ptrlang/ptrgc/ptrlang"
)

const (
	roomy      = 4_000_000
	tightCells = 1_000_006
)

var workloads = []struct {
	name    string
	memSize int
	result  int64
}{
	{"collatz", roomy, 35669725},
	{"sieve", roomy, 1569960},
	{"sort", roomy, 179248256},
	{"lists", roomy, 5005000000},
	{"trees", roomy, 13107100},
	{"tight", roomy, 12625002750000},
	{"tight", tightCells, 12625002750000},
}

func readFile(tb testing.TB, path string) string {
	tb.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	return string(data)
}

func workload(tb testing.TB, name string) string {
	tb.Helper()
	return readFile(tb, "testdata/workloads/"+name+".ptr")
}

func TestWorkloads(t *testing.T) {
	for _, w := range workloads {
		t.Run(fmt.Sprint(w.name, "/", w.memSize), func(t *testing.T) {
			t.Parallel()
			m := newMachine(t, workload(t, w.name), w.memSize, ptrlang.Config{})
			check(t, m.Run(t.Context()))
			wantVar(t, m, "result", ptrlang.Int(w.result))
			if s := m.Stats(); s.CellsCopied > 2*s.CellsAllocated || s.FullCollections > 40 {
				t.Errorf("got %+v, want at most 2 copies a cell and 40 full collections", s)
			}
		})
	}
}

func TestTightFailsInOneCellFewer(t *testing.T) {
	vars, err := ptrlang.DoPtr(workload(t, "tight"), tightCells-1)
	wantErr(t, err, ptrlang.ErrOutOfMemory)
	if line := vars[ptrlang.ErrorVar]; line != ptrlang.Int(10) {
		t.Errorf("failed on line %v, want 10", line)
	}
}

// benchmarkRun times compiling and running src, and checks its result.
func benchmarkRun(b *testing.B, src string, memSize int, result int64, run func(*ptrlang.Machine) error) {
	b.ReportAllocs()
	for b.Loop() {
		m := newMachine(b, src, memSize, ptrlang.Config{})
		check(b, run(m))
		wantVar(b, m, "result", ptrlang.Int(result))
	}
}

func runFreely(m *ptrlang.Machine) error { return m.Run(context.Background()) }

func BenchmarkWorkloads(b *testing.B) {
	for _, w := range workloads {
		b.Run(fmt.Sprint(w.name, "/", w.memSize), func(b *testing.B) {
			benchmarkRun(b, workload(b, w.name), w.memSize, w.result, runFreely)
		})
	}
}

// BenchmarkLimited is BenchmarkWorkloads under a deadline and a step budget.
func BenchmarkLimited(b *testing.B) {
	for _, w := range workloads {
		b.Run(fmt.Sprint(w.name, "/", w.memSize), func(b *testing.B) {
			benchmarkRun(b, workload(b, w.name), w.memSize, w.result, func(m *ptrlang.Machine) error {
				ctx, cancel := context.WithTimeout(b.Context(), time.Hour)
				defer cancel()
				return m.RunSteps(ctx, 1e9)
			})
		})
	}
}

func BenchmarkStartUp(b *testing.B) {
	src := readFile(b, "../examples/programs/sum.ptr")
	for _, memSize := range []int{16, 1 << 30} {
		b.Run(fmt.Sprint(memSize), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if vars, err := ptrlang.DoPtr(src, memSize); err != nil || vars["z"] != ptrlang.Int(4) {
					b.Fatal(vars, err)
				}
			}
		})
	}
}

// BenchmarkScaling grows each kind of size tenfold. Every program leaves n in result.
func BenchmarkScaling(b *testing.B) {
	const countDown = "one = 1\ntwo = 2\nn = %d\nwhile n\n%s result = add result one\n n = sub n one\n"
	kinds := []struct {
		name   string
		n      int
		source func(n int) string
	}{
		{"lines", 50_000, func(n int) string { return "one = 1\n" + strings.Repeat("result = add result one\n", n) }},
		{"variables", 50_000, func(n int) string {
			var src strings.Builder
			for i := range n {
				fmt.Fprintf(&src, "v%06d = alloc one one\n", i)
			}
			return fmt.Sprintf("one = 1\n%sresult = %d\n", &src, n)
		}},
		{"live", 500_000, func(n int) string { return fmt.Sprintf(countDown, n, " list = alloc two list\n") }},
		{"steps", 5_000_000, func(n int) string { return fmt.Sprintf(countDown, n, "") }},
	}
	for _, kind := range kinds {
		for _, n := range []int{kind.n, 10 * kind.n} {
			b.Run(fmt.Sprint(kind.name, "/", n), func(b *testing.B) {
				benchmarkRun(b, kind.source(n), 1<<30, int64(n), runFreely)
			})
		}
	}
}

// BenchmarkQueue is the slow case: old objects die one by one in a heap with
// little to spare.
func BenchmarkQueue(b *testing.B) {
	const nodes, rounds = 50_000, 10_000
	src := fmt.Sprintf(`
		one = 1
		two = 2
		n = %d
		head = alloc two zero
		tail = add head zero
		result = %d
		while n
		 node = alloc two zero
		 t = set tail node
		 tail = add node zero
		 n = sub n one
		 full = leq n result
		 if full
		  head = get head zero
	`, nodes+rounds, rounds)
	for _, spare := range []int{10, 1000, 10_000} {
		b.Run(fmt.Sprint("spare/", spare), func(b *testing.B) { benchmarkRun(b, src, 2*nodes+spare, rounds, runFreely) })
	}
}

// BenchmarkBigNumbers covers numbers just over a machine word, and far over.
func BenchmarkBigNumbers(b *testing.B) {
	for name, c := range map[string]struct {
		setUp, body string
		result      int64
	}{
		"mulmod":    {"n = 1000000\na = 1234567890123456789\nm = 2305843009213693951\nx = 3", "x = mul x a\n x = mod x m", 824657},
		"fibonacci": {"n = 50000\ny = 1", "t = add x y\n x = add y zero\n y = add t zero", 895516},
	} {
		src := fmt.Sprintf("one = 1\n%s\nwhile n\n %s\n n = sub n one\nm = 1000003\nresult = mod x m", c.setUp, c.body)
		b.Run(name, func(b *testing.B) { benchmarkRun(b, src, 0, c.result, runFreely) })
	}
}
