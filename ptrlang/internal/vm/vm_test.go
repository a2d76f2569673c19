package vm

import (
	"maps"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

func run(t *testing.T, src string, steps int64) *Machine {
	t.Helper()
	f, refusal := syntax.Parse(src, syntax.Options{})
	if refusal != nil {
		t.Fatal(refusal)
	}
	m, err := New(compile.Compile(f), Config{MemSize: 100, MaxNumberBits: 1000})
	if err != nil {
		t.Fatal(err)
	}
	m.Run(t.Context(), Budget{steps, NoFuelLimit})
	return m
}

// The node after the loop may be the first of a page, or the last.
func TestLoopsOfEveryLength(t *testing.T) {
	for n := pageNodes - 5; n < pageNodes+5; n++ {
		m := run(t, "one = 1\nn = 9\nwhile n\n"+strings.Repeat(" x = add x one\n", n)+" n = sub n one", 1e6)
		if x, _ := m.Get("x"); x != gc.Int(9*n) || m.Steps != int64(3+9*(n+2)) {
			t.Errorf("%d lines: x = %v after %d steps", n, x, m.Steps)
		}
	}
}

func TestSetRebuildsALoopOnce(t *testing.T) {
	m := run(t, "by = 2\nwhile by\n sum = add sum by", 100)
	for i := range 3 {
		if m.Set("by", Input{Small: gc.Int(3 + i)}); (len(m.loop.built) == 0) != (i == 0) {
			t.Errorf("after Set %d, %d pages are built", i, len(m.loop.built))
		}
		m.Run(t.Context(), Budget{100, NoFuelLimit})
	}
}

// The loop's test is reached past the if before it is reached through the comparison.
func TestComparisonIsFusedWithATestThatOtherPathsShare(t *testing.T) {
	m := run(t, "one = 1\nfive = 5\ngo = 1\nwhile go\n n = add n one\n late = gt n five\n if late\n  go = gt n one", 200)
	if n := m.nodeAt(7); n.op != opIfLess {
		t.Errorf("the comparison on line 8 has opcode %d, want %d", n.op, opIfLess)
	}
}

// The register of a variable that never ran is booby-trapped, to show that it is passed over.
func TestUndefinedVariablesCostNothing(t *testing.T) {
	m := run(t, "if a\n never = 1\nb = 2", 100)
	never := m.Program.File.Index["never"]
	trap, err := m.Heap.Alloc(5, gc.Value{})
	if err != nil {
		t.Fatal(err)
	}
	m.regs[never], m.defined[never] = trap, true

	if vars := maps.Collect(m.Variables()); len(vars) != 2 || m.LiveCells() != 0 {
		t.Errorf("got the variables %v, and %d live cells", vars, m.LiveCells())
	}
	m.Reset()
	if m.regs[never] != trap || !m.defined[never] {
		t.Error("Reset visits every register")
	}
	if b, defined := m.Get("b"); b != gc.Int(0) || defined {
		t.Errorf("after Reset, b is %v, and defined: %t", b, defined)
	}
}
