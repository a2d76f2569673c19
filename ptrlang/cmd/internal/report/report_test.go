package report

import (
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/examples/programs"
	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/dtstest"
)

// record runs src for at most the given steps, and writes its page to w.
func record(tb testing.TB, w io.Writer, src string, memSize int, steps int64) *Recorder {
	tb.Helper()
	return recordWith(tb, w, src, memSize, steps, false)
}

func recordWith(tb testing.TB, w io.Writer, src string, memSize int, steps int64, generations bool) *Recorder {
	tb.Helper()
	r := NewRecorder("test.ptr", src, memSize)
	p, err := ptrlang.Compile(src)
	if err != nil {
		tb.Fatal(err)
	}
	config := r.Config()
	config.NoGenerations = !generations
	m, err := ptrlang.NewMachine(p, memSize, config)
	if err != nil {
		tb.Fatal(err)
	}
	r.Start(m)
	runErr, _ := errors.AsType[*ptrlang.Error](m.RunSteps(tb.Context(), steps))
	if err := r.WriteHTML(w, runErr); err != nil {
		tb.Fatal(err)
	}
	return r
}

func TestJSONIsDeclared(t *testing.T) {
	dtstest.Read(t, "assets/report.d.ts", "../picture/web/types.d.ts").Check("Run", data{})
}

func TestPageStaysSmall(t *testing.T) {
	var wide strings.Builder
	for i := range 5000 {
		fmt.Fprintf(&wide, "%s%d = alloc one one # %s\n", strings.Repeat("v", 100), i, strings.Repeat("<", 500))
	}
	for name, c := range map[string]struct {
		src     string
		memSize int
		want    string
	}{
		"long list":        {"one = 1\nwhile one\n list = alloc one list", 150_000, "cell 0, 149,999 times"},
		"many collections": {"one = 1\nwhile one\n p = alloc one one", 1, "Stopped on"},
		"large source":     {"one = 1\n" + wide.String(), 4500, "Showing 1,500 of 5,001 lines"},
		"huge number":      {"x = 3\nwhile x\n x = mul x x", 0, "≈ 2^3323908"},
	} {
		var page strings.Builder
		record(t, &page, c.src, c.memSize, 400_000)
		if page.Len() > 3<<20 || !strings.Contains(page.String(), c.want) {
			t.Errorf("%s: the page has %d bytes, and should show %q", name, page.Len(), c.want)
		}
	}
}

func TestLastCollectionOfASmallHeapIsKept(t *testing.T) {
	r := record(t, io.Discard, "one = 1\nwhile one\n junk = alloc one one\n junk = 0\n list = alloc one list", 30, 1000)
	last := r.replays[len(r.replays)-1]
	if last.Before != 30 || last.After != 30 || last.Cause.Line != 3 || len(last.Heap.Objects) != 30 || len(last.Visits) != 30 {
		t.Errorf("got %+v, want the collection that found no room", last)
	}
}

func TestLedgerIsAccountedFor(t *testing.T) {
	for _, c := range []struct {
		file              string
		memSize, nodeSize int
		hasCycles         bool
	}{{"queue.ptr", 18, 2, false}, {"subtree.ptr", 21, 3, true}} {
		src, err := programs.FS.ReadFile(c.file)
		if err != nil {
			t.Fatal(err)
		}
		var page strings.Builder
		r := recordWith(t, &page, string(src), c.memSize, 10_000, true)

		l, writtenOff := r.ledger, r.machine.Stats().CellsWrittenOff
		objects := l.Dead.Young + l.Dead.Unreferenced + l.Dead.InCycles
		if writtenOff == 0 || objects*int64(c.nodeSize) != writtenOff || c.hasCycles != (l.Dead.InCycles > 0) {
			t.Errorf("%s: got %+v for %d cells written off", c.file, l.Dead, writtenOff)
		}
		if want := fmt.Sprintf("That freed <b>%d</b>", writtenOff); !strings.Contains(page.String(), want) {
			t.Errorf("%s: the page lacks %q", c.file, want)
		}
		if len(l.replays) != maxSettlingReplays {
			t.Errorf("%s: got %d replays of %d settlings", c.file, len(l.replays), l.Settlings)
		}
	}
}

func TestTimelineKeepsPeaksAndCollections(t *testing.T) {
	line := timeline{Width: 1}
	for step := range int64(10_000) {
		line.add(step, int(step%100), 0)
	}
	line.addSettling(9999)
	line.add(10_000, 500, 0)
	line.addSettling(10_000)
	line.add(10_001, 7, 1)
	line.add(1_000_000, 9, 1)
	want := []bucket{{0, 500, 7, 1, 2}, {7, 7, 7, 0, 0}}
	if line.Width != 1024 || len(line.Buckets) != 977 || !slices.Equal(line.Buckets[9:11], want) {
		t.Errorf("got %d buckets of %d steps, with %v; want %v", len(line.Buckets), line.Width, line.Buckets[9:11], want)
	}
}

func BenchmarkRecording(b *testing.B) {
	src, err := os.ReadFile("../../../testdata/workloads/sieve.ptr")
	if err != nil {
		b.Fatal(err)
	}
	const steps = 20_000_000
	for b.Loop() {
		if got := record(b, io.Discard, string(src), 1_000_000, steps).machine.Steps(); got != steps {
			b.Fatal(got)
		}
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/steps, "ns/step")
}

func TestHoldersAreFolded(t *testing.T) {
	var src strings.Builder
	for i := range 12 {
		fmt.Fprintf(&src, "n = %d\nv%d = alloc n n\n", i+1, i)
	}
	var page strings.Builder
	record(t, &page, src.String()+"last = alloc n n", 78, 100)
	if want := regexp.MustCompile(`4 others</th>\s*<td class="number">10<`); len(want.FindAllString(page.String(), -1)) != 2 {
		t.Errorf("the page does not fold 1 + 2 + 3 + 4 cells, by variable and by line")
	}
}
