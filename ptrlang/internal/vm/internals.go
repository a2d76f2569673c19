package vm

import (
	"iter"
	"slices"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/heapview"
	"github.com/ptrlang/ptrgc/ptrlang/internal/bignum"
	"github.com/ptrlang/ptrgc/ptrlang/internal/native"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// heapInternals are the methods beyond gc's public API that a machine needs of its heap. Package
// gc provides them through lend.From.
type heapInternals interface {
	native.HeapWindow
	spaceReader
	IsHost(id int) bool
	Reset()
	MakeRoom(root *gc.Value, cells int, hostBytes int64) error
	Spent() (units int64, freeStores int)
	ReplaceHost(handle gc.Value, value any)
	SetHostLimit(bytes int64) error
	SuspendWorkBound(suspended bool)
	ForceLedger()
	Ledger() (open bool, deadInCycles, cutSearches int64)
}

// An Inspector lets the commands read and watch a machine. It cannot change how a run goes. The
// slices and numbers that it returns are the machine's own: do not change them.
type Inspector struct {
	machineReader
	objectReader
	spaceReader
	m *Machine
}

type machineReader interface {
	MemSize() int
	Line() int
	Names() []string
	Get(name string) (gc.Value, bool)
	Variables() iter.Seq2[string, gc.Value]
	Big(handle gc.Value) *bignum.Number
	StartProfile(onAlloc func(line, id, cells int))
	StepsByLine() map[int]int64
}

type objectReader interface {
	Objects() iter.Seq[gc.Object]
	Reachable() iter.Seq2[gc.Value, gc.Value]
	View(addr gc.Value) []gc.Value
	Stats() gc.Stats
}

type spaceReader interface {
	Top() int
	UsedCells() int
	LedgerIsOpen() bool
	Account(id int) (heapview.Account, bool)
	WatchLedger(watcher func(heapview.LedgerEvent))
}

// Warnings returns the program's warnings, given which variables are inputs.
func (in Inspector) Warnings(isInput func(name string) bool) []syntax.Warning {
	return in.m.Program.File.Warnings(isInput)
}

// Statement returns the text of the statement on a line, or "" if there is none.
func (in Inspector) Statement(line int) string {
	f := in.m.Program.File
	i := slices.IndexFunc(f.Stmts, func(s syntax.Stmt) bool { return int(s.Line) == line })
	if i < 0 {
		return ""
	}
	return f.Source(&f.Stmts[i])
}

// HeapConfig returns the options that choose the machine's collector.
func (in Inspector) HeapConfig() gc.Config { return in.m.config.Heap }

// An Assignment describes the statement whose allocation is making the heap reclaim memory.
type Assignment struct {
	Source, Target string
	Fill           string // for an alloc, the variable whose value fills the new object
	Cells          int64  // for an alloc, the size of that object

	// Roots holds the value of each variable in Inspector.Names, but 0 for Target. For an alloc,
	// the value of Fill follows.
	Roots []gc.Value
}

// Running returns the assignment that is being executed. It must not be called at an if or a
// while, or once the program has ended.
func (in Inspector) Running() Assignment {
	m, s := in.m, in.m.Next()
	a := Assignment{Source: m.Program.File.Source(s), Target: m.names[s.Dst]}
	a.Roots = slices.Clone(m.regs)
	if s.Op == syntax.Alloc {
		a.Fill, a.Cells = m.names[s.B], m.regs[s.A].Int()
		a.Roots = append(a.Roots, m.regs[s.B])
	}
	a.Roots[s.Dst] = gc.Value{}
	return a
}

// Holders returns the [Shortage.Holders] of a run that has just run out of memory at an alloc.
func (in Inspector) Holders() []Holder {
	s := in.m.Next()
	replaced := s.Dst
	if s.B == s.Dst { // its old value fills the new object
		replaced = syntax.None
	}
	_, holders := in.m.census(replaced, nil)
	return holders
}

// Internals are what a ptrlang.Machine offers the rest of this module, through lend.From: an
// Inspector, and some controls for tests.
type Internals struct{ m *Machine }

// Internals returns m's inspector and test controls.
func (m *Machine) Internals() Internals { return Internals{m} }

// Inspector returns the machine's inspector.
func (in Internals) Inspector() Inspector { return Inspector{in.m, in.m.Heap, in.m.internals, in.m} }

// ForceLedger is for tests. It makes a new machine's heap count references from the start, as it
// otherwise does only when nearly full.
func (in Internals) ForceLedger() { in.m.internals.ForceLedger() }

// Ledger is for tests. It reports whether the heap is counting references, how many objects its
// searches for cycles have found dead, and how many searches were cut short.
func (in Internals) Ledger() (open bool, deadInCycles, cutSearches int64) {
	return in.m.internals.Ledger()
}

// Next is for tests. It returns the statement that is next to run, or nil at the end.
func (in Internals) Next() *syntax.Stmt { return in.m.Next() }
