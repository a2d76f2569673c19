package model

import (
	"math"
	"slices"
	"strings"
	"testing"
)

// runLines runs a program written with semicolons for line ends.
func runLines(src string, opts Options) Result {
	return Run(strings.ReplaceAll(src, ";", "\n"), opts)
}

func TestFailedStatement(t *testing.T) {
	r := runLines("a=1;b=div c d", Options{})
	wantEnd(t, r, DivideByZero, 2)
	wantVars(t, r, map[string]string{"a": "1", "c": "0", "d": "0"})
	if r.Steps != 1 {
		t.Errorf("got %d steps, want 1", r.Steps)
	}

	r = runLines("n=2;p=alloc n n;p=alloc n n;n=4;p=alloc n n", Options{MemSize: 3})
	wantEnd(t, r, OutOfMemory, 5)
	wantVars(t, r, map[string]string{"n": "4", "p": "addr+0"})
	if r.Peak != 2 || r.Allocated != 4 {
		t.Errorf("got peak %d of %d allocated, want 2 of 4", r.Peak, r.Allocated)
	}
}

func TestStepBudget(t *testing.T) {
	const src = "n=1;while n; n=sub n n;if m"
	want := []int{1, 2, 3, 2, 4}
	for budget := 1; budget < len(want); budget++ {
		r := runLines(src, Options{MaxSteps: int64(budget)})
		wantEnd(t, r, StepLimit, want[budget])
		if r.Steps != int64(budget) || len(r.Vars) != 1 {
			t.Errorf("budget %d: got %d steps and variables %v", budget, r.Steps, r.Vars)
		}
	}
	var got []int
	trace := func(line int, _ map[string]Value) { got = append(got, line) }
	wantEnd(t, runLines(src, Options{MaxSteps: int64(len(want)), Trace: trace}), OK, 0)
	if !slices.Equal(got, want) {
		t.Errorf("traced lines %v, want %v", got, want)
	}
}

func TestLimits(t *testing.T) {
	for _, c := range []struct {
		name, src string
		opts      Options
		kind      Kind
		line      int
	}{
		{"longest number", "a=-255;b=1;a=sub a b", Options{MaxBits: 8}, Limit, 3},
		{"long constant", "a=255;a=256", Options{MaxBits: 8}, Limit, 2},
		{"default bits", "a=2;while a; a=mul a a", Options{}, Limit, 3},
		{"bits of an address", "p=alloc z z;q=sub p z;while p; q=mul q q", Options{MaxBits: 999}, Unspecified, 4},
		{"bits without a limit", "a=2;while a; a=mul a a", Options{MaxBits: math.MaxInt}, TooCostly, 3},
		{"endless loop", "a=1;while a", Options{}, TooCostly, 2},
		{"huge object", "n=2000000000;p=alloc n n", Options{MemSize: math.MaxInt}, TooCostly, 2},
		{"endless list", "n=99;while n; p=alloc n p", Options{MemSize: math.MaxInt}, TooCostly, 3},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := runLines(c.src, c.opts)
			wantEnd(t, r, c.kind, c.line)
			if got, want := r.Conclusive(), c.kind == Limit; got != want {
				t.Errorf("Conclusive() = %t, want %t", got, want)
			}
		})
	}
}

func TestBases(t *testing.T) {
	// p and q are alive together, and e is one past the end of p.
	const prelude = "one=1;two=2;p=alloc two z;q=alloc two z;e=add p two;"
	for src, want := range map[string]string{
		"r=sub e p":                       "2",
		"r=lt p e":                        "1",
		"r=eq p q":                        "0",
		"r=eq e q":                        "0",
		"r=lt p q":                        "number",
		"r=add p q":                       "number",
		"r=mul p z":                       "0",
		"r=div two p":                     "0",
		"r=mod two p":                     "2",
		"r=div p p":                       "1",
		"r=mod p two":                     "number",
		"r=add p e":                       "number",
		"k=2147483647;r=gt p k":           "1",
		"k=2147483648;r=gt p k":           "number",
		"k=2147483648;r=geq p k":          "1",
		"k=2147483647;k=add p k;r=eq k q": "0",
		"k=2147483648;k=add p k;r=eq k q": "number",
		"k=2147483648;k=add p k;r=eq q k": "number",
		"u=lt p q;r=eq u u":               "1",
		"u=lt p q;r=and u z":              "0",
		"u=lt p q;r=or u p":               "1",
		"u=lt p q;r=nand u p":             "number",
		"d=sub e p;r=add q d;r=sub r q":   "2",
		"d=sub q p;r=add p d;r=eq r q":    "1",
		"p=0;s=alloc one z;r=eq e q":      "0",
		"p=0;s=alloc one z;r=eq e s":      "number",
		"p=alloc one z;r=eq e p":          "number",
		"p=alloc one p;r=eq e p":          "0",
		"r=alloc e z":                     string(OutOfMemory),
		"n=sub z p;r=alloc n z":           string(NegativeSize),
		"r=get q e":                       string(Bounds),
		"u=lt p q;if u":                   string(Unspecified),
		"u=lt p q;r=div one u":            string(Unspecified),
		"u=lt p q;r=alloc u z":            string(Unspecified),
		"u=lt p q;r=get p u":              string(Unspecified),
		"u=lt p q;r=add u p":              string(Unspecified),
	} {
		r := runLines(prelude+src, Options{MemSize: 9})
		got := string(r.Kind)
		if r.Kind == OK {
			got = r.Vars["r"].String()
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", src, got, want)
		}
	}
}
