package fuzz

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/lend"
)

// ledgerUse counts the heaps whose ledger has found a dead cycle, and cut a search short.
type ledgerUse struct{ cycles, cuts int }

func (u *ledgerUse) add(_ bool, cycles, cuts int64) {
	u.cycles += int(min(cycles, 1))
	u.cuts += int(min(cuts, 1))
}

// liveCells returns a handle to each object that is reachable without one root, and those of
// them that can be stored in.
func (x *extras) liveCells(except int) (all, holders []cell) {
	pending := x.held(except)
	seen := map[*object]bool{nil: true}
	for i := 0; i < len(pending); i++ {
		c := pending[i]
		if seen[c.object] {
			continue
		}
		seen[c.object] = true
		all = append(all, c)
		if len(c.object.cells) > 0 && !c.object.isEphemeron {
			holders = append(holders, c)
			pending = append(pending, c.object.cells...)
		}
	}
	return all, holders
}

// storeAt stores in a cell that is counted from the start of its object.
func (x *extras) storeAt(t *rapid.T, holder cell, i int, v cell) {
	k := i - holder.value.Offset()
	if !x.h.TryStore(holder.value, k, v.value) {
		check(t, x.h.Store(holder.value, k, v.value))
	}
	holder.object.cells[i] = v
}

// link makes any reachable object refer to any other, however far they are from the roots.
func (x *extras) link(t *rapid.T) {
	all, holders := x.liveCells(-1)
	x.linkAmong(t, all, holders)
}

func (x *extras) linkAmong(t *rapid.T, all, holders []cell) {
	if len(holders) == 0 {
		return
	}
	holder := holders[drawIndex(t, holders)]
	x.storeAt(t, holder, drawIndex(t, holder.object.cells), all[drawIndex(t, all)])
}

// burst stores about as often as it takes to fill the ledger's journal, which is then counted
// between settlings.
func (x *extras) burst(t *rapid.T) {
	all, holders := x.liveCells(-1)
	x.burstAmong(t, all, holders)
}

func (x *extras) burstAmong(t *rapid.T, all, holders []cell) {
	if len(holders) == 0 {
		return
	}
	all = append(all, cell{})
	holders = holders[drawIndex(t, holders):]
	values := all[drawIndex(t, all):]
	for i := range rapid.SampledFrom([]int{250, 510, 512, 1100}).Draw(t, "stores") {
		holder := holders[i%min(len(holders), 3)]
		x.storeAt(t, holder, i%min(len(holder.object.cells), 2), values[i%len(values)])
	}
}

func (x *extras) settle(*rapid.T) {
	if ledger := lend.From(x.h); ledger.LedgerIsOpen() && !x.mode.Stress {
		ledger.SettleAll()
	}
}

// Support must lead the searches to every dead cycle. The ledger takes the cells of an
// ephemeron for references, and leaves what is finalizable to a full collection, so those
// are left out.
func TestUnboundedSearchFindsWhatATraceFinds(t *testing.T) {
	t.Parallel()
	var cases int
	var use ledgerUse
	rapid.Check(t, func(t *rapid.T) {
		limit := rapid.SampledFrom([]int{300, 100, 40}).Draw(t, "limit")
		x := newExtras(t, mode{ledger: true}, limit, 0)
		actions := x.actions()
		for _, name := range []string{
			"ephemeron", "finalize", "next finalized", "empty queue",
			"interrupt alloc", "interrupt other", "clone", "charge", "refund", "reachable", "alloc tagged",
		} {
			delete(actions, name)
		}
		delete(actions, "set limit") // these two would give every object a new rank too often
		delete(actions, "collect")
		actions["link again"], actions["graft"], actions["graft again"] = x.link, x.graft, x.graft
		actions["settle"] = func(t *rapid.T) {
			x.settle(t)
			x.checkOnlyLiveRemain(t)
		}
		for range 3 {
			repeat(t, actions)
		}

		use.add(lend.From(x.h).Ledger())
		cases++
	})
	if cases >= 50 && min(use.cycles, use.cuts) < cases/2 {
		t.Errorf("%d cases made too little use of the ledger: %+v", cases, use)
	}
}

// graft hangs a new object, which points back, on any reachable one. It keeps what the
// cell held, so that structures grow.
func (x *extras) graft(t *rapid.T) {
	_, holders := x.liveCells(-1)
	if len(holders) == 0 {
		return
	}
	parent := holders[drawIndex(t, holders)]
	i := drawIndex(t, parent.object.cells)
	cells := []cell{parent, parent.object.cells[i], {}}
	addr, err := x.h.AllocOf(cells[0].value, cells[1].value, gc.Value{})
	x.judge(t, err, len(cells), x.live(-1))
	if err == nil {
		x.storeAt(t, parent, i, cell{addr, &object{cells: cells}})
	}
}

func (x *extras) checkOnlyLiveRemain(t *rapid.T) {
	live, _ := x.liveCells(-1)
	for o := range x.h.Objects() {
		if !slices.ContainsFunc(live, func(c cell) bool { return c.value.ID() == o.Addr.ID() }) {
			account, _ := lend.From(x.h).Account(o.Addr.ID())
			t.Fatalf("%v is unreachable, and is left with the account %+v", o.Addr, account)
		}
	}
	x.checkDeaths(t, true) // for the host values
}
