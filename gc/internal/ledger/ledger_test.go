package ledger

import (
	"math"
	"reflect"
	"slices"
	"testing"

	lt "github.com/ptrlang/ptrgc/gc/internal/layouttest"
	"github.com/ptrlang/ptrgc/internal/heapview"
	"github.com/ptrlang/ptrgc/internal/layout"
)

func TestAccountTakesEightBytes(t *testing.T) {
	if size := reflect.TypeFor[account]().Size(); size != 8 {
		t.Errorf("an account takes %d bytes", size)
	}
}

func TestChainsAndCyclesAreProvedDead(t *testing.T) {
	// 1 → 2 → (3 ⇄ 4) → 5, which holds itself, and which a root holds.
	f := open(t, ample, lt.Refs(1, 5), lt.Refs(2), lt.Refs(3), lt.Refs(4), lt.Refs(3, 5), lt.Refs(5))
	f.count(0, 5)
	lt.Want(t, "dead by the counts", f.dead, 1, 2)
	if a, _ := f.Account(3); !a.Suspect {
		t.Errorf("the top of the cycle has %+v", a)
	}
	f.searchAll()
	lt.Want(t, "dead", f.writeOff(), 1, 2, 3, 4)
	if a, _ := f.Account(5); a.Refs != 2 || a.Support != 1 || a.Suspect {
		t.Errorf("the survivor has %+v", a)
	}
}

func TestYoungObjectsCountOnlyOnceTheyAreHeld(t *testing.T) {
	f := open(t, ample, lt.Refs(1, 0), lt.Refs(0))
	f.alloc(2, 3, 1) // a young cycle needs no search
	f.alloc(3, 2)
	f.alloc(4, 1)
	f.alloc(5, 4)
	f.alloc(6)
	f.put(1, 0, 5)
	f.wantSound()
	f.count(1, 6)
	lt.Want(t, "dead", f.writeOff(), 2, 3)
	if f.queued > 0 {
		t.Errorf("there are %d suspects", f.queued)
	}
}

// A list that grows at its head would otherwise have a suspect for each node.
func TestNewHeadSupportsTheOldList(t *testing.T) {
	f := open(t, ample, lt.Refs(1), lt.Refs(0))
	for id := uint32(2); id < 8; id += 2 {
		f.alloc(id, id-1)
		f.alloc(id+1, id)
		f.count(id + 1)
		lt.Want(t, "dead", f.writeOff())
	}
	if f.queued > 0 {
		t.Errorf("there are %d suspects", f.queued)
	}
}

func TestFlushAdmitsAndProvesNothing(t *testing.T) {
	f := open(t, ample, lt.Refs(1, 0), lt.Refs(2), lt.Refs(0))
	f.alloc(3)
	f.alloc(4, 3)
	f.put(1, 0, 4)
	lt.Want(t, "admitted", f.Flush(), 4, 3)
	lt.Want(t, "dead, though a root has taken 2 meanwhile", f.settle(1, 2))
}

func TestOpeningFindsWhatNothingCountedHolds(t *testing.T) {
	f := open(t, ample, nil, lt.Refs(0), lt.Refs(3), lt.Refs(2))
	lt.Want(t, "dead", f.settle(), 1, 2, 3)
}

func TestEventsOfASubtreeDying(t *testing.T) {
	// 1 is the parent of 2, and 2 of 3. Each child points back.
	f := open(t, ample, lt.Refs(1), lt.Refs(2), lt.Refs(1, 3), lt.Refs(2))
	var got []heapview.LedgerEvent
	f.watcher = func(e heapview.LedgerEvent) { got = append(got, e) }
	f.put(1, 0, 0)
	lt.Want(t, "dead", f.settle(), 2, 3)
	lt.Want(t, "the events", got, []heapview.LedgerEvent{
		{Kind: heapview.Settling},
		{Kind: heapview.CountedWrite, ID: 1},
		{Kind: heapview.Suspected, ID: 2},
		{Kind: heapview.SearchBegun, ID: 2, N: ample.FirstReach},
		{Kind: heapview.Subtracted, ID: 2},
		{Kind: heapview.Subtracted, ID: 3},
		{Kind: heapview.DeadInCycle, ID: 2},
		{Kind: heapview.DeadInCycle, ID: 3},
	}...)
}

func TestSurvivorsAreNotSearchedAgain(t *testing.T) {
	f := open(t, ample, lt.Refs(1), chain(3, 1)...)
	lt.Want(t, "dead when the root moves round the ring", f.settle(3))
	before := f.meter.Work()
	f.searchAll()
	for id := 1; id <= 3; id++ {
		if a, _ := f.Account(id); a.Support == 0 || f.meter.Work() > before {
			t.Errorf("id %d has %+v, after more work of %d", id, a, f.meter.Work()-before)
		}
	}
	lt.Want(t, "dead when it lets go", f.settle(0), 1, 2, 3)
}

func TestShortSearchesGoFirst(t *testing.T) {
	const long = 100
	f := open(t, ample, lt.Refs(1, long+1), append(chain(long, 1), lt.Refs(long+1))...)
	f.count(0, 0)
	f.Search(math.MaxInt64, math.MaxInt64)
	lt.Want(t, "dead at first", f.dead, long+1)

	f.Search(f.meter.Work()+1, math.MaxInt64)
	if len(f.dead) > 1 || f.cutSearches != 2 {
		t.Errorf("the least work finds %d, with %d searches cut in all", len(f.dead), f.cutSearches)
	}
	f.searchAll()
	if dead := f.writeOff(); len(dead) != long+1 || f.cutSearches != 3 {
		t.Errorf("%d are dead, and %d searches cut, want those of 4, 16 and 64 cells",
			len(dead), f.cutSearches)
	}
}

func TestChainOfSmallCyclesTakesOnlyShortSearches(t *testing.T) {
	const n = 100
	objects := chain(n, 0)
	for i := range objects {
		objects[i] = append(objects[i], layout.Handle(uint32(i+1)))
	}
	f := open(t, ample, lt.Refs(1, n), objects...)
	if dead := f.settle(0, n); len(dead) != n-1 || f.cutSearches > 0 {
		t.Errorf("%d are dead, and %d searches were cut", len(dead), f.cutSearches)
	}
}

func TestSuspectThatChangesGetsAShortSearchAgain(t *testing.T) {
	f := open(t, ample, lt.Refs(1), chain(100, 1)...)
	f.count(0)
	f.Search(f.meter.Work()+1, math.MaxInt64)
	afterCut := f.accounts[1].level()
	f.count(1)
	f.count(0)
	if level := f.accounts[1].level(); afterCut != 2 || level != 1 {
		t.Errorf("it waits at level %d, and then at %d", afterCut, level)
	}
}

func TestRegionTakesInJustTheSuspectsThatItAloneHolds(t *testing.T) {
	// Once the roots have moved, the last two objects are all that hold 1 and the long list.
	const list, garbage, keeper = 2, 101, 102
	objects := append(chain(100, 0), lt.Refs(garbage, 1, list), lt.Refs(list))
	objects[0] = lt.Refs(0)
	f := open(t, ample, lt.Refs(garbage, 1, list, keeper), objects...)
	f.count(garbage, 0, 0)
	f.writeOff()
	f.count(0)

	f.accounts[garbage].setLevel(0)
	f.searchFrom(garbage, 1)
	lt.Want(t, "dead by that one search", f.writeOff(), 1, garbage)
}

func TestLastLevelReachesAWholeHeap(t *testing.T) {
	const maxCells = 1 << 28
	f := open(t, ample, nil)
	var a account
	a.setLevel(levels - 1)
	if f.reach(levels-1) < maxCells || a.level() != levels-1 {
		t.Errorf("level %d reaches %d cells", a.level(), f.reach(levels-1))
	}
}

func TestCountsStickInsteadOfWrapping(t *testing.T) {
	for _, refs := range []int{stuck - 2, stuck, stuck + 1} {
		f := open(t, ample, lt.Refs(1, 0), slices.Repeat(lt.Refs(2), refs), lt.Refs(0))
		lt.Want(t, "dead while a root has it", f.settle(0, 2), 1)
		if isDead := len(f.settle(0, 0)) > 0; isDead != (refs < stuck) {
			t.Errorf("after %d references it is proved dead: %t", refs, isDead)
		}
	}
}

func TestExemptObjectKeepsWhatItHolds(t *testing.T) {
	f := open(t, ample, lt.Refs(1), lt.Refs(2), lt.Refs(1, 3), lt.Refs(0))
	f.alloc(4, 5)
	f.alloc(5)
	f.Exempt(layout.Handle(2))
	f.Exempt(layout.Handle(4))
	lt.Want(t, "dead", f.settle(0))
}

func TestSupportPastItsTop(t *testing.T) {
	const refs = 2*maxSupport + 10
	f := open(t, ample, lt.Refs(1), slices.Repeat(lt.Refs(2), refs), lt.Refs(2))
	for i := range refs - 1 {
		f.put(1, i, 0)
		lt.Want(t, "dead", f.settle())
	}
	f.put(1, refs-1, 0)
	lt.Want(t, "dead with the last reference", f.settle(), 2)
}

func TestStaleHandleCountsForTheNextObjectOfItsID(t *testing.T) {
	f := open(t, ample, lt.Refs(1, 0), lt.Refs(2))
	f.alloc(2, 2)
	lt.Want(t, "dead while the stale handle is there", f.settle())
	f.put(1, 0, 0)
	lt.Want(t, "dead while a root has it", f.settle(1, 2))
	lt.Want(t, "dead in the end", f.settle(1, 0), 2)
}

func TestRanksWearOut(t *testing.T) {
	f := open(t, ample, lt.Refs(1), chain(3, 1)...)
	f.lowest = -maxRank
	for id := uint32(4); id < 7; id++ {
		f.alloc(id, id-1)
		f.settle(id)
	}
	if f.IsOutOfRanks() || f.lowest < -maxRank {
		t.Errorf("the low ranks do not start again, and have come to %d", f.lowest)
	}
	lt.Want(t, "dead, across the new start", f.settle(0), 1, 2, 3, 4, 5, 6)

	f = open(t, ample, lt.Refs(1, 4), append(chain(3, 1), lt.Refs(4))...)
	f.highest = maxRank
	f.count(2, 4)
	f.searchAll()
	f.writeOff()
	if !f.IsOutOfRanks() {
		t.Error("the high ranks last for ever")
	}
	lt.Want(t, "dead by a search, which could make a rank wrap", f.settle(2, 0))

	f.Close()
	f.open(ample)
	if f.IsOutOfRanks() {
		t.Error("opening does not renew the ranks")
	}
}

var tight = Bounds{MostListed: 8, FirstReach: 4}

func TestLongChainDiesOverSeveralSettlings(t *testing.T) {
	f := open(t, tight, lt.Refs(1), chain(20, 0)...)
	lt.Want(t, "the dead of each", []int{len(f.settle(0)), len(f.settle()), len(f.settle())}, 8, 8, 4)
}

// fan returns an array of n objects, which each hold themselves if they are loops.
func fan(n uint32, loops bool) []lt.Cells {
	objects := make([]lt.Cells, n+1)
	for id := uint32(2); id <= n+1; id++ {
		objects[0] = append(objects[0], layout.Handle(id))
		if loops {
			objects[id-1] = lt.Refs(id)
		}
	}
	return objects
}

func (f *fixture) wantForgotten() {
	f.t.Helper()
	if !f.hasForgotten || f.Footprint() > 10*tight.MostListed {
		f.t.Errorf("has forgotten: %t, with room for %d ids", f.hasForgotten, f.Footprint())
	}
}

func TestTooManyUnsupportedAreForgotten(t *testing.T) {
	f := open(t, tight, lt.Refs(1), fan(1000, false)...)
	if dead := len(f.settle(0)) + len(f.settle()) + len(f.settle()); dead != 1+tight.MostListed {
		t.Errorf("%d are dead", dead)
	}
	f.wantForgotten()
}

func TestTooManySuspectsAreForgotten(t *testing.T) {
	f := open(t, tight, lt.Refs(1), fan(200, true)...)
	for i := range 200 {
		f.put(1, i, 0)
		f.count()
		f.writeOff()
	}
	f.wantForgotten()
	if dead := f.settle(); len(dead) < tight.MostListed/2 {
		t.Errorf("only %v are still found", dead)
	}
}

func TestWeedingDropsFormerSuspectsFirst(t *testing.T) {
	f := open(t, tight, lt.Refs(1), fan(200, true)...)
	f.put(1, 0, 0) // so that 2 is a suspect throughout
	for i := 1; i < 200; i++ {
		f.put(1, i, 0)
		f.count()
		f.put(1, i, uint32(i+2))
		f.count()
		f.writeOff()
	}
	lt.Want(t, "dead", f.settle(), 2)
	if f.hasForgotten {
		t.Error("a suspect is forgotten")
	}
}

func TestTooLargeARegionIsForgotten(t *testing.T) {
	wide := fan(1000, false)
	wide[0] = append(wide[0], layout.Handle(1))
	for _, objects := range [][]lt.Cells{chain(1000, 1), wide} {
		f := open(t, tight, lt.Refs(1), objects...)
		lt.Want(t, "dead", f.settle(0))
		f.wantForgotten()
	}
}

func TestVerifyFindsDamage(t *testing.T) {
	for name, damage := range map[string]func(f *fixture){
		"a count too low":   func(f *fixture) { f.accounts[1].refs-- },
		"support too high":  func(f *fixture) { f.accounts[1].support++ },
		"support too low":   func(f *fixture) { f.accounts[2].support-- },
		"the wrong rank":    func(f *fixture) { f.accounts[2].rank = -1 },
		"a lost suspect":    func(f *fixture) { f.accounts[3].setLevel(0) },
		"a flag left set":   func(f *fixture) { f.accounts[1].flags |= inRegion },
		"an uncounted id":   func(f *fixture) { f.accounts[1].flags &^= counted },
		"a counted nursery": func(f *fixture) { f.heap.Entries[3].SetState(layout.Young) },
		"a store unseen":    func(f *fixture) { f.heap.Active[0] = layout.Handle(1) },
		"a write dropped":   func(f *fixture) { f.put(2, 0, 3); f.journal = nil },
	} {
		f := open(t, ample, lt.Refs(1, 3), lt.Refs(2, 2), lt.Refs(1), lt.Refs(3))
		f.count(1, 0)
		f.writeOff()
		damage(f)
		if f.verify() == nil {
			t.Errorf("%s is not found", name)
		}
	}
}
