package vm

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	"github.com/ptrlang/ptrgc/ptrlang/internal/native"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// operationLoop applies an operation to a and b in each of eight rounds, and keeps every result.
// By the last rounds the fast loop or native code is doing it.
const operationLoop = `
	one = 1
	n = 8
	results = alloc n zero
	object = alloc n n
	a = %s
	b = %s
	while n
	 n = sub n one
	 r = %s a b
	 cell = add results n
	 cell = set cell r`

// outcome runs m to its end, and returns all that it has computed.
func outcome(t *testing.T, m *Machine) (state string, f *Fault) {
	f = m.Run(t.Context(), Budget{1000, NoFuelLimit})
	var b strings.Builder
	if f != nil {
		b.WriteString(f.Msg)
	}
	fmt.Fprintln(&b, m.Steps, m.Fuel(), maps.Collect(m.Variables()))
	for o := range m.Heap.Objects() {
		fmt.Fprintln(&b, m.Heap.View(o.Addr))
	}
	return b.String(), f
}

// The operations are the parser's, so a new one is tested as soon as it parses.
func TestEveryOperationInEveryTier(t *testing.T) {
	operands := []string{
		"0", "1", "4", "7", "-3", "-1", "4611686018427387903", "-4611686018427387904",
		"18446744073709551616", "add object zero", "add object one",
	}
	for op := range syntax.Const {
		if !syntax.IsOperation(op.String()) || op.String() == "" {
			t.Fatalf("operation %d has no name", op)
		}
		var ranFast, ranNatively bool
		for _, a := range operands {
			for _, b := range operands {
				fast, natively := tiersAgree(t, fmt.Sprintf(operationLoop, a, b, op))
				ranFast, ranNatively = ranFast || fast, ranNatively || natively
			}
		}
		if !ranFast || ranNatively != native.Available() {
			t.Errorf("%s ran in the fast loop: %t; as native code: %t", op, ranFast, ranNatively)
		}
	}
}

// tiersAgree checks an operationLoop in the faster tiers against step. It reports whether all
// the rounds ran, and whether most of their steps were native.
func tiersAgree(t *testing.T, src string) (ranFast, ranNatively bool) {
	stepped, fast, compiled := run(t, src, 0), run(t, src, 0), run(t, src, 0)
	stepped.config.OnStep = func(*compile.Instr) {}
	fast.config.NoNative = true
	compiled.Internals().ForceNative(10)
	want, f := outcome(t, stepped)
	for _, m := range []*Machine{fast, compiled} {
		got, _ := outcome(t, m)
		if got != want {
			t.Errorf("%s\ngives %s\nbut by step alone %s", src, got, want)
		}
	}
	return f == nil, compiled.NativeSteps >= 25
}
