package gc_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/gc/internal/ledger"
	"github.com/ptrlang/ptrgc/internal/lend"
)

func (f *fixture) ledgerIsOpen() bool {
	open, _, _ := lend.From(f.Heap).Ledger()
	return open
}

// advanceQueue adds a node to the queue from roots[0] to roots[1]. If drop is set, it takes
// one off, and cuts its link with an integer, the way an inner loop would.
func (f *fixture) advanceQueue(drop bool) {
	node := f.must(f.AllocOf(gc.Int(0), gc.Int(0)))
	if f.roots[1].IsInt() {
		f.roots[0] = node
	} else {
		f.ok(f.Store(f.roots[1], 1, node))
	}
	if f.roots[1] = node; drop {
		head := f.roots[0]
		if f.roots[0] = f.must(f.Load(head, 1)); !f.TryStore(head, 1, gc.Int(0)) {
			f.ok(f.Store(head, 1, gc.Int(0)))
		}
	}
}

// newQueue returns a heap that a queue has filled, with the ledger open.
func newQueue(t *testing.T, nodes int) *fixture {
	f := newFixture(t, 2*nodes+2, gc.Config{})
	for i := range nodes + 10 {
		f.advanceQueue(i >= nodes)
	}
	if !f.ledgerIsOpen() {
		t.Fatal("the ledger is closed")
	}
	return f
}

func TestLedgerOpensAndCloses(t *testing.T) {
	f := newQueue(t, 10_000)
	before := f.Stats()
	for range 50_000 {
		f.advanceQueue(true)
		if f.Stats().UsedCells > 20_002 {
			t.Fatalf("got %+v, over the limit", f.Stats())
		}
	}
	if s := f.Stats(); s.Collections != before.Collections || s.CellsAllocated != before.CellsAllocated+100_000 {
		t.Errorf("got %+v after %+v, want 100,000 cells more and no collection", s, before)
	}
	clear(f.roots[:])
	if f.churn(3); f.ledgerIsOpen() {
		t.Error("the ledger stays open in an empty heap")
	}
}

func TestTextbookHasNoLedgerOrSlack(t *testing.T) {
	f := newFixture(t, 202, gc.Config{NoGenerations: true})
	for i := range 200 {
		f.advanceQueue(i >= 100)
	}
	if f.ledgerIsOpen() || f.SpaceCells() != 202 || f.Stats().Collections < 99 {
		t.Errorf("got a space of %d cells, and %+v", f.SpaceCells(), f.Stats())
	}
}

func TestWritingOffKillsWeakReferences(t *testing.T) {
	f := newQueue(t, 1000)
	weak, released := f.Weak(f.roots[0]), false
	f.ok(f.Store(f.roots[0], 0, f.must(f.AllocHost(nil, 1, func() { released = true }))))
	before := f.Stats().Collections
	f.advanceQueue(true)
	f.advanceQueue(true)
	if _, alive := f.Strong(weak); alive || !released || f.Stats().Collections != before {
		t.Errorf("alive: %t, released: %t, %+v", alive, released, f.Stats())
	}
}

func TestRefusalWritesNothingOff(t *testing.T) {
	f := newQueue(t, 1000)
	weak := f.Weak(f.roots[0])
	f.wantErr(f.AllocInto(&f.roots[0], 2001, gc.Int(0)), gc.ErrOutOfMemory)
	if v, _ := f.Strong(weak); v != f.roots[0] || f.Stats().UsedCells != 2000 {
		t.Errorf("got %v and %+v", v, f.Stats())
	}
	f.ok(f.Verify())
}

// A VM that breaks the rooting rule keeps a handle whose id then gets a new object.
func TestStaleHandleCannotLowerACount(t *testing.T) {
	for _, inRoot := range []bool{false, true} {
		f := newFixture(t, 8, gc.Config{})
		ledger := lend.From(f.Heap)
		ledger.ForceLedger()
		f.roots[0] = f.must(f.Alloc(1, gc.Int(0)))
		stale := f.must(f.Alloc(2, gc.Int(0)))
		ledger.SettleAll()
		if inRoot {
			f.roots[1] = stale
		} else {
			f.ok(f.Store(f.roots[0], 0, stale))
		}
		ledger.SettleAll()

		f.roots[1] = f.must(f.Alloc(2, gc.Int(7)))
		if f.roots[1] != stale {
			t.Fatalf("got %v, want the id of %v again", f.roots[1], stale)
		}
		f.churn(5)
		f.ok(f.Store(f.roots[0], 0, gc.Int(0)))
		f.churn(20)
		f.wantCell(f.roots[1], 1, gc.Int(7))
		f.ok(f.Verify())
	}
}

func TestOverwritingThroughAViewCostsOnlyTime(t *testing.T) {
	f := newQueue(t, 100)
	f.roots[1] = f.roots[0]
	f.View(f.roots[0])[1] = gc.Int(0)
	f.must(f.Alloc(200, gc.Int(0)))
	f.ok(f.Verify())
}

func TestLedgerListsStayBounded(t *testing.T) {
	f := newQueue(t, 1000)
	for range 200_000 {
		f.advanceQueue(true)
	}
	for range 200_000 {
		f.ok(f.Store(f.roots[0], 0, f.roots[1]))
	}
	if n := f.SideTableEntries(); n > 5000 {
		t.Errorf("the side tables have %d entries", n)
	}
}

func TestDefeatedLedgerGivesWayToMinorCollections(t *testing.T) {
	f := newFixture(t, 20_002, gc.Config{})
	f.push(10_000)
	for range 5000 {
		f.ok(f.Store(f.roots[0], 0, f.must(f.Alloc(2, gc.Int(0)))))
		f.View(f.roots[0])[0] = gc.Int(0)
	}
	if s := f.Stats(); s.FullCollections > 10 {
		t.Errorf("got %+v, want at most 10 full collections", s)
	}
}

func TestHostBytesTriggerSettling(t *testing.T) {
	f := newFixture(t, 100_002, gc.Config{})
	lend.From(f.Heap).ForceLedger()
	f.push(50_000)
	before := f.Stats().Collections
	for range 1000 {
		f.ok(f.AllocHostInto(&f.roots[2], nil, 100_000, nil))
		if s := f.Stats(); s.HostBytes > 2<<20 || s.Collections > before+2 {
			t.Fatalf("got %+v", s)
		}
	}
}

// Each dead ring points into a long list that lives, which a search must stay out of.
func TestRingsThatShareLiveData(t *testing.T) {
	const rings, nodes, shared = 100, 100, 5000
	f := newFixture(t, rings+2*(rings*nodes+shared)+shared, gc.Config{})
	f.roots[1], f.roots[2] = f.must(f.Alloc(rings, gc.Nil())), gc.Nil()
	f.roots[3] = f.must(f.Alloc(shared, gc.Nil()))
	for i := range shared {
		f.push(1)
		f.ok(f.Store(f.roots[3], i, f.roots[0]))
	}
	for round := range 20 * rings {
		f.ok(f.Store(f.roots[1], round%rings, gc.Nil()))
		f.roots[2] = gc.Nil()
		var first gc.Value
		for i := range nodes {
			item := f.must(f.Load(f.roots[3], (round*nodes+i)%shared*7919%shared))
			if f.roots[2] = f.must(f.AllocOf(item, f.roots[2])); i == 0 {
				first = f.roots[2]
			}
		}
		f.ok(errors.Join(f.Store(first, 1, f.roots[2]), f.Store(f.roots[1], round%rings, first)))
	}
	f.wantWork("in all", gc.Stats{}, 15)
}

// Every node of a ring is a suspect while the ring is being built, and a search from each
// along the nodes before it, or after it, would cost the square of the ring's length.
func TestRingsOfSuspects(t *testing.T) {
	const rings, nodes = 20, 2000
	for _, forwards := range []bool{false, true} {
		f := newFixture(t, rings+rings*nodes+nodes/2, gc.Config{}) // so that room runs out in mid-ring
		f.roots[1] = f.must(f.Alloc(rings, gc.Nil()))
		for round := range 20 * rings {
			f.ok(f.Store(f.roots[1], round%rings, gc.Nil()))
			f.roots[2], f.roots[3] = gc.Nil(), gc.Nil()
			f.roots[2] = f.must(f.Alloc(1, gc.Nil()))
			f.roots[3] = f.roots[2]
			link := func(earlier, later gc.Value) {
				if forwards {
					f.ok(f.Store(earlier, 0, later))
				} else {
					f.ok(f.Store(later, 0, earlier))
				}
			}
			for range nodes - 1 {
				node := f.must(f.Alloc(1, gc.Nil()))
				link(f.roots[3], node)
				f.roots[3] = node
			}
			link(f.roots[3], f.roots[2])
			f.ok(f.Store(f.roots[1], round%rings, f.roots[2]))
		}
		f.wantWork(fmt.Sprint("forwards: ", forwards), gc.Stats{}, 40)
	}
}

// dropRings makes doubly linked rings, and drops each after it has made so many more.
// Every node points into a long list that lives. There are that many cells to spare.
func dropRings(t *testing.T, nodes, kept, spare int) *fixture {
	const shared = 20_000
	f := newFixture(t, 3*shared+kept+3*kept*nodes+spare, gc.Config{})
	f.roots[1], f.roots[3] = f.must(f.Alloc(kept, gc.Nil())), f.must(f.Alloc(shared, gc.Nil()))
	for i := range shared {
		f.push(1)
		f.ok(f.Store(f.roots[3], i, f.roots[0]))
	}
	for made := 0; made < 200_000; {
		slot := made / nodes % kept
		f.roots[2] = gc.Nil()
		f.ok(f.Store(f.roots[1], slot, gc.Nil()))
		var first gc.Value
		for i := range nodes {
			last := f.roots[2]
			f.roots[2] = f.must(f.AllocOf(last, gc.Nil(), f.must(f.Load(f.roots[3], made*7919%shared))))
			if made++; i == 0 {
				first = f.roots[2]
			} else {
				f.ok(f.Store(last, 1, f.roots[2]))
			}
		}
		f.ok(errors.Join(f.Store(first, 0, f.roots[2]), f.Store(f.roots[2], 1, first), f.Store(f.roots[1], slot, first)))
	}
	f.ok(f.Verify())
	return f
}

// Room runs out in mid-ring. Were that half promoted, every ring would cost a full collection.
func TestYoungRingsNeedFewFullCollections(t *testing.T) {
	for _, c := range []struct{ nodes, spare int }{{2, 0}, {2, 4}, {8, 20}, {100, 20}, {100, 150}} {
		f := dropRings(t, c.nodes, 1, c.spare)
		if s := f.Stats(); s.FullCollections > 15 || s.Work > 15*s.CellsAllocated {
			t.Errorf("%+v: got %+v, want at most 15 full collections, and work of 15 a cell", c, s)
		}
	}
}

func TestOldDoublyLinkedRingsAreWrittenOff(t *testing.T) {
	for _, c := range []struct{ nodes, kept, spare int }{{8, 100, 0}, {100, 100, 0}, {100, 100, 20}, {1000, 20, 20}} {
		dropRings(t, c.nodes, c.kept, c.spare).wantWork(fmt.Sprintf("%+v", c), gc.Stats{}, 26)
	}
}

func TestSelfPointersDoNotLeadASearchIntoLiveData(t *testing.T) {
	const shared, kept = 5000, 20
	f := newFixture(t, 3*shared+5*kept, gc.Config{})
	f.roots[1], f.roots[3] = f.must(f.Alloc(kept, gc.Nil())), f.must(f.Alloc(shared, gc.Nil()))
	for i := range shared {
		f.roots[0] = f.must(f.AllocOf(f.roots[0], gc.Nil()))
		f.ok(errors.Join(f.Store(f.roots[0], 1, f.roots[0]), f.Store(f.roots[3], i, f.roots[0])))
	}
	for i := range 1000 {
		f.ok(f.Store(f.roots[1], i%kept, gc.Nil()))
		node := f.must(f.Load(f.roots[3], i*7919%shared))
		first := f.must(f.AllocOf(gc.Nil(), node))
		second := f.must(f.AllocOf(first, node))
		f.ok(errors.Join(f.Store(first, 0, second), f.Store(f.roots[1], i%kept, second)))
	}
	if s := f.Stats(); s.FullCollections > 15 {
		t.Errorf("got %+v, want at most 15 full collections", s)
	}
}

func TestLedgerOpensWhereMinorCollectionsComeTooOften(t *testing.T) {
	f := newFixture(t, 12, gc.Config{})
	f.roots[0] = f.must(f.Alloc(10, gc.Nil()))
	if f.churn(1000); f.Stats().Collections > 10 {
		t.Errorf("got %+v, want at most 10 collections", f.Stats())
	}
}

func TestFullQueueOfAFewLargeObjects(t *testing.T) {
	const size = 1000
	for kept := 1; kept <= 20; kept++ {
		f := newFixture(t, kept*(size+1), gc.Config{})
		f.roots[0] = f.must(f.Alloc(kept, gc.Nil()))
		for i := range 200 {
			f.ok(f.Store(f.roots[0], i%kept, gc.Nil()))
			f.ok(f.Store(f.roots[0], i%kept, f.must(f.Alloc(size, gc.Nil()))))
		}
		f.wantWork(fmt.Sprint("keeping ", kept), gc.Stats{}, 14)
	}
}

func TestRefusalDoesNotDefeatTheLedger(t *testing.T) {
	f := newQueue(t, 1000)
	f.wantErr(f.AllocInto(&f.roots[2], 3, gc.Nil()), gc.ErrOutOfMemory)
	if !f.ledgerIsOpen() {
		t.Error("the ledger is closed")
	}
}

func TestProgramThatChangesItsWaysInAFullHeap(t *testing.T) {
	const nodes = 50_000
	f := newQueue(t, nodes)
	for range 50 { // which leaves 100 cells to spare
		f.roots[0] = f.must(f.Load(f.roots[0], 1))
	}
	before := f.Stats()
	f.churn(nodes)
	if s := f.Stats(); s.Work-before.Work > 4*2*nodes {
		t.Errorf("got %+v after %+v, want work of 4 a cell for young garbage", s, before)
	}

	before = f.Stats()
	for range 20 * nodes {
		f.advanceQueue(true)
	}
	if s := f.Stats(); s.FullCollections > before.FullCollections+20 {
		t.Errorf("got %+v after %+v, want at most 20 more full collections", s, before)
	}
}

func TestThrashingFullCollectionKeepsEveryKindsAge(t *testing.T) {
	f := newFixture(t, 2020, gc.Config{})
	f.push(1000)
	f.roots[1] = f.must(f.Alloc(4, gc.Nil()))
	fill := func(at int) {
		f.ok(f.Store(f.roots[1], at, f.must(f.AllocHost(at, 8, nil))))
		f.ok(f.Store(f.roots[1], at+1, f.must(f.AllocBytes(16))))
	}
	fill(0)
	f.roots[2] = f.must(f.Alloc(8, gc.Nil()))
	f.ok(f.Collect())
	fill(2)
	f.roots[2], f.roots[3] = gc.Nil(), f.must(f.AllocOf(f.roots[1]))
	before := f.Stats().FullCollections
	f.must(f.Alloc(8, gc.Nil()))
	f.ok(f.Verify())
	oldBytes, youngBytes := f.must(f.Load(f.roots[1], 1)), f.must(f.Load(f.roots[1], 3))
	if f.Stats().FullCollections != before+1 || !f.isOld(f.roots[1]) || !f.isOld(oldBytes) || f.isOld(youngBytes) || f.isOld(f.roots[3]) {
		t.Errorf("the ages have changed, after %+v", f.Stats())
	}
}

func TestLedgerOutOfRanksIsOpenedAfresh(t *testing.T) {
	for name, goOn := range map[string]func(f *fixture){
		"at a settling": func(f *fixture) { f.advanceQueue(true) },
		"at a flush":    func(f *fixture) { f.storeOften(ledger.JournalLen) },
	} {
		f := newQueue(t, 10_000)
		before := f.Stats().FullCollections
		f.WearOutLedger()
		goOn(f)
		if f.ledgerIsOpen() && f.Stats().FullCollections == before {
			t.Errorf("%s: it goes on counting", name)
		}
		f.advanceQueue(true)
		f.ok(f.Verify())
	}
}

// storeOften stores a handle n times, in a heap from newQueue.
func (f *fixture) storeOften(n int) {
	for range n {
		f.ok(f.Store(f.roots[0], 0, f.roots[1]))
	}
}

func TestLedgerClosesForAProgramThatOnlyStores(t *testing.T) {
	f := newQueue(t, 1000)
	before := f.Stats().Work
	f.storeOften(200_000)
	if work := f.Stats().Work - before; f.ledgerIsOpen() || work > 100_000 {
		t.Errorf("it is open: %t, after work of %d", f.ledgerIsOpen(), work)
	}
	f.advanceQueue(true)
	f.ok(f.Verify())
}

// Each insertion leaves the rest of the list a suspect, and searching them all would cost the
// square of its length.
func TestOneSettlingSearchesForAFewCollectionsAtMost(t *testing.T) {
	const nodes, gap, inserted = 20_000, 20, 3
	const limit = nodes + nodes/gap*inserted
	f := newFixture(t, limit, gc.Config{})
	lend.From(f.Heap).ForceLedger()
	f.buildChain(nodes)
	var list []gc.Value
	for node := f.roots[0]; node != gc.Nil(); node = f.must(f.Load(node, 0)) {
		list = append(list, node)
	}
	full := f.workOfCollect()
	for i := nodes - gap; i >= 0; i -= gap {
		for range inserted {
			f.ok(f.Store(list[i], 0, f.must(f.AllocOf(f.View(list[i])...))))
		}
	}

	before := f.Stats().Work
	f.wantErr(f.AllocInto(&f.roots[1], 1, gc.Nil()), gc.ErrOutOfMemory)
	if work := f.Stats().Work - before; work > 5*full {
		t.Errorf("a refusal takes work of %d, and a collection %d", work, full)
	}
}

// A node has a parent and four children.
func (f *fixture) growTree(parent gc.Value, slot, height int) {
	node := f.must(f.AllocOf(parent, gc.Nil(), gc.Nil(), gc.Nil(), gc.Nil()))
	f.ok(f.Store(parent, slot, node))
	for child := 1; height > 1 && child <= 4; child++ {
		f.growTree(node, child, height-1)
	}
}

func TestParentPointersDoNotLeadASearchIntoLiveData(t *testing.T) {
	const height, subtreeCells = 3, 5 * (1 + 4 + 16)
	atBothSizes(t, 100, func(t *testing.T, n int) {
		f := newFixture(t, n*(1+subtreeCells), gc.Config{MaxWorkPerCell: 100})
		f.roots[0] = f.must(f.Alloc(n, gc.Nil()))
		for i := range 6 * n {
			slot := i * 7919 % n
			f.ok(f.Store(f.roots[0], slot, gc.Nil()))
			f.growTree(f.roots[0], slot, height)
		}
		f.wantWork("in all", gc.Stats{}, 14)
		if s := f.Stats(); s.CellsWrittenOff < s.CellsAllocated/2 {
			t.Errorf("got %+v, want most cells written off", s)
		}
	})
}
