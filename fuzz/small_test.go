package fuzz

import (
	"context"
	"flag"
	"fmt"
	"os"
	"strconv"
	"testing"

	"github.com/ptrlang/ptrgc/fuzz/internal/gen"
	"github.com/ptrlang/ptrgc/ptrlang"
)

var smallSlice = flag.String("slice", "",
	"`K/N`: TestSmallPrograms tries every Nth program from the Kth on, so 0/1 is all of them")

const (
	anObject = "alloc two ring"
	largest  = "4611686018427387903"
)

// smallSpaces trade the choice of operations for the length of a body.
var smallSpaces = []struct {
	name string
	gen.Space
}{
	{"arithmetic", gen.Space{
		Statements: 2,
		Forms:      []string{"add _ _", "sub _ _", "mul _ _", "div _ two", "mod _ _", "lt _ _"},
		Starts:     []string{"2", "-1", largest, anObject},
	}},
	{"heap", gen.Space{
		Statements: 2,
		Forms:      []string{"0", "add _ _", "alloc _ _", "get _ _", "get _ one", "set _ _"},
		Starts:     []string{"0", "1", anObject, "add ring one"},
	}},
	{"three statements", gen.Space{
		Statements: 3,
		Forms:      []string{"add _ zero", "sub _ one", "lt zero _", "get _ zero", "set _ one"},
		Starts:     []string{"2", anObject},
	}},
	{"four statements", gen.Space{
		Statements: 4,
		Forms:      []string{"add _ one", "eq _ zero"},
		Starts:     []string{"0", anObject},
	}},
}

// TestSmallPrograms holds native code, which checks its beliefs, against step.
func TestSmallPrograms(t *testing.T) {
	t.Parallel()
	if !compiles(t) {
		t.Skip("this build has no native code")
	}
	first, stride := chooseSlice(t)

	for _, space := range smallSpaces {
		t.Run(space.name, func(t *testing.T) {
			t.Parallel()
			var all, tried, native int
			for write := range space.Programs() {
				all++
				if (all-1)%stride != first {
					continue
				}
				tried++
				if smallProgramAgrees(t, write()) > 0 {
					native++
				}
			}

			// The rest fail before they are hot.
			t.Logf("tried %d of %d programs, and %d ran natively", tried, all, native)
			if native < tried/10 {
				t.Error("too few ran natively")
			}
		})
	}
}

// chooseSlice returns the slice that the flag asks for. Without it, RAPID_SEED picks a
// thin one. The strides are primes, so that a slice does not favour some starting values.
func chooseSlice(t *testing.T) (first, stride int) {
	t.Helper()
	if *smallSlice != "" {
		_, err := fmt.Sscanf(*smallSlice, "%d/%d", &first, &stride)
		if err != nil || first < 0 || first >= stride {
			t.Fatalf("got -slice %s, want K/N with K from 0 to N-1", *smallSlice)
		}
		return first, stride
	}

	stride = 499
	if longRun {
		stride = 23
	}
	seed, _ := strconv.ParseUint(os.Getenv("RAPID_SEED"), 10, 64) // 0 if there is none
	return int(seed % uint64(stride)), stride
}

// smallProgramAgrees is a quicker enginesAgree. It returns the steps that ran natively.
func smallProgramAgrees(t *testing.T, src string) int64 {
	const (
		memSize = 100
		heat    = 6  // a round or two, so that the code is compiled before all has been seen
		steps   = 60 // ten rounds or more
	)
	defer func() {
		if wrongBelief := recover(); wrongBelief != nil {
			t.Fatalf("%v, in\n%s", wrongBelief, src)
		}
	}()

	fast := newMachine(t, src, memSize, mode{native: heat})
	plain := newMachine(t, src, memSize, mode{Config: ptrlang.Config{OnStep: func(ptrlang.Step) {}}})
	got := state(fast, fast.RunSteps(context.Background(), steps)) + heapOf(fast)
	want := state(plain, plain.RunSteps(context.Background(), steps)) + heapOf(plain)
	if got != want {
		t.Fatalf("%s\nwith native code:\n%s\nwith step:\n%s", src, got, want)
	}

	nativeSteps := fast.Stats().NativeSteps
	fast.Reset() // frees the code now, or the process would reach its cap
	return nativeSteps
}
