package fuzz

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ptrlang/ptrgc/fuzz/internal/gen"
)

// TestEveryOperationIntoItsOwnOperand is for templates that write their result
// before they have read all that they need.
func TestEveryOperationIntoItsOwnOperand(t *testing.T) {
	t.Parallel()
	const loop = "n = 5\nback = -1\nsize = 16\ncells = alloc size size\n" +
		"while n\n a = %s\n b = %s\n %s\n n = add n back"
	values := []string{"add n n", "add cells n"}
	for op := range strings.FieldsSeq("add sub mul div mod lt gt eq leq geq and or nand alloc get set") {
		for _, form := range []string{"a = %s a b", "b = %s a b", "a = %s a a"} {
			for _, a := range values {
				for _, b := range values {
					enginesAgree(t, fmt.Sprintf(loop, a, b, fmt.Sprintf(form, op)), 100, mode{native: 1})
				}
			}
		}
	}
}

func TestNativeCodeAgreesWithStep(t *testing.T) {
	t.Parallel()
	var runs, mostlyNative int
	rapid.Check(t, func(t *rapid.T) {
		for range 10 {
			if runs++; nativeAgrees(t) > 50 {
				mostlyNative++
			}
		}
	})
	if native := compiles(t); runs >= 500 && native && mostlyNative < runs/2 {
		t.Errorf("only %d of %d runs took 50 native steps", mostlyNative, runs)
	}
}

// nativeAgrees returns the number of steps that ran natively.
func nativeAgrees(t *rapid.T) int64 {
	src := rapid.OneOf(gen.Late(), gen.Late(), gen.Loops(), gen.Heap()).Draw(t, "src")
	config := anyCollector(t)
	config.native = rapid.SampledFrom([]int64{1, 20, 150}).Draw(t, "heat")
	spare := rapid.SampledFrom([]int{1000, 0, 3, -1, 20}).Draw(t, "spare")
	return enginesAgree(t, src, max(runModel(src, gen.HeapCells).Peak+spare, 0), config)
}

// compiles reports whether this build has native code, and fails if that is a surprise.
func compiles(t *testing.T) bool {
	got := enginesAgree(t, "one = 1\nwhile one", 0, mode{native: 1}) > 0
	info, _ := debug.ReadBuildInfo()
	if want := runtime.GOOS == "linux" && runtime.GOARCH == "amd64" && !strings.Contains(info.String(), "purego"); got != want {
		t.Errorf("native code ran: %t", got)
	}
	return got
}

// TestEveryAssumptionBroken is for the checks that native code leaves out because of
// what it knows of a value. In the last round x changes, to a value at some edge.
func TestEveryAssumptionBroken(t *testing.T) {
	t.Parallel()
	if !compiles(t) {
		t.Skip("this build has no native code")
	}
	const setUp = `
		one = 1
		back = -1
		seven = 7
		max = 4611686018427387903
		min = -4611686018427387904
		n = 3
		other = alloc n max
		q = set other one
		q = set q seven
		cells = alloc n one
		after = alloc n min
		x = %s
		last = %s
		n = 9
		xs = alloc n x
		q = set xs last
		while n
		 n = sub n one
	`
	usual := []string{"1", "-2", "add cells zero", "add cells one"}
	edges := []string{
		"0", "-9", "2147483648", "-2147483648", "4611686018427387903", "-4611686018427387904", "18446744073709551616",
		"add other zero", "add other one", "alloc one one", "alloc zero zero",
	}
	// x changes outside the code, inside it, or before an inner loop.
	ways := []struct{ change, indent string }{
		{" q = eq n zero\n if q\n  x = get xs n", "\n "},
		{" x = get xs n", "\n "},
		{" x = get xs n\n once = 1\n while once\n  once = 0", "\n  "},
	}
	for _, use := range []string{
		"r = div x seven", "r = mul x x", "r = add x x", "r = sub x one", "r = lt x cells",
		"r = div x seven;r = mul r r", "r = mod x max;r = mul r r", "r = mod x seven;r = sub r min",
		"r = get x zero", "r = get x one", "r = get x back", "r = get x one;r = get x zero", "r = add x zero;r = get r zero",
		"r = set x n", "r = add x one;r = set r n", "k = add one zero;r = get x k", "k = add one zero;r = get x k;r = get x k",
		"k = lt n one;k = sub zero k;r = get x k;r = div k seven", "r = alloc x n;r = get r zero",
		"y = get xs n;r = get y zero", "y = get xs n;r = get y one", "y = get xs n;r = get y back",
		"y = get xs n;k = lt n one;r = get y k;r = get y k",

		// After an if, only what is true of both ways is known.
		"if n; x = 3;r = mul x x", "if n; r = add x one;r = mul x seven", "r = 1;if r; r = 0; k = add k one",
		"r = 0;if n; r = sub n n;if r; k = mul n n", "r = 9;if n; r = sub n n;if r; k = mul n n",
		"y = add cells zero;r = get y one;k = eq n zero;if k; y = 1;r = get y one",
	} {
		var nativeSteps int64
		for _, way := range ways {
			for _, first := range usual {
				for _, last := range edges {
					src := unindent(fmt.Sprintf(setUp, first, last)) + way.change + strings.ReplaceAll(";"+use, ";", way.indent)
					nativeSteps += enginesAgree(t, src, 100, mode{native: 20})
				}
			}
		}
		if nativeSteps == 0 {
			t.Errorf("%q never ran natively", use)
		}
	}
}
