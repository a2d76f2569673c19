package ptrlang_test

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ptrlang/ptrgc/ptrlang"
)

const (
	roomy      = 4_000_000
	tightCells = 1_000_006
)

// A run is a workload in one size of memory.
type run struct {
	Name, Set string
	Result    int64
	Peak      int // the least memSize that will do, or 0 if the index does not say

	memSize int
}

func (r run) String() string { return fmt.Sprint(r.Name, "/", r.memSize) }

// workloads returns a roomy run of each workload, and one at its peak.
func workloads(tb testing.TB) (runs []run) {
	tb.Helper()
	var index []run
	check(tb, json.Unmarshal([]byte(readFile(tb, "testdata/workloads/index.json")), &index))
	for _, r := range index {
		for _, r.memSize = range []int{roomy, r.Peak} {
			if r.memSize > 0 {
				runs = append(runs, r)
			}
		}
	}
	return runs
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
	quick := []string{"lists", "sort", "deque"}
	for _, w := range workloads(t) {
		t.Run(w.String(), func(t *testing.T) {
			if !slices.Contains(quick, w.Name) {
				skipUnlessLongRun(t)
			}
			t.Parallel()
			m := newMachine(t, workload(t, w.Name), w.memSize, ptrlang.Config{})
			check(t, m.Run(t.Context()))
			wantVar(t, m, "result", ptrlang.Int(w.Result))
			work := int64(4)
			if w.memSize == w.Peak {
				work = 40
				_, err := ptrlang.DoPtr(workload(t, w.Name), w.Peak-1)
				wantErr(t, err, ptrlang.ErrOutOfMemory)
			}
			if s := m.Stats(); s.Work > work*max(s.CellsAllocated, s.ObjectsAllocated) {
				t.Errorf("got %+v, want work of at most %d a cell", s, work)
			}
		})
	}
}

// numbersAtPeak is the least MaxNumberBytes for the numbers workload: the table's,
// the constant, and the one about to be stored.
const numbersAtPeak = (50_000 + 2) * (96 + 16)

func TestBigNumbersThatDieOldAtTheirLimit(t *testing.T) {
	m := newMachine(t, workload(t, "numbers"), roomy, ptrlang.Config{MaxNumberBytes: numbersAtPeak})
	check(t, m.Run(t.Context()))
	wantVar(t, m, "result", ptrlang.Int(int64(498750475000)))
	if s := m.Stats(); s.Work > 80*s.ObjectsAllocated {
		t.Errorf("got %+v, want work of at most 80 a number", s)
	}
	m = newMachine(t, workload(t, "numbers"), roomy, ptrlang.Config{MaxNumberBytes: numbersAtPeak - 1})
	wantErr(t, m.Run(t.Context()), ptrlang.ErrLimit)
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
	for _, w := range workloads(b) {
		b.Run(w.String(), func(b *testing.B) {
			benchmarkRun(b, workload(b, w.Name), w.memSize, w.Result, runFreely)
		})
	}
}

// BenchmarkLimited is BenchmarkWorkloads under a deadline and a step budget.
func BenchmarkLimited(b *testing.B) {
	for _, w := range workloads(b) {
		b.Run(w.String(), func(b *testing.B) {
			benchmarkRun(b, workload(b, w.Name), w.memSize, w.Result, func(m *ptrlang.Machine) error {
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

// BenchmarkAtTheLimit gives the cost of an allocation in a full heap, at two sizes.
func BenchmarkAtTheLimit(b *testing.B) {
	const steps = 20_000_000
	for _, w := range []struct {
		name           string
		size           int
		cellsEach, add int // the peak, in terms of size
	}{
		{"queue", 100_000, 2, 4}, {"cache", 50_000, 4, 3}, {"rings", 50_000, 4, 8}, {"deque", 50_000, 3, 6},
		{"lru", 50_000, 5, 3}, {"cycles", 200_000, 1, 20}, {"numbers", 50_000, 1, 0},
	} {
		for _, size := range []int{w.size, 10 * w.size} {
			b.Run(fmt.Sprint(w.name, "/", size), func(b *testing.B) {
				src := regexp.MustCompile(`(?m)^size = \d+`).ReplaceAllString(workload(b, w.name), fmt.Sprint("size = ", size))
				src = regexp.MustCompile(`(?m)^n = \d+`).ReplaceAllString(src, "n = 1000000000")
				m := newMachine(b, src, w.cellsEach*size+w.add, ptrlang.Config{MaxNumberBytes: int64(size+2) * (96 + 16)})
				wantErr(b, m.RunSteps(b.Context(), 2*steps), ptrlang.ErrStepLimit)
				before := m.Stats().ObjectsAllocated
				for b.Loop() {
					wantErr(b, m.RunSteps(b.Context(), steps), ptrlang.ErrStepLimit)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(m.Stats().ObjectsAllocated-before), "ns/object")
			})
		}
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

// BenchmarkAwkward runs what compiling is least likely to help.
func BenchmarkAwkward(b *testing.B) {
	const loop = "one = 1\ntwo = 2\nbig = 4611686018427387903\nn = %d\nsize = 1000\nwhile n\n%s n = sub n one\n"
	for _, c := range []struct {
		name, src string
		slice     int64
	}{
		{"overflow", fmt.Sprintf(loop, 500_000, " x = add big n\n x = sub x big\n"), 0},
		{"kinds", "p = alloc zero zero\n" + fmt.Sprintf(loop, 3_000_000, " t = add x zero\n x = mod n two\n if x\n  x = alloc one one\n y = mul x one\n"), 0},
		{"fills", fmt.Sprintf(loop, 300_000, " p = alloc size n\n"), 0},
		{"short loops", strings.Repeat(fmt.Sprintf(loop, 100, " x = add x n\n"), 30_000), 0},
		{"long body", fmt.Sprintf(loop, 100, strings.Repeat(" x = add x n\n", 200_000)), 0},
		{"slices", fmt.Sprintf(loop, 1_000_000, " x = add x n\n"), 10},
	} {
		b.Run(c.name, func(b *testing.B) {
			benchmarkRun(b, c.src+"result = 1", 1<<20, 1, func(m *ptrlang.Machine) (err error) {
				for err = ptrlang.ErrStepLimit; errors.Is(err, ptrlang.ErrStepLimit); {
					err = m.RunSteps(b.Context(), cmp.Or(c.slice, math.MaxInt64))
				}
				return err
			})
		})
	}
}
