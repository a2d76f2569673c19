package vm

import (
	"fmt"
	"slices"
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
	m.Run(t.Context(), steps)
	return m
}

func TestWalkFindsEachObjectOnceNearestFirst(t *testing.T) {
	m := run(t, "big = 99999999999999999999\ntwo = 2\nleaf = alloc two big\nmid = alloc two leaf\ntop = alloc two mid\nq = set leaf top\ninside = set top two", 100)
	inside, _ := m.Get("inside")
	w := m.NewWalk()
	var got []string
	for o := range w.From(gc.Int(0), inside) {
		got = append(got, fmt.Sprint(o))
	}
	want := []string{"{4 [2 &3+0] 0 0 1}", "{3 [&2+0 &2+0] 1 4 1}", "{2 [&4+0 host#1] 2 3 0}"}
	if !slices.Equal(got, want) || w.countCells(inside) != 0 || !slices.Equal(slices.Collect(w.Seen.All()), []int{1, 2, 3, 4}) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestIDSet(t *testing.T) {
	var s IDSet
	ids := []int{1<<31 - 2, 63, 64, idsPerPage, idsPerPage - 1, 1}
	for _, id := range ids {
		if !s.add(id) || s.add(id) {
			t.Errorf("%d is not new just once", id)
		}
	}
	if slices.Sort(ids); !slices.Equal(slices.Collect(s.All()), ids) {
		t.Errorf("got %v", slices.Collect(s.All()))
	}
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
		m.Run(t.Context(), 100)
	}
}
