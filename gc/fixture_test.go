package gc_test

import (
	"errors"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/lend"
)

// A fixture is a heap with a few roots. Its methods fail the test on an error.
type fixture struct {
	*gc.Heap
	t     *testing.T
	roots [4]gc.Value
}

// A mode is a way of collecting.
type mode struct {
	gc.Config
	forcesLedger bool // however much room there is
}

// newFixture returns a heap that chooses for itself how to collect.
func newFixture(t *testing.T, limit int, config gc.Config) *fixture {
	return mode{Config: config}.newFixture(t, limit)
}

func (m mode) newFixture(t *testing.T, limit int) *fixture {
	f := &fixture{t: t}
	if m.Roots == nil {
		m.Roots = func(visit func([]gc.Value)) { visit(f.roots[:]) }
	}
	var err error
	f.Heap, err = gc.New(limit, m.Config)
	f.ok(err)
	if m.forcesLedger {
		lend.From(f.Heap).ForceLedger()
	}
	return f
}

var modes = map[string]mode{
	"default":               {},
	"no generations":        {Config: gc.Config{NoGenerations: true}},
	"tiny young":            {Config: gc.Config{YoungCells: 3}},
	"stress":                {Config: gc.Config{Stress: true, YoungCells: 3}},
	"short pauses":          {Config: gc.Config{ShortPauses: true}},
	"stressed short pauses": {Config: gc.Config{ShortPauses: true, Stress: true}},
	"ledger":                {forcesLedger: true},
	"stressed ledger":       {Config: gc.Config{Stress: true}, forcesLedger: true},
}

// eachMode runs a test under each way of collecting.
func eachMode(t *testing.T, test func(t *testing.T, m mode)) {
	for name, m := range modes {
		t.Run(name, func(t *testing.T) { test(t, m) })
	}
}

// ok and must call Helper only when they fail, since it takes longer than an allocation.
func (f *fixture) ok(err error) {
	if err != nil {
		f.t.Helper()
		f.t.Fatal(err)
	}
}

func (f *fixture) must(v gc.Value, err error) gc.Value {
	if err != nil {
		f.t.Helper()
		f.t.Fatal(err)
	}
	return v
}

func (f *fixture) wantCell(addr gc.Value, k int, want gc.Value) {
	if got, err := f.Load(addr, k); got != want || err != nil {
		f.t.Helper()
		f.t.Fatalf("cell %d from %v = %v, %v, want %v", k, addr, got, err, want)
	}
}

func (f *fixture) wantErr(err, want error) {
	f.t.Helper()
	if !errors.Is(err, want) {
		f.t.Fatalf("got error %v, want %v", err, want)
	}
}

// churn allocates n two-cell objects and drops them.
func (f *fixture) churn(n int) {
	for range n {
		if _, err := f.Alloc(2, gc.Int(-1)); err != nil {
			f.t.Helper()
			f.t.Fatal(err)
		}
	}
}

// push adds n two-cell nodes to the list in roots[0].
func (f *fixture) push(n int) {
	for range n {
		if err := f.AllocInto(&f.roots[0], 2, f.roots[0]); err != nil {
			f.t.Helper()
			f.t.Fatal(err)
		}
	}
}

// wantLive collects, and checks how many cells survive.
func (f *fixture) wantLive(cells int) {
	f.t.Helper()
	f.ok(f.Collect())
	if got := f.Stats().UsedCells; got != cells {
		f.t.Fatalf("%d cells survive, want %d", got, cells)
	}
}

func (f *fixture) isOld(addr gc.Value) bool {
	for o := range f.Objects() {
		if o.Addr.ID() == addr.ID() {
			return o.Old
		}
	}
	return false
}
