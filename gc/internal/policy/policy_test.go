package policy

import (
	"math"
	"testing"

	"github.com/ptrlang/ptrgc/gc/internal/cost"
)

const live = 1_000_000

func holding(cells, limit int) State {
	return State{
		Held:  cost.Amount{Cells: cells},
		Limit: cost.Amount{Cells: limit, HostBytes: math.MaxInt64},
	}
}

var (
	roomy = holding(live, 100*live)
	tight = holding(live, live+10)
	full  = tight.FullWork()
)

func TestPlanAfterACollection(t *testing.T) {
	settled := Policy{LiveAtFull: live}
	withExcess := Policy{LiveAtFull: live, breakEven: breakEven{now: period{excess: full}}}
	counting := Policy{LiveAtFull: live, Plan: Plan{Ledger: true}}
	countingWithExcess := counting
	countingWithExcess.breakEven = withExcess.breakEven
	thrashing := Outcome{State: tight, Full: true, Forced: true, Work: full, Allocated: 10, Freed: 10}
	asked := Outcome{State: tight, Full: true, Asked: true, Work: full}

	hostsAreTight := thrashing
	hostsAreTight.State = roomy
	hostsAreTight.Held.HostBytes, hostsAreTight.Limit.HostBytes = 1000, 1001

	const young = MinYoungCells
	generations := Plan{YoungCells: young, Promote: true}
	ledger := Plan{YoungCells: young, Promote: true, Ledger: true}
	for name, c := range map[string]struct {
		policy  Policy
		outcome Outcome
		want    Plan
	}{
		"few survive": {
			settled, Outcome{State: roomy, Survivors: 10, Allocated: 1000},
			Plan{YoungCells: young},
		},
		"many survive": {
			settled, Outcome{State: roomy, Survivors: young / 2, Allocated: young},
			Plan{YoungCells: youngPerSurvivor * young / 2, Promote: true},
		},
		"few survive, but many old cells hold them": {
			settled, Outcome{State: roomy, Survivors: 10, Remembered: 1000, Allocated: 1000},
			Plan{YoungCells: young, Promote: true},
		},
		"a structure is being built": {
			Policy{}, Outcome{State: roomy, Full: true, Survivors: live / 2, Allocated: live / 2},
			Plan{YoungCells: young, Promote: true},
		},
		"objects die late": {
			Policy{}, Outcome{State: roomy, Full: true, Freed: live, Survivors: live, Allocated: live},
			Plan{YoungCells: live + 2*young, Full: true, Promote: true},
		},
		"the heap has doubled": {
			Policy{LiveAtFull: live / 3}, Outcome{State: roomy, Allocated: 1000},
			Plan{YoungCells: young, Full: true},
		},
		"it has turned over": {
			settled, Outcome{State: roomy, Allocated: 2 * maxTurnover * live},
			Plan{YoungCells: young, Full: true},
		},
		"half survive at the limit": {
			settled, Outcome{State: tight, Forced: true, Survivors: 500, Allocated: 1000},
			Plan{YoungCells: young},
		},
		"the same ones keep surviving at the limit": {
			settled, Outcome{State: tight, Forced: true, Survivors: 500, Allocated: 10},
			Plan{YoungCells: young, Promote: true},
		},
		"minor collections have done excess work": {
			withExcess, Outcome{State: tight, Forced: true, Work: full, Allocated: 2},
			Plan{YoungCells: young, Full: true},
		},
		"a full collection thrashes": {settled, thrashing, Plan{YoungCells: young, KeepAges: true}},
		"and so does the next":       {withExcess, thrashing, ledger},
		"it does so for host bytes":  {withExcess, hostsAreTight, ledger},
		"Collect is nobody's fault":  {withExcess, asked, generations},
		"nor the ledger's":           {countingWithExcess, asked, ledger},
		"the ledger has failed":      {countingWithExcess, thrashing, generations},
		"there is room again":        {counting, Outcome{State: roomy, Full: true}, generations},
		"the textbook stays the same": {
			New(Textbook, &tight), thrashing, Plan{YoungCells: 2 * live, Full: true},
		},
	} {
		c.policy.Collected(&c.outcome)
		if c.policy.Plan != c.want {
			t.Errorf("%s: got %+v, want %+v", name, c.policy.Plan, c.want)
		}
	}
}

func TestSettlingsLeadToAFullCollection(t *testing.T) {
	for name, c := range map[string]struct {
		outcome Outcome
		want    bool
	}{
		"not while they are cheap":    {Outcome{State: tight, Work: 10 * full, Settlings: full}, false},
		"when they are dear":          {Outcome{State: tight, Work: 10 * full, Settlings: 1}, true},
		"when there is room":          {Outcome{State: roomy, Settlings: 1}, true},
		"when the heap has doubled":   {Outcome{State: holding(3*live, 3*live), Settlings: 1}, true},
		"when it has turned over":     {Outcome{State: tight, Allocated: 2 * maxTurnover * live}, true},
		"not when it has turned once": {Outcome{State: tight, Allocated: live}, false},
	} {
		p := Policy{LiveAtFull: live, Plan: Plan{Ledger: true}}
		p.Settled(&c.outcome)
		if p.Full != c.want {
			t.Errorf("%s: got %+v", name, p.Plan)
		}
	}
}

func TestStoresAloneCanEndTheLedgersTurn(t *testing.T) {
	for mode, want := range map[Mode]bool{Adaptive: true, AlwaysLedger: false} {
		p := Policy{Mode: mode, Plan: Plan{Ledger: true}}
		early, late := p.Counted(full/2, &tight), p.Counted(10*full, &tight)
		if early || late != want || p.Full != want {
			t.Errorf("mode %d: over early: %t, late: %t, with %+v", mode, early, late, p.Plan)
		}
	}
}

// simulate applies the break-even rule, from the given regime on, to two that do the given
// work for each step. All of that work counts as excess. It returns the work, changes included.
func simulate(c *breakEven, regime *int, prices [2]int64, steps int) (work int64) {
	const full = 1000
	for range steps {
		c.now.allocated++
		c.charge(prices[*regime], 0)
		work += prices[*regime]
		if c.isOver(full) {
			c.swap()
			*regime = 1 - *regime
			work += priceOfChange(full)
		}
	}
	return work
}

func TestBreakEvenCostsLittleMoreThanTheCheaperRegime(t *testing.T) {
	const steps = 500_000
	for _, prices := range [][2]int64{{5, 6}, {5, 5}, {5, 50}, {5, 1000}, {1000, 5}, {6, 5}} {
		var c breakEven
		var regime int
		least := steps * min(prices[0], prices[1])
		if work := simulate(&c, &regime, prices, steps); work > least+least/5 {
			t.Errorf("at the prices %v the work is %d, and could be %d", prices, work, least)
		}

		// When the program changes, the regime that was cheaper wastes one period at most.
		changed := [2]int64{prices[1], prices[0]}
		if work := simulate(&c, &regime, changed, steps); work > least+least/5+maxExcess*1000 {
			t.Errorf("after the prices %v swap the work is %d, and could be %d", prices, work, least)
		}
	}
}

func TestSavingsBuyNoCredit(t *testing.T) {
	var c breakEven
	c.charge(0, 100*full)
	c.charge(2*priceOfChange(full), 0)
	if !c.isOver(full) {
		t.Errorf("the period goes on, with %+v", c.now)
	}
}

func TestWorkBound(t *testing.T) {
	free := freeCollections * full
	for _, c := range []struct {
		perCell         int
		work, allocated int64
		want            bool
	}{
		{0, math.MaxInt64, 0, true},
		{10, free, 0, true},
		{10, free + 1, 0, false},
		{10, free + 50, 5, true},
		{10, free + 51, 5, false},
		{math.MaxInt, math.MaxInt64, math.MaxInt64, true},
	} {
		b := NewWorkBound(c.perCell)
		b.Allows(0, 0, &tight)

		// What a large heap was allowed is not taken back when it shrinks.
		if got := b.Allows(c.work, c.allocated, &State{}); got != c.want {
			t.Errorf("%+v: got %t", c, got)
		}
	}
}
