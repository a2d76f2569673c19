package ptrlang_test

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/ptrlang/ptrgc/ptrlang"
)

// growers are programs whose live data grows, so that most allocations set a record.
func growers(n int) []shape {
	grow := func(body, after string) string {
		const loop = "one = 1;two = 2;five = 5;n = %d;while n; %s; n = sub n one;%s"
		return strings.ReplaceAll(fmt.Sprintf(loop, n, body, after), ";", "\n")
	}
	const (
		node  = "list = alloc two list"
		churn = "; k = 20; while k;  t = alloc five k;  k = sub k one; t = 0"
		again = "list = 0;n = 1000;while n; list = alloc two list; n = sub n one"
	)
	return []shape{
		{name: "grows", source: grow(node, ""), peak: 2 * n},
		{name: "grows and drops", source: grow(node, again), peak: 2 * n},
		{name: "grows with garbage", source: grow(node+"; t = alloc five n; t = 0", "list = 0"), peak: 2*n + 5},
		{name: "grows slowly", source: grow(node+churn, "list = 0"), peak: 2*n + 5},
		{name: "sawtooth", source: grow("k = add k one; t = alloc k zero; t = 0; "+
			"m = 500; k = mod k m; "+node, ""), peak: 2*n - 2 + 500},
	}
}

func wantPeak(tb testing.TB, m *ptrlang.Machine, want int) {
	tb.Helper()
	got, err := m.Peak(tb.Context())
	if got != want || err != nil {
		tb.Fatalf("got a peak of %d and the error %v, want %d", got, err, want)
	}
}

func TestPeak(t *testing.T) {
	all := growers(5000)
	if !builtWithRace() {
		all = append(all, shapes(t)...)
	}
	for _, s := range all {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			wantPeak(t, newMachine(t, s.source, math.MaxInt, ptrlang.Config{}), s.peak)
		})
	}
}

func TestPeakOfTheRestOfARun(t *testing.T) {
	const src = "n = 50\np = alloc n n\np = 0\nn = 3\np = alloc n n"
	hook := func(ptrlang.Step) {}
	m := newMachine(t, src, 52, ptrlang.Config{OnStep: func(s ptrlang.Step) { hook(s) }})
	check(t, m.SetCells("input", make([]ptrlang.Value, 2)))
	for _, want := range []int{52, 52, 52, 5, 5, 5, 5} {
		before := fmt.Sprint(m.Vars(), m.Stats(), m.Fuel())
		hook = func(ptrlang.Step) { t.Error("Peak called a hook") }
		wantPeak(t, m, want)
		if after := fmt.Sprint(m.Vars(), m.Stats(), m.Fuel()); after != before {
			t.Errorf("Peak changed the machine from %s to %s", before, after)
		}
		hook = func(ptrlang.Step) {}
		_ = m.RunSteps(t.Context(), 1) // which ends or is stopped
	}
	wantPeak(t, newMachine(t, "", 0, ptrlang.Config{}), 0)
	wantPeak(t, halfRun(t, 1000), 404)
}

func TestPeakOfARunThatDoesNotEnd(t *testing.T) {
	for src, want := range map[string]error{
		"n = 9\np = alloc n n\nn = div n zero":    ptrlang.ErrDivideByZero,
		forever("", "p = alloc two p"):            ptrlang.ErrOutOfMemory,
		"n = 99999999999999999999\np = alloc n n": ptrlang.ErrOutOfMemory,
		forever("x = 3", "x = mul x x"):           ptrlang.ErrLimit,
	} {
		m := newMachine(t, src, 1000, ptrlang.Config{MaxNumberBits: 1000})
		_, err := m.Peak(t.Context())
		wantErr(t, err, want)
		if run := m.Run(t.Context()); err.Error() != run.Error() {
			t.Errorf("got %v, want %v", err, run)
		}
	}

	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	_, err := newMachine(t, forever("", "p = alloc two two"), 10, ptrlang.Config{}).Peak(ctx)
	wantErr(t, err, context.DeadlineExceeded)
	_, err = new(ptrlang.Machine).Peak(ctx)
	wantErr(t, err, ptrlang.ErrConfig)
}

func TestPeakOfARequestThatNoHeapHolds(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	for _, n := range []int64{1 << 30, 1 << 59, 1 << 61, 3 << 60, math.MaxInt64} {
		src := fmt.Sprintf("n = %d\np = alloc n n", n)
		m := newMachine(t, src, math.MaxInt, ptrlang.Config{})
		_, err := m.Peak(ctx)
		want := m.Run(t.Context())
		if err == nil || err.Error() != want.Error() {
			t.Errorf("%d cells: got %v, want %v", n, err, want)
		}
	}
}

// In these runs the reachable cells are not all that decides.
func TestPeakIsChecked(t *testing.T) {
	const usesIDs = `
		one = 1
		spacing = 2147483648
		n = 300
		while n
		 p = alloc one one
		 n = sub n one
		id = div p spacing
		n = sub n id
		size = mod n spacing
		k = 37
		size = mod size k
		p = alloc size one`
	churns := strings.Replace(fiveAllocs, "while one", "n = 300\n\twhile n\n\t n = sub n one", 1)
	for src, config := range map[string]ptrlang.Config{
		usesIDs: {},
		churns:  {MaxWorkPerCell: 1},
	} {
		peak, err := newMachine(t, src, 100_000, config).Peak(t.Context())
		check(t, err)
		check(t, newMachine(t, src, peak, config).Run(t.Context()))
		if newMachine(t, src, peak-1, config).Run(t.Context()) == nil {
			t.Errorf("got a peak of %d, but the run ends in fewer:%s", peak, src)
		}
	}
}

// BenchmarkPeak gives the time of Peak as a multiple of that of a run in the peak.
func BenchmarkPeak(b *testing.B) {
	for _, s := range append(shapes(b), growers(100_000)...) {
		b.Run(s.name, func(b *testing.B) {
			var run, search time.Duration
			for b.Loop() {
				start := time.Now()
				check(b, newMachine(b, s.source, s.peak, ptrlang.Config{}).Run(b.Context()))
				between := time.Now()
				wantPeak(b, newMachine(b, s.source, roomy, ptrlang.Config{}), s.peak)
				run += between.Sub(start)
				search += time.Since(between)
			}
			b.ReportMetric(float64(search)/float64(run), "runs")
		})
	}
}
