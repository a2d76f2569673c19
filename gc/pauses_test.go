package gc_test

import (
	"runtime"
	"strconv"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/lend"
)

func TestLongSettlingsArePauses(t *testing.T) {
	const n = 30_000
	for name, fill := range map[string]func(f *fixture){
		"a long list dies": func(f *fixture) { f.push(n) },
		"a ring dies": func(f *fixture) {
			f.push(1)
			last := f.roots[0]
			f.push(n - 1)
			f.ok(f.Store(last, 0, f.roots[0]))
		},
		"bytes slide down": func(f *fixture) {
			const nodeCells = 1000 // with its bytes
			for i := range 8 * n / nodeCells {
				list := &f.roots[min(i*nodeCells/(2*n), 1)]
				*list = f.must(f.AllocOf(f.must(f.AllocBytes(8*(nodeCells-2))), *list))
			}
		},
	} {
		f := newFixture(t, gc.MaxCells, gc.Config{})
		lend.From(f.Heap).ForceLedger()
		fill(f)
		f.ok(f.Collect())
		f.ok(f.SetLimit(f.Stats().UsedCells))

		before := f.Stats()
		f.roots[0] = gc.Nil()
		f.pair()
		s := f.Stats()
		if s.Collections != before.Collections || s.CellsWrittenOff != before.CellsWrittenOff+2*n {
			t.Errorf("%s: got %+v after %+v, want just a settling", name, s, before)
		}
		if s.PauseTotal == before.PauseTotal && !clockIsCoarse {
			t.Errorf("%s: work of %d is no pause", name, s.Work-before.Work)
		}
	}
}

// clockIsCoarse is set where a pause may be too short to measure.
const clockIsCoarse = runtime.GOOS == "windows" || runtime.GOOS == "js"

func TestShortSettlingsDoNotReadTheClock(t *testing.T) {
	f := newQueue(t, 1000)
	before := f.Stats()
	for range 1000 {
		f.advanceQueue(true)
	}
	if s := f.Stats(); s.PauseTotal != before.PauseTotal || s.Work == before.Work {
		t.Errorf("got %+v after %+v", s, before)
	}
}

func TestGrowthIsAPause(t *testing.T) {
	if clockIsCoarse {
		t.Skip("the pause may be too short to measure")
	}
	f := newFixture(t, gc.MaxCells, gc.Config{YoungCells: 1 << 20})
	f.push(100_000)
	if s := f.Stats(); s.Collections > 0 || s.PauseMax == 0 {
		t.Errorf("got %+v, want a pause without a collection", s)
	}
}

var shortPauses = gc.Config{ShortPauses: true}

// A meteredHeap notes the work of its dearest allocation.
type meteredHeap struct {
	*fixture
	last, dearest int64
	made          int
}

func (m *meteredHeap) note(v gc.Value, err error) gc.Value {
	work := m.Stats().Work
	m.last, m.dearest = work, max(m.dearest, work-m.last)
	m.made++
	return m.must(v, err)
}

// list makes one of n pairs in roots[1].
func (m *meteredHeap) list(n int) gc.Value {
	m.roots[1] = gc.Nil()
	for range n {
		m.roots[1] = m.note(m.AllocOf(m.roots[1], gc.Nil()))
	}
	return m.roots[1]
}

// ring makes a doubly linked one of n pairs.
func (m *meteredHeap) ring(n int) gc.Value {
	first := m.list(1)
	for range n - 1 {
		next := m.note(m.AllocOf(m.roots[1], gc.Nil()))
		m.ok(m.Store(m.roots[1], 1, next))
		m.roots[1] = next
	}
	m.ok(m.Store(first, 0, m.roots[1]))
	m.ok(m.Store(m.roots[1], 1, first))
	return first
}

// An itemMaker makes the items that a program keeps, which have at most so many cells each.
type itemMaker struct {
	cells int
	make  func(m *meteredHeap) gc.Value
}

func itemMakers(heapCells int) map[string]itemMaker {
	ringCells := min(heapCells/20, 5000)
	return map[string]itemMaker{
		"lists as large as a third of the heap": {heapCells / 3, func(m *meteredHeap) gc.Value {
			return m.list(heapCells / 6)
		}},
		"rings":       {200, func(m *meteredHeap) gc.Value { return m.ring(100) }},
		"large rings": {ringCells, func(m *meteredHeap) gc.Value { return m.ring(ringCells / 2) }},
		"large arrays": {heapCells / 8, func(m *meteredHeap) gc.Value {
			return m.note(m.Alloc(heapCells/8, gc.Nil()))
		}},
		"names": {3, func(m *meteredHeap) gc.Value {
			return m.note(m.AllocOf(m.note(m.Intern([]byte("name"+strconv.Itoa(m.made)), 0))))
		}},
		"host values": {1, func(m *meteredHeap) gc.Value {
			return m.note(m.AllocOf(m.note(m.AllocHost(nil, 8, nil))))
		}},
		"every size": {500, func(m *meteredHeap) gc.Value {
			m.roots[1] = m.note(m.AllocBytes(m.made % 2000 * 7919 % 2000))
			return m.note(m.Alloc(1+m.made%250*7907%250, m.roots[1]))
		}},
	}
}

// replaceItems keeps a table of items, and replaces each of them several times.
func (m *meteredHeap) replaceItems(slots int, item itemMaker) {
	const pageSlots = 256
	m.roots[0] = m.note(m.Alloc(slots/pageSlots+1, gc.Nil()))
	for page := range slots/pageSlots + 1 {
		m.ok(m.Store(m.roots[0], page, m.note(m.Alloc(pageSlots, gc.Nil()))))
	}
	for i := range 5 * slots {
		slot := int(int64(i) * 7919 % int64(slots))
		page := m.must(m.Load(m.roots[0], slot/pageSlots))
		m.ok(m.Store(page, slot%pageSlots, gc.Nil()))
		m.ok(m.Store(page, slot%pageSlots, item.make(m)))
		clear(m.roots[1:])
	}
}

// The same bound holds at both sizes. It allows for one suspect's searches of every short reach,
// beside a slice of each other job.
func TestShortPausesBoundTheWorkOfEachCall(t *testing.T) {
	skipIfDetectingRaces(t)
	const mostWork = 150_000
	size := 20_000
	if longRun {
		size = 50_000
	}
	atBothSizes(t, size, func(t *testing.T, cells int) {
		for name, item := range itemMakers(cells) {
			slots, most := cells/item.cells, int64(mostWork)
			if name == "large arrays" { // a call may count one, free one, and slide for one
				most += 5 * int64(item.cells)
			}
			peak := cells + slots + slots/100 + 300
			for _, limit := range []int{2 * peak, peak} {
				m := &meteredHeap{fixture: newFixture(t, limit, shortPauses)}
				m.replaceItems(slots, item)
				if s := m.Stats(); s.Collections > 0 || m.dearest > most {
					t.Errorf("%s, in %d cells: a call takes work of %d, with %+v",
						name, limit, m.dearest, s)
				}
				m.ok(m.Verify())
			}
		}
	})
}

func TestShortPausesKeepNoMoreThanTheLiveDataNeeds(t *testing.T) {
	const cells = 20_000
	for name, item := range itemMakers(cells) {
		m := &meteredHeap{fixture: newFixture(t, 100*cells, shortPauses)}
		m.replaceItems(cells/item.cells, item)
		if used := m.Stats().UsedCells; used > 3*cells {
			t.Errorf("%s: %d cells are held", name, used)
		}
		for o := range m.Objects() {
			if o.Pos > 8*cells {
				t.Fatalf("%s: an object lies at %d", name, o.Pos)
			}
		}
	}
}

func TestLargeRequestFinishesTheSlide(t *testing.T) {
	const nodes = 20_000
	f := newFixture(t, 4*nodes, shortPauses)
	for i := 0; !f.IsSliding(); i++ {
		f.advanceQueue(i >= nodes)
	}
	f.wantCell(f.must(f.Alloc(2*nodes, gc.Int(7))), 2*nodes-1, gc.Int(7))
	if s := f.Stats(); s.Collections > 0 {
		t.Errorf("got %+v", s)
	}
	f.ok(f.Verify())
}

func TestEverythingWorksInTheMidstOfASlide(t *testing.T) {
	const nodes = 2000
	for name, act := range map[string]func(f *fixture) *fixture{
		"Verify":        func(f *fixture) *fixture { f.ok(f.Verify()); return f },
		"Collect":       func(f *fixture) *fixture { f.ok(f.Collect()); return f },
		"a lower limit": func(f *fixture) *fixture { f.ok(f.SetLimit(2*nodes + 2)); return f },
		"a higher one":  func(f *fixture) *fixture { f.ok(f.SetLimit(100 * nodes)); return f },
		"Charge":        func(f *fixture) *fixture { f.ok(f.Charge(nodes - 2)); return f },
		"Clone":         func(f *fixture) *fixture { return f.clone(shortPauses) },
		"another clone": func(f *fixture) *fixture { return f.clone(gc.Config{}) },
		"Stress": func(f *fixture) *fixture {
			stressed := f.clone(gc.Config{Stress: true, ShortPauses: true})
			stressed.advanceQueue(true)
			return stressed.clone(shortPauses)
		},
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t, 3*nodes, shortPauses)
			for i := 0; !f.IsSliding(); i++ {
				f.advanceQueue(i >= nodes)
			}
			f = act(f)
			f.advanceQueue(true)
			before := f.Stats().Collections
			for range 20 * nodes {
				f.advanceQueue(true)
			}
			f.ok(f.Verify())
			if name != "another clone" && f.Stats().Collections > before {
				t.Errorf("got %+v, want no more collections than %d", f.Stats(), before)
			}
			f.wantLive(2 * nodes)
		})
	}
}

func TestShortPausesRefuseABadConfig(t *testing.T) {
	const mostCells = gc.MaxCells / 4
	f := newFixture(t, 10, shortPauses)
	_, err := gc.New(10, gc.Config{ShortPauses: true, NoGenerations: true})
	f.wantErr(err, gc.ErrConfig)
	_, err = gc.New(mostCells+1, shortPauses)
	f.wantErr(err, gc.ErrConfig)
	_, err = newFixture(t, gc.MaxCells, gc.Config{}).Clone(shortPauses)
	f.wantErr(err, gc.ErrConfig)
	f.wantErr(f.SetLimit(mostCells+1), gc.ErrConfig)
	if f.Limit() != 10 {
		t.Errorf("the limit is now %d", f.Limit())
	}

	// Stress reserves nothing, so this tries the cap without taking gigabytes.
	newFixture(t, mostCells, gc.Config{ShortPauses: true, Stress: true}).push(2)
}

func TestShortPausesReserveWhatTheFormulaSays(t *testing.T) {
	const limit = 1_000_000
	before := goHeap()
	f := newFixture(t, limit, shortPauses)
	f.roots[0] = f.intern("name", 1)
	if held := goHeap() - before; held > 37*limit+256<<10 {
		t.Errorf("%d bytes are reserved", held)
	}
	runtime.KeepAlive(f)
}

// With no object in it, such a clone needs no collection, so it keeps the original's holes.
func TestCloneOfAHeapOfHolesFillsNoneOfThem(t *testing.T) {
	const nodes = 100
	f := newQueue(t, nodes)
	clear(f.roots[:])
	f.ok(f.Charge(2 * nodes))
	f.Refund(2 * nodes)
	c := f.clone(shortPauses)
	for i := range 10 * nodes {
		c.advanceQueue(i >= nodes/2)
		c.ok(c.Verify())
	}
}

// Every node passes through one cell of an old object, as in most VMs' queues and stacks.
func TestListsThatHangFromAnObjectMakeFewSuspects(t *testing.T) {
	const head, tail, nodes = 0, 1, 50_000
	for name, add := range map[string]func(f *fixture, list gc.Value){
		"a queue": func(f *fixture, list gc.Value) {
			node := f.pair()
			f.ok(f.Store(f.must(f.Load(list, tail)), 0, node))
			f.ok(f.Store(list, tail, node))
		},
		"a stack": func(f *fixture, list gc.Value) {
			f.ok(f.Store(list, head, f.must(f.AllocOf(f.must(f.Load(list, head)), gc.Nil()))))
		},
	} {
		f := newFixture(t, 4*nodes, shortPauses)
		f.roots[0] = f.must(f.Alloc(2, f.pair()))
		for range nodes {
			add(f, f.roots[0])
		}
		f.wantWork(name, gc.Stats{}, 55)
		f.ok(f.Verify())
	}
}

// The nodes of the list are suspects, and alive. There are so many that searching them all would
// take longer than the heap takes to fill with dead rings.
func TestLivingSuspectsDoNotKeepGarbageWaiting(t *testing.T) {
	const nodes = 20_000
	m := &meteredHeap{fixture: newFixture(t, 4*nodes, shortPauses)}
	m.roots[0] = m.must(m.Alloc(nodes, gc.Nil()))
	m.fillArray(1)
	for i, node := range m.View(m.roots[0])[1:] {
		m.ok(m.Store(m.View(m.roots[0])[i], 0, node))
	}
	m.roots[0] = m.View(m.roots[0])[0]

	m.roots[3] = m.must(m.Alloc(50, gc.Nil()))
	for i := range nodes / 10 {
		m.ok(m.Store(m.roots[3], i%50, m.ring(100)))
	}
	if s := m.Stats(); s.Collections > 0 || s.UsedCells > 3*nodes {
		t.Errorf("got %+v", s)
	}
}
