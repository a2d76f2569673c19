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

// heapInternals is what a machine needs of its heap beyond gc's API. See gc/insides.go.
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

// An Inspector reads and watches a machine, for the commands. It cannot change how a run
// goes. The slices and numbers that it returns are the machine's own: do not change them.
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

// An Assignment is a statement that is making the heap collect or settle.
type Assignment struct {
	Source, Target string
	Fill           string // for an alloc, the variable whose value fills the new object
	Cells          int64  // for an alloc, the size of that object

	// Roots has each of Inspector.Names, with 0 for Target, and then the value of any Fill.
	Roots []gc.Value
}

// Running returns the assignment that is under way. The next statement must be one.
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

// Holders returns those of the [Shortage] that has stopped a run at an alloc.
func (in Inspector) Holders() []Holder {
	s := in.m.Next()
	replaced := s.Dst
	if s.B == s.Dst { // its old value fills the new object
		replaced = syntax.None
	}
	_, holders := in.m.census(replaced, nil)
	return holders
}

// Internals are what a ptrlang.Machine lends: an Inspector, and some controls for tests.
type Internals struct{ m *Machine }

// Internals returns what may be lent of m.
func (m *Machine) Internals() Internals { return Internals{m} }

// Inspector returns the machine's inspector.
func (in Internals) Inspector() Inspector { return Inspector{in.m, in.m.Heap, in.m.internals, in.m} }

// ForceLedger is for tests. It opens the ledger of a new machine, and keeps it open.
func (in Internals) ForceLedger() { in.m.internals.ForceLedger() }

// Ledger is for tests. It returns the ledger's state, and what its searches have done.
func (in Internals) Ledger() (open bool, deadInCycles, cutSearches int64) {
	return in.m.internals.Ledger()
}

// Next is for tests. It is [Machine.Next].
func (in Internals) Next() *syntax.Stmt { return in.m.Next() }
