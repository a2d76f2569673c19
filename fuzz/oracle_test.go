package fuzz

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/ptrlang/ptrgc/fuzz/internal/gen"
	"github.com/ptrlang/ptrgc/fuzz/internal/model"
	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/lend"
	"github.com/ptrlang/ptrgc/ptrlang"
)

// A tester is a *testing.T or a *rapid.T.
type tester interface {
	Helper()
	Fatalf(format string, args ...any)
}

func check(t tester, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v", err)
	}
}

// A mode is a way of running.
type mode struct {
	ptrlang.Config
	ledger  bool    // is forced open
	native  int64   // if not 0, loops are compiled after this many steps, and check their beliefs
	trusts  bool    // they do not check, so their code is exactly what users get
	savesAt []int64 // the steps, in order, at which agree saves and restores the machine
}

// collectors are the ways of collecting, which no program may be able to tell apart.
var collectors = []mode{
	{},
	{Config: ptrlang.Config{NoGenerations: true}},
	{Config: ptrlang.Config{YoungCells: 2}},
	{Config: ptrlang.Config{YoungCells: 13}},
	{Config: ptrlang.Config{Stress: true, YoungCells: 4}},
	{Config: ptrlang.Config{ShortPauses: true}},
	{Config: ptrlang.Config{ShortPauses: true, Stress: true}},
	{ledger: true},
	{Config: ptrlang.Config{Stress: true}, ledger: true},
}

// modes are the collectors, each with the portable loop and with native code.
var modes = func() (modes []mode) {
	for _, native := range []int64{0, 1, 30} {
		for _, m := range collectors {
			m.native = native
			modes = append(modes, m)
		}
	}
	return modes
}()

// roomy returns memSize, which is more than a generated program needs. For short pauses it
// returns no more than they can afford to reserve.
func (config mode) roomy(memSize int) int {
	if config.ShortPauses {
		return min(memSize, 3*gen.HeapCells)
	}
	return memSize
}

// longRun is set in the one pass of CI that leaves nothing out.
var longRun = os.Getenv("PTRGC_LONG") != ""

var sentinels = map[model.Kind]error{
	model.OK:           nil,
	model.Syntax:       ptrlang.ErrSyntax,
	model.DivideByZero: ptrlang.ErrDivideByZero,
	model.Type:         ptrlang.ErrType,
	model.Bounds:       ptrlang.ErrBounds,
	model.NegativeSize: ptrlang.ErrNegativeSize,
	model.OutOfMemory:  ptrlang.ErrOutOfMemory,
	model.Limit:        ptrlang.ErrLimit,
	model.StepLimit:    ptrlang.ErrStepLimit,
}

const (
	stepBudget = 5000
	numberBits = 4096
)

func errorLine(err error) int {
	if e, ok := errors.AsType[*ptrlang.Error](err); ok {
		return e.Line
	}
	return 0
}

func newMachine(t tester, src string, memSize int, config mode) *ptrlang.Machine {
	t.Helper()
	p, err := ptrlang.Compile(src)
	check(t, err)
	config.MaxNumberBits = numberBits
	m, err := ptrlang.NewMachine(p, memSize, config.Config)
	check(t, err)
	return config.force(m)
}

func (config mode) force(m *ptrlang.Machine) *ptrlang.Machine {
	if config.native > 0 {
		lend.From(m).ForceNative(config.native)
	}
	if config.native > 0 && !config.trusts {
		lend.From(m).CheckBeliefs()
	}
	if config.ledger {
		lend.From(m).ForceLedger()
	}
	return m
}

func runModel(src string, memSize int) model.Result {
	return model.Run(src, model.Options{MemSize: memSize, MaxSteps: stepBudget, MaxBits: numberBits})
}

// agree runs src, which must compile, and fails unless the machine ends as the
// model did. Where the model gave up, it compares them at that step.
func agree(t tester, src string, memSize int, config mode, want model.Result) *ptrlang.Machine {
	t.Helper()
	var m *ptrlang.Machine
	if (config.YoungCells > 0 || config.ledger) && !config.Stress { // stress verifies by itself
		config.OnCollect = func(gc.Collection) { check(t, m.Verify()) }
	}
	m = newMachine(t, src, memSize, config)
	for _, at := range config.savesAt {
		_ = m.RunSteps(context.Background(), min(at, want.Steps)-m.Steps()) // the last run tells
		m = throughSnapshot(t, m, memSize, config)
	}
	where := fmt.Sprintf("with %d cells and %+v", memSize, config)

	budget, kind := int64(stepBudget), sentinels[want.Kind]
	if !want.Conclusive() {
		budget, kind = want.Steps, ptrlang.ErrStepLimit
	}
	err := m.RunSteps(context.Background(), budget-m.Steps())
	if !errors.Is(err, kind) || errorLine(err) != want.Line || m.Steps() != want.Steps {
		t.Fatalf("%s: got %v after %d steps, want %s on line %d after %d", where, err, m.Steps(), want.Kind, want.Line, want.Steps)
	}
	check(t, m.Verify())

	vars := m.Vars()
	delete(vars, ptrlang.ErrorVar)
	if !want.Conclusive() { // the model had begun to read the next step's operands
		for name := range want.Vars {
			vars[name], _ = m.Get(name)
		}
	}
	if got, want := slices.Sorted(maps.Keys(vars)), slices.Sorted(maps.Keys(want.Vars)); !slices.Equal(got, want) {
		t.Fatalf("%s: got variables %v, want %v", where, got, want)
	}
	g := graphs{m: m, ids: map[*model.Object]int{}, objects: map[int]*model.Object{}}
	for name, v := range want.Vars {
		if err := g.match(vars[name], v); err != nil {
			t.Fatalf("%s: %s: %v", where, name, err)
		}
	}
	if s := m.Stats(); s.LiveCells != g.cells || s.CellsAllocated != int64(want.Allocated) && config.savesAt == nil {
		t.Fatalf("%s: got %+v, want %d cells live and %d allocated", where, s, g.cells, want.Allocated)
	}
	return m
}

// graphs checks that a machine's objects and the model's correspond one to one.
type graphs struct {
	m       *ptrlang.Machine
	ids     map[*model.Object]int
	objects map[int]*model.Object
	cells   int
}

func (g *graphs) match(got ptrlang.Value, want model.Value) error {
	id, offset, isAddress := got.Address()
	switch {
	case isAddress != want.IsAddress(), isAddress && offset != want.Offset,
		want.Int != nil && got != ptrlang.BigInt(want.Int):
		return fmt.Errorf("got %v, want %v", got, want)
	case !isAddress, g.ids[want.Object] == id:
		return nil
	case g.ids[want.Object] != 0 || g.objects[id] != nil:
		return fmt.Errorf("%v is not shared as in the model", got)
	}
	g.ids[want.Object], g.objects[id] = id, want.Object
	cells, err := g.m.Cells(got)
	if err != nil || len(cells) != len(want.Object.Cells) {
		return fmt.Errorf("%v has %d cells (%w), want %d", got, len(cells), err, len(want.Object.Cells))
	}
	g.cells += len(cells)
	for i, cell := range cells {
		if err := g.match(cell, want.Object.Cells[i]); err != nil {
			return fmt.Errorf("[%d]: %w", i, err)
		}
	}
	return nil
}

// state returns all that must be the same however a run is carried out: the
// outcome, the variables with their ids, and the counts.
func state(m *ptrlang.Machine, err error) string {
	s := m.Stats()
	s.PauseTotal, s.PauseMax, s.NativeSteps = 0, 0, 0
	return fmt.Sprintf("%v\n%v\n%+v", err, m.Vars(), s)
}

// enginesAgree runs src as config says and, by way of a hook, with step alone. Native
// code that is forced runs twice: checking its beliefs, and then trusting them.
func enginesAgree(t tester, src string, memSize int, config mode) (nativeSteps int64) {
	t.Helper()
	var steps int64
	traced := config
	traced.OnStep = func(ptrlang.Step) { steps++ }
	traced.OnCollect = func(gc.Collection) {}
	plain := newMachine(t, src, memSize, traced)
	want := state(plain, plain.RunSteps(context.Background(), stepBudget))
	wantHeap := heapOf(plain)

	ways := []mode{config}
	if config.native > 0 {
		config.trusts = true
		ways = append(ways, config)
	}
	for _, way := range ways {
		fast := newMachine(t, src, memSize, way)
		got := state(fast, fast.RunSteps(context.Background(), stepBudget))
		if got != want || steps != fast.Steps() {
			t.Fatalf("with %+v:\n%s\nwith step, %d steps traced:\n%s", way, got, steps, want)
		}
		if got := heapOf(fast); got != wantHeap {
			t.Fatalf("with %+v:\n%s\nwith step:\n%s", way, got, wantHeap)
		}
		check(t, fast.Verify())
		nativeSteps = fast.Stats().NativeSteps
	}
	return nativeSteps
}

// heapOf returns every object that has not been collected, with its place and cells.
func heapOf(m *ptrlang.Machine) string {
	var b strings.Builder
	h := lend.From(m).Inspector()
	for o := range h.Objects() {
		fmt.Fprintln(&b, o, h.View(o.Addr))
	}
	return b.String()
}

// parsersAgree checks the compiler's verdict on any text against the model's.
// It returns the program if the default layout accepts it.
func parsersAgree(t tester, src string) (p *ptrlang.Program) {
	t.Helper()
	for _, strict := range []bool{true, false} {
		compile := ptrlang.Compile
		if strict {
			compile = ptrlang.CompileStrict
		}
		var err error
		p, err = compile(src)
		line, kind := model.Check(src, strict)
		if !errors.Is(err, sentinels[kind]) || errorLine(err) != line {
			t.Fatalf("strict %t: got error %v, want %s on line %d", strict, err, kind, line)
		}
		if e, ok := errors.AsType[*ptrlang.Error](err); ok && (e.Col < 1 || e.Col > len([]rune(e.Source))+1 || strings.ContainsAny(e.Source+e.Msg, "\r\n")) {
			t.Fatalf("strict %t: error %q does not point into its line, %q", strict, e, e.Source)
		}
	}
	return p
}

// formatKeepsMeaning checks that Format is idempotent, and that the model sees
// no difference.
func formatKeepsMeaning(t tester, src string, p *ptrlang.Program) {
	t.Helper()
	once, err := p.Format()
	check(t, err)
	q, err := ptrlang.Compile(once)
	check(t, err)
	if twice, err := q.Format(); twice != once {
		t.Fatalf("formatted once: %q\ntwice: %q, %v", once, twice, err)
	}
	if got, want := trace(once), trace(src); got != want {
		t.Fatalf("formatted as %q, it runs\n%s\nwant\n%s", once, got, want)
	}
}

// trace returns the lines that the model executes, and how it ends.
func trace(src string) string {
	var lines []int
	r := model.Run(src, model.Options{
		MemSize: math.MaxInt, MaxSteps: 200, MaxBits: numberBits,
		Trace: func(line int, _ map[string]model.Value) { lines = append(lines, line) },
	})
	return fmt.Sprint(lines, r.Kind, r.Line, r.Vars)
}
