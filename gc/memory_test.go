package gc_test

import (
	"os"
	"runtime"
	"strconv"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/gc/internal/ledger"
	"github.com/ptrlang/ptrgc/internal/lend"
)

// longRun asks for the sizes that take too long for every run of the tests.
var longRun = os.Getenv("PTRGC_LONG") != ""

var detectsRaces bool

// skipIfDetectingRaces is for a test that only measures a large heap.
func skipIfDetectingRaces(t *testing.T) {
	t.Helper()
	if detectsRaces {
		t.Skip("it would take ten times as long, and show nothing more")
	}
}

// goHeap returns the bytes that are live in Go's heap. No other test may be running.
func goHeap() int64 {
	runtime.GC()
	var s runtime.MemStats
	runtime.ReadMemStats(&s)
	return int64(s.HeapAlloc)
}

// fillArray puts a new object of the given size in each cell of the array in roots[0].
func (f *fixture) fillArray(size int) {
	for i := range f.View(f.roots[0]) {
		f.ok(f.Store(f.roots[0], i, gc.Nil()))
		f.ok(f.Store(f.roots[0], i, f.must(f.Alloc(size, gc.Nil()))))
	}
}

// buildChain makes roots[0] a new list of n one-cell objects, and returns the last of them.
func (f *fixture) buildChain(n int) (last gc.Value) {
	f.ok(f.AllocInto(&f.roots[0], 1, gc.Nil()))
	last = f.roots[0]
	for range n - 1 {
		f.ok(f.AllocInto(&f.roots[0], 1, f.roots[0]))
	}
	return last
}

// TestHostMemoryWithTheLedgerOpen holds the formula in docs/limits.md against the programs
// that fill the ledger's lists. Each round leaves the heap full.
func TestHostMemoryWithTheLedgerOpen(t *testing.T) {
	skipIfDetectingRaces(t)
	limit := 200_000
	if longRun {
		limit = 2_000_000 // so that the constant hides little
	}
	for name, round := range map[string]func(f *fixture){
		"a huge list dies": func(f *fixture) { f.buildChain(limit) },
		"a huge ring dies": func(f *fixture) {
			last := f.buildChain(limit)
			f.ok(f.Store(last, 0, f.roots[0]))
		},
		"empty objects": func(f *fixture) {
			if f.roots[0].IsInt() {
				f.roots[0] = f.must(f.Alloc(limit, gc.Nil()))
			}
			f.fillArray(0)
		},
		"a suspect holds empty objects": func(f *fixture) {
			if f.roots[0].IsInt() {
				f.roots[0] = f.must(f.Alloc(limit-1, gc.Nil()))
			}
			f.fillArray(0)
			f.searchFromArray()
		},
		"many suspects": func(f *fixture) {
			if f.roots[0].IsInt() {
				f.roots[0] = f.must(f.Alloc(limit/2, gc.Nil()))
			}
			f.fillArray(1)
			for i, loop := range f.View(f.roots[0]) {
				f.ok(f.Store(loop, 0, loop))
				if i%4 > 0 {
					f.ok(f.Store(f.roots[0], i, gc.Nil()))
				}
			}
			f.settleAll()
		},
	} {
		for modeName, bytesPerCell := range map[string]int64{"ledger": 48, "short pauses": 96} {
			before := goHeap()
			f := modes[modeName].newFixture(t, limit)
			for range 3 {
				round(f)
				held, most := goHeap()-before, bytesPerCell*int64(limit)+4<<20
				if held > most || !f.ledgerIsOpen() {
					t.Errorf("%s, %s: %d bytes are held, want at most %d with the ledger open",
						name, modeName, held, most)
				}
			}
			runtime.KeepAlive(f)
		}
	}
}

// searchFromArray takes the support from the array in roots[0], and has the ledger search.
func (f *fixture) searchFromArray() {
	array, holder := f.roots[0], f.must(f.Alloc(1, gc.Nil()))
	f.ok(f.Store(array, 0, holder))
	f.ok(f.Store(holder, 0, array))
	f.settleAll()
	f.roots[0] = holder
	f.settleAll()
	f.roots[0] = array
}

// Both spaces and the table grow to their bounds before the ledger opens.
func TestHostMemoryWithEveryPartAtItsLargest(t *testing.T) {
	if !longRun {
		t.Skip("it takes millions of cells for the constant not to hide a fault")
	}
	const limit = 4_000_000
	before := goHeap()
	f := newFixture(t, limit, gc.Config{})
	f.buildChain(limit)
	f.buildChain(limit)
	f.ok(f.AllocInto(&f.roots[0], limit-1, gc.Nil()))
	f.fillArray(0)
	f.fillArray(0)
	f.openLedger()
	f.searchFromArray()
	f.wantWithinFormula(before, limit)
}

// The table has just doubled, so its capacity is far beyond its length.
func TestHostMemoryWithEveryCellRemembered(t *testing.T) {
	if !longRun {
		t.Skip("it takes millions of cells for the constant not to hide a fault")
	}
	const limit = 5_000_000
	before := goHeap()
	f := newFixture(t, limit, gc.Config{})
	f.roots[0] = f.must(f.Alloc(limit-1, gc.Nil()))
	for i := range limit * 2 / 3 {
		f.ok(f.Store(f.roots[0], i, f.must(f.Alloc(0, gc.Nil()))))
	}
	f.openLedger()
	for range 2 { // so that the space grows into its slack
		f.must(f.Alloc(1, gc.Nil()))
	}
	f.closeLedger()
	f.ok(f.Collect())

	young := f.must(f.Alloc(0, gc.Nil()))
	for i := range limit - 1 {
		f.ok(f.Store(f.roots[0], i, young))
	}
	f.wantWithinFormula(before, limit)
}

// wantWithinFormula checks what Go's heap has gained since it had so many bytes.
func (f *fixture) wantWithinFormula(before int64, limit int) {
	f.t.Helper()
	if held, most := goHeap()-before, 48*int64(limit)+4<<20; held > most {
		f.t.Errorf("%d bytes are held, want at most %d", held, most)
	}
	runtime.KeepAlive(f)
}

func (f *fixture) settleAll() { lend.From(f.Heap).SettleAll() }

// idleBytes is the most that docs/limits.md lets an empty heap keep after Collect.
const idleBytes = 16_000

func TestCollectGivesBackWhatEachFeatureTook(t *testing.T) {
	skipIfDetectingRaces(t)
	const n = 300_000
	var pins []*gc.Pin
	var stacks []*gc.Stack
	for name, use := range map[string]func(f *fixture, i int) gc.Value{
		"pairs":       func(f *fixture, _ int) gc.Value { return f.pair() },
		"bytes":       func(f *fixture, _ int) gc.Value { return f.must(f.AllocBytes(16)) },
		"interning":   func(f *fixture, i int) gc.Value { return f.intern(strconv.Itoa(i), 1) },
		"host values": func(f *fixture, _ int) gc.Value { return f.must(f.AllocHost(nil, 0, nil)) },
		"releases": func(f *fixture, _ int) gc.Value {
			return f.must(f.AllocHost(nil, 0, func() {}))
		},
		"tags": func(f *fixture, _ int) gc.Value { return f.must(f.AllocTagged(1)) },
		"pins": func(f *fixture, _ int) gc.Value {
			pins = append(pins, f.Pin(f.pair()))
			return gc.Nil()
		},
		"stacks": func(f *fixture, i int) gc.Value {
			stacks = append(stacks, f.NewStack())
			stacks[i].Push(f.pair())
			return gc.Nil()
		},
		"remembered cells": func(f *fixture, i int) gc.Value {
			if i == 0 {
				f.roots[1] = f.must(f.Alloc(n, gc.Nil()))
			}
			f.ok(f.Store(f.roots[1], i, f.pair()))
			return f.roots[1]
		},
		"ephemerons": func(f *fixture, _ int) gc.Value {
			return f.must(f.AllocEphemeron(f.roots[0], gc.Nil()))
		},
		"weak references": func(f *fixture, _ int) gc.Value {
			addr := f.pair()
			f.Weak(addr)
			return addr
		},
		"finalisers": func(f *fixture, _ int) gc.Value {
			addr := f.pair()
			f.ok(f.Finalize(addr))
			return addr
		},
	} {
		before := goHeap()
		f := newFixture(t, gc.MaxCells, gc.Config{})
		f.roots[0] = f.pair()
		s := f.NewStack()
		for i := range n {
			s.Push(use(f, i))
		}
		s.Truncate(0)
		for _, pin := range pins {
			pin.Release()
		}
		for _, stack := range stacks {
			stack.Release()
		}
		pins = nil
		stacks = nil
		f.roots[1] = gc.Nil()
		f.ok(f.Collect())
		f.finalized()
		f.wantLive(2)
		if held := goHeap() - before; held > idleBytes {
			t.Errorf("%s: %d bytes are still held", name, held)
		}
		runtime.KeepAlive(f)
	}
}

func TestCollectLeavesAFullHeapSmallOnceItIsEmpty(t *testing.T) {
	for _, nodes := range []int{2, 20, 100_000} {
		before := goHeap()
		f := newQueue(t, nodes)
		f.storeOften(ledger.JournalLen / 8)
		clear(f.roots[:])
		f.ok(f.Collect())
		if held := goHeap() - before; held > idleBytes {
			t.Errorf("after %d nodes, %d bytes are still held", nodes, held)
		}
		f.churn(100)
	}
}

func TestCollectKeepsMemoryInProportionToTheLiveData(t *testing.T) {
	skipIfDetectingRaces(t)
	for _, pairs := range []int{100, 3000, 100_000} {
		before := goHeap()
		f := newFixture(t, gc.MaxCells, gc.Config{})
		f.push(pairs)
		f.roots[1] = f.roots[0]
		f.push(10 * pairs)
		f.churn(200_000)
		f.roots[0] = gc.Nil()
		f.ok(f.Collect())
		if held := goHeap() - before; held > int64(48*2*pairs+idleBytes) {
			t.Errorf("%d pairs keep %d bytes", pairs, held)
		}
		runtime.KeepAlive(f)
	}
}

func TestCollectGivesMemoryBackAfterReset(t *testing.T) {
	skipIfDetectingRaces(t)
	const limit = 600_000
	for _, name := range []string{"default", "ledger"} {
		t.Run(name, func(t *testing.T) {
			for _, pairsSince := range []int{0, 100} {
				before := goHeap()
				f := modes[name].newFixture(t, limit)
				f.buildChain(limit)
				f.ok(f.Collect())

				clear(f.roots[:])
				lend.From(f.Heap).Reset()
				f.push(pairsSince)
				f.wantLive(2 * pairsSince)
				if held := goHeap() - before; held > 2<<20 {
					t.Errorf("with %d pairs since, %d bytes are still held", pairsSince, held)
				}
				f.push(1000)
				f.ok(f.Verify())
			}
		})
	}
}

// A table that moved to save a little would grow again with the next structure, and leave
// Go two old ones to free.
func TestTableMovesOnlyToGiveBackHalf(t *testing.T) {
	skipIfDetectingRaces(t)
	f := newFixture(t, gc.MaxCells, gc.Config{})
	f.buildChain(200_000)
	ids := f.TableIDs()
	for f.Stats().CellsAllocated < int64(ids-ids/4) {
		f.ok(f.AllocInto(&f.roots[0], 1, f.roots[0]))
	}
	f.ok(f.Store(f.roots[0], 0, gc.Nil())) // which leaves the object with the highest id
	f.ok(f.Collect())
	if got := f.TableIDs(); got != ids {
		t.Errorf("with a high id in use, a table for %d ids became one for %d", ids, got)
	}

	f.roots[0] = gc.Nil()
	f.ok(f.Collect())
	if got := f.TableIDs(); got > ids/2 {
		t.Errorf("with no id in use, a table for %d ids became one for %d", ids, got)
	}
}

func TestLoweringTheLimitGivesMemoryBack(t *testing.T) {
	before := goHeap()
	f := newFixture(t, gc.MaxCells, gc.Config{})
	f.buildChain(600_000)
	f.roots[0] = gc.Nil()
	f.ok(f.SetLimit(1000))
	f.wantWithinFormula(before, 1000)
	f.push(500)
	f.ok(f.Verify())
}

// The remembered cells may need that room.
func TestClosedLedgerGivesBackItsCountsIfThereAreMany(t *testing.T) {
	const limit = 100_000
	f := newFixture(t, limit, gc.Config{})
	f.roots[0] = f.must(f.Alloc(limit-1, gc.Nil()))
	f.fillArray(0)
	f.openLedger()
	before := goHeap()
	f.closeLedger()
	if saved := before - goHeap(); saved < 4*limit {
		t.Errorf("%d bytes are given back", saved)
	}
	runtime.KeepAlive(f)
}

// openLedger makes old objects die, in a heap that the array in roots[0] fills but for a cell.
func (f *fixture) openLedger() {
	for turn := 0; !f.ledgerIsOpen(); turn++ {
		if turn == 100 {
			f.t.Fatal("the ledger does not open")
		}
		f.ok(f.Store(f.roots[0], 0, f.must(f.Alloc(1, gc.Nil()))))
		f.ok(f.Collect())
		f.ok(f.Store(f.roots[0], 0, gc.Nil()))
	}
}

// closeLedger stores until the ledger gives up, and then collects.
func (f *fixture) closeLedger() {
	for turn := 0; f.ledgerIsOpen(); turn++ {
		if turn == 100_000_000 {
			f.t.Fatal("the ledger does not close")
		}
		f.ok(f.Store(f.roots[0], 0, f.roots[0]))
	}
	f.ok(f.Collect())
}

// A holder is a way of keeping roots, with the bytes that docs/limits.md allows for each.
type holder struct {
	bytesEach int64
	keep      func(f *fixture, slice []gc.Value, s *gc.Stack, i int, v gc.Value)
}

var holders = map[string]holder{
	"a slice": {20, func(_ *fixture, slice []gc.Value, _ *gc.Stack, i int, v gc.Value) {
		slice[i] = v
	}},
	"a stack": {27, func(_ *fixture, _ []gc.Value, s *gc.Stack, _ int, v gc.Value) { s.Push(v) }},
	"pins":    {62, func(f *fixture, _ []gc.Value, _ *gc.Stack, _ int, v gc.Value) { f.Pin(v) }},
}

// fillWithQueue makes old objects die in a full heap, which opens the ledger if it may.
func (f *fixture) fillWithQueue(turns int) *gc.Stack {
	queue, pairs := f.NewStack(), f.Limit()/2
	for range pairs {
		queue.Push(gc.Nil())
	}
	for i := range pairs + turns {
		queue.Set(i%pairs, gc.Nil())
		queue.Set(i%pairs, f.pair())
	}
	return queue
}

// Empty objects take ids, which a small limit does not pay for.
func TestHostMemoryWithManyRoots(t *testing.T) {
	if !longRun {
		t.Skip("it takes millions of roots for the constant not to hide a fault")
	}
	const roots, limit = 2_000_000, 100
	for name, holder := range holders {
		for _, holdsObjects := range []bool{false, true} {
			var slice []gc.Value
			if name == "a slice" {
				slice = make([]gc.Value, roots)
			}
			before := goHeap()
			config := gc.Config{Roots: func(visit func([]gc.Value)) { visit(slice) }}
			f := mode{Config: config, forcesLedger: !holdsObjects}.newFixture(t, limit)
			s := f.NewStack()
			for i := range roots {
				v := gc.Int(i)
				if holdsObjects {
					v = f.must(f.Alloc(0, gc.Nil()))
				}
				holder.keep(f, slice, s, i, v)
			}
			f.fillWithQueue(8)
			f.wantWithinFormula(before+holder.bytesEach*roots, limit)
		}
	}
}

func TestCollectGivesBackAStackThatTheLedgerHadCounted(t *testing.T) {
	const slots, limit = 1_000_000, 100
	before := goHeap()
	f := newFixture(t, limit, gc.Config{})
	deep := f.NewStack()
	for range slots {
		deep.Push(gc.Int(1))
	}
	queue := f.fillWithQueue(8)
	if !f.ledgerIsOpen() {
		t.Fatal("the ledger is closed")
	}
	f.ok(f.SetLimit(10 * limit))
	deep.Release()
	queue.Release()
	f.ok(f.Collect())
	f.wantWithinFormula(before, 10*limit)
}

func TestCloneOfAHeapWithShortPausesCanBecomeSmall(t *testing.T) {
	f := newFixture(t, 1000, shortPauses)
	f.intern("name", 1)
	before := goHeap()
	c := f.clone(gc.Config{})
	c.wantLive(0)
	if held := goHeap() - before; held > idleBytes {
		t.Errorf("%d bytes are still held", held)
	}
	runtime.KeepAlive(f)
	runtime.KeepAlive(c)
}
