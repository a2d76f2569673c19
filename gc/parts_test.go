package gc

import (
	"math"
	"slices"
	"testing"
)

// These test each part of a heap alone.

// objects lays out young objects, with ids from 1 and the given cells.
func objects(cells ...[]Value) (*table, *spaces) {
	t, s := new(table), new(spaces)
	t.grow(len(cells)+1, 0)
	for i, c := range cells {
		t.entries[i+1] = entry{uint32(len(s.active)) | young, uint32(len(c))}
		s.active = append(s.active, c...)
	}
	t.taken, s.top = len(cells), len(s.active)
	return t, s
}

func at(id int) Value { return Address(id, 0) }

func wantSlice[T comparable](t *testing.T, what string, got []T, want ...T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func TestCheneyIsBreadthFirstAndTheTableSweeps(t *testing.T) {
	tab, s := objects([]Value{Int(1)}, []Value{Int(2), at(1)}, []Value{Int(3)}, []Value{Int(4), at(5)}, []Value{at(2), at(4)})
	c := cheney{table: tab.entries, from: s.active, to: s.toSpace(0), oldest: young}
	c.trace([]Value{at(5)})
	s.adopt(0, c.free)
	wantSlice(t, "the space", s.active[:s.top], at(2), at(4), Int(2), at(1), Int(4), at(5), Int(1))
	if kept := tab.sweep(0, 0, 5, 0); kept != (amount{cells: 7, ids: 4}) || tab.entries[3].used() {
		t.Errorf("kept %+v", kept)
	}
	wantSlice(t, "the ids", tab.ids, 1, 2, 4, 5, 3, 6)
}

func TestTrimKeepsTheHighestID(t *testing.T) {
	tab := new(table)
	tab.grow(100, 0)
	tab.ids[0], tab.ids[6], tab.entries[7], tab.taken = 7, 1, entry{word: young}, 1
	tab.trim(3)
	wantSlice(t, "the ids", tab.ids, 7, 1, 2, 3, 4, 5, 6)
}

func TestGenerationsRememberAndForget(t *testing.T) {
	tab, s := objects(make([]Value, 70))
	var g generations
	g.promote(tab, extent{amount: amount{cells: s.top, ids: 1}, top: s.top})
	g.remember(3)
	g.remember(69)
	g.filter(func(pos int) bool { return pos > 3 })
	if tab.entries[1].state() != old || g.remembers(3) || !g.remembers(69) || len(g.remembered) != 1 {
		t.Errorf("got %+v", g)
	}
}

func TestHostTableFillsTheGap(t *testing.T) {
	tab, _ := objects(nil, nil, nil)
	var hosts hostTable
	for id := range uint32(3) {
		hosts.add(host{value: id + 1, release: func() {}, bytes: 1 << id, id: id + 1}, tab.entries)
	}
	hosts.remove(1, tab.entries)
	if row := hosts.find(3, tab.entries[3]); row == nil || row.value != uint32(3) || hosts.bytes != 6 || len(hosts.releases) != 1 {
		t.Errorf("got %+v", hosts)
	}
}

func TestLifetimesOutlastTheirSerialNumbers(t *testing.T) {
	var w weakTable
	kept, dead := w.name(1), w.name(2)
	w.forget(2)
	w.eras[0].last.serial = math.MaxUint32
	w.name(3)
	if again := w.name(2); again == dead || again.serial != dead.serial || w.name(1) != kept {
		t.Errorf("got %v after %v, and %v for %v", again, dead, w.name(1), kept)
	}
}

func TestLedgerProvesChainsAndCyclesDead(t *testing.T) {
	// 1 → 2 → (3 ⇄ 4) → 5, and a root holds 5.
	tab, s := objects([]Value{at(2)}, []Value{at(3)}, []Value{at(4)}, []Value{at(3), at(5)}, []Value{at(5)})
	var l ledger
	l.open(tab.entries, s, []Value{at(1), at(5)})
	if l.settle([]Value{Int(0), at(5)}, func([]uint32) bool { return false }) {
		t.Error("settle is satisfied")
	}
	wantSlice(t, "the dead", l.dead, 1, 2, 3, 4)
	if refs := l.accounts[5] / oneRef; refs != 2 {
		t.Errorf("the survivor has a count of %d, want 2", refs)
	}
}

func TestCountsStickInsteadOfWrapping(t *testing.T) {
	tab, s := objects([]Value{Int(0)})
	var l ledger
	l.open(tab.entries, s, nil)
	l.accounts[1] = stuck - oneRef
	l.retainAll([]Value{at(1), at(1), at(1)})
	if l.replace(at(1), Int(0)); l.accounts[1] != stuck {
		t.Errorf("got the account %#x, want it stuck", l.accounts[1])
	}
}

func TestSizing(t *testing.T) {
	const n = 1_000_000
	cells := func(n int) amount { return amount{cells: n, hostBytes: 0} }
	roomy, tight := amount{cells: 100 * n, hostBytes: n}, amount{cells: n + 10, hostBytes: n}
	thrashing := outcome{full: true, atLimit: true, limit: tight, before: cells(n), live: cells(n), allocatedSinceFull: 10}
	failing := thrashing
	failing.ledgerFailed = true
	const firstRoom, firstTerm = (n+fixedCost)/64 + fixedCost, (n + fixedCost) / 4
	for name, c := range map[string]struct {
		plan
		outcome
		want plan
	}{
		"few survive": {
			plan{liveAtFull: n}, outcome{limit: roomy, live: cells(n), survivors: 10, allocated: 1000},
			plan{youngCells: minYoungCells, liveAtFull: n},
		},
		"a structure is being built": {
			plan{}, outcome{full: true, limit: roomy, before: cells(n), live: cells(n), survivors: n / 2, allocated: n / 2},
			plan{youngCells: minYoungCells, promote: true, liveAtFull: n, growing: true},
		},
		"objects die late": {
			plan{}, outcome{full: true, limit: roomy, before: cells(2 * n), live: cells(n), survivors: n, allocated: n},
			plan{youngCells: n + 2*minYoungCells, full: true, promote: true, liveAtFull: n},
		},
		"half survive at the limit": {
			plan{liveAtFull: n}, outcome{atLimit: true, fits: true, limit: tight, live: cells(n), survivors: 500, allocated: 1000},
			plan{youngCells: minYoungCells, liveAtFull: n},
		},
		"minor collections come too often": {
			plan{liveAtFull: n}, outcome{atLimit: true, fits: true, limit: tight, live: cells(n), allocated: 2},
			plan{youngCells: minYoungCells, full: true, noSearch: true, liveAtFull: n},
		},
		"a full collection thrashes": {
			plan{}, thrashing, plan{youngCells: minYoungCells, growing: true, liveAtFull: n, thrashes: 1},
		},
		"and so does the next": {
			plan{thrashes: 1}, thrashing, plan{youngCells: firstRoom, full: true, ledger: true, term: firstTerm, termLeft: firstTerm},
		},
		"the ledger's term is over": {
			plan{ledger: true, term: n}, thrashing, plan{youngCells: minYoungCells, promote: true, growing: true, liveAtFull: n, term: n},
		},
		"it is needed again": {
			plan{thrashes: 1, term: n}, thrashing, plan{youngCells: firstRoom, full: true, ledger: true, term: 4 * n, termLeft: 4 * n},
		},
		"it is defeated": {
			plan{ledger: true, term: n, termLeft: n}, failing,
			plan{youngCells: minYoungCells, promote: true, growing: true, ledgerDefeated: true, liveAtFull: n, thrashes: -restAfterDefeat},
		},
		"there is room again": {
			plan{ledger: true, termLeft: n}, outcome{full: true, limit: tight, before: cells(n), live: cells(100), allocated: n},
			plan{youngCells: minYoungCells, promote: true, liveAtFull: 100},
		},
	} {
		if c.revise(&c.outcome); c.plan != c.want {
			t.Errorf("%s: got %+v, want %+v", name, c.plan, c.want)
		}
	}
}

func TestLargeSearchLetsGoOfItsLists(t *testing.T) {
	const n = 100_000
	cells := make([][]Value, n) // an array of itself and of empty objects
	for id := 1; id <= n; id++ {
		cells[0] = append(cells[0], at(id))
	}
	tab, space := objects(cells...)
	var l ledger
	l.open(tab.entries, space, []Value{at(1)})
	l.gatherRegion(1, n, n)
	if c := &l.cycles; len(c.region) != n || cap(c.work) > n+n/2 {
		t.Errorf("gathered %d objects with a stack of %d, want each of %d listed once", len(c.region), cap(c.work), n)
	}
	if dead, c := l.judgeRegion(), &l.cycles; dead > 0 || cap(c.region)+cap(c.work) > n/2 {
		t.Errorf("found %d dead cells, and kept lists of %d and %d", dead, cap(c.region), cap(c.work))
	}
}
