package ptrlang_test

import (
	"encoding/json"
	"errors"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/ptrlang"
)

const (
	// ordinaryWorkLimit is a MaxWorkPerCell that the shapes must keep running under.
	ordinaryWorkLimit = 500

	// mostShapeWork bounds the work for each cell allocated. It is about one and a half
	// times what the hardest shape takes.
	mostShapeWork = 27
)

// A shape is an ordinary program that is hard on a full heap.
type shape struct {
	name   string
	source string
	result int64
	peak   int // the least memSize that will do
}

// shapeScale matches the two lines that say how much a shape keeps and allocates.
var shapeScale = regexp.MustCompile(`(?m)^(size|rounds) = \d+`)

// shapes returns the programs in testdata/shapes. The long run also gets each one with ten
// times the size and rounds.
func shapes(tb testing.TB) []shape {
	tb.Helper()
	var index []struct {
		Name             string
		Result, Result10 int64
		Peak, Peak10     int
	}
	check(tb, json.Unmarshal([]byte(readFile(tb, "testdata/shapes/index.json")), &index))

	var all []shape
	for _, entry := range index {
		source := readFile(tb, "testdata/shapes/"+entry.Name+".ptr")
		all = append(all, shape{entry.Name, source, entry.Result, entry.Peak})
		if inLongRun() {
			tenfold := shapeScale.ReplaceAllString(source, "${0}0")
			all = append(all, shape{entry.Name + "10", tenfold, entry.Result10, entry.Peak10})
		}
	}
	return all
}

// builtWithRace reports whether the race detector is on.
func builtWithRace() bool {
	info, ok := debug.ReadBuildInfo()
	return ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"})
}

func TestShapes(t *testing.T) {
	if builtWithRace() {
		t.Skip("slow under the race detector, and each run keeps to one goroutine")
	}
	for _, s := range shapes(t) {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			t.Run("peak", func(t *testing.T) { s.wantFinishes(t, s.peak) })
			t.Run("a tenth to spare", func(t *testing.T) { s.wantFinishes(t, s.peak+s.peak/10) })
			t.Run("one cell short", func(t *testing.T) {
				m := s.machine(t, s.peak-1)
				wantErr(t, m.Run(t.Context()), ptrlang.ErrOutOfMemory)
			})
		})
	}
}

// Fuel is the one count of work that a machine gives without a walk of the heap.
func TestShapesWithShortPauses(t *testing.T) {
	if builtWithRace() {
		t.Skip("as for TestShapes")
	}
	const steps, mostFuel = 1000, 150_000
	config := ptrlang.Config{ShortPauses: true}
	for _, s := range shapes(t) {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			m := newMachine(t, s.source, 2*s.peak, config)
			// A step also pays a few units for each cell of an array that it makes or frees, and
			// the largest has an eighth of its shape's peak.
			most := mostFuel + 3*int64(s.peak/8)
			var dearest int64
			err := ptrlang.ErrStepLimit
			for errors.Is(err, ptrlang.ErrStepLimit) {
				before := m.Fuel()
				err = m.RunSteps(t.Context(), steps)
				dearest = max(dearest, m.Fuel()-before)
			}
			check(t, err)
			wantVar(t, m, "result", ptrlang.Int(s.result))
			if stats := m.Stats(); stats.Collections > 0 || dearest > most {
				t.Errorf("%d steps take fuel of %d, with %+v", steps, dearest, stats)
			}
			if strings.HasSuffix(s.name, "10") {
				return
			}

			m = newMachine(t, s.source, s.peak, config)
			check(t, m.Run(t.Context()))
			wantVar(t, m, "result", ptrlang.Int(s.result))
			wantErr(t, newMachine(t, s.source, s.peak-1, config).Run(t.Context()), ptrlang.ErrOutOfMemory)
		})
	}
}

// Native code has a write barrier of its own, which must record just what the heap's does.
func TestShapesTakeTheSameWorkWithoutNativeCode(t *testing.T) {
	if builtWithRace() {
		t.Skip("as for TestShapes")
	}
	for _, s := range shapes(t) {
		t.Run(s.name, func(t *testing.T) {
			t.Parallel()
			var work []int64
			for _, noNative := range []bool{false, true} {
				m := newMachine(t, s.source, s.peak+s.peak/10, ptrlang.Config{NoNative: noNative})
				wantErr(t, m.RunSteps(t.Context(), 2_000_000), ptrlang.ErrStepLimit)
				check(t, m.Verify())
				work = append(work, m.Stats().Work)
			}
			if work[0] != work[1] {
				t.Errorf("got work of %d, and %d without native code", work[0], work[1])
			}
		})
	}
}

func (s shape) machine(t *testing.T, memSize int) *ptrlang.Machine {
	t.Helper()
	return newMachine(t, s.source, memSize, ptrlang.Config{MaxWorkPerCell: ordinaryWorkLimit})
}

// wantFinishes checks that s gives its result in memSize cells, and without too much work.
func (s shape) wantFinishes(t *testing.T, memSize int) {
	t.Helper()
	m := s.machine(t, memSize)
	check(t, m.Run(t.Context()))
	wantVar(t, m, "result", ptrlang.Int(s.result))

	stats := m.Stats()
	work := float64(stats.Work) / float64(stats.CellsAllocated)
	t.Logf("work for each cell allocated: %.1f", work)
	if work > mostShapeWork {
		t.Errorf("got %+v, want at most %d work for each cell allocated", stats, mostShapeWork)
	}
}
