package policy

import (
	"math"
	"testing"

	"github.com/ptrlang/ptrgc/gc/internal/cost"
)

func TestNurseryShrinksOnlyIfTheHeapGrowsWhileSearchesWait(t *testing.T) {
	empty, grown := holding(0, 100*live), holding(live+live/8, 100*live)
	for name, c := range map[string]struct {
		later Outcome
		want  int64
	}{
		"no backlog": {Outcome{State: grown}, 1},
		"no growth":  {Outcome{State: roomy, Backlog: Backlog{true, true}}, 1},
		"no cycles yet": {
			Outcome{State: grown, Backlog: Backlog{IsBehind: true}}, mostSpeculativeFactor,
		},
		"dead cycles": {
			Outcome{State: grown, Backlog: Backlog{true, true}}, 1 + mostWorkFactor/9,
		},
	} {
		p := New(ShortPauses, &empty)
		usual := p.Quota(live)
		p.Settled(&Outcome{State: roomy})
		p.Settled(&c.later)
		quota := p.Quota(live)
		if p.WorkFactor != c.want || quota < usual || quota > usual+usual/32 {
			t.Errorf("%s: got %+v and a quota of %d, want a factor of %d and about %d",
				name, p.Plan, quota, c.want, usual)
		}
	}
}

func TestSlideQuota(t *testing.T) {
	const added, most = 100, 10 * live
	paced, unpaced := pacedPlan(&roomy, 1), Plan{}
	usage := func(end, dead int) cost.Usage {
		return cost.Usage{End: end, Live: end - dead, Dead: dead, Added: added}
	}
	for name, c := range map[string]struct {
		plan          Plan
		usage         cost.Usage
		pending, want int
	}{
		"few holes":               {paced, usage(live, live/3), 0, 0},
		"mostly holes":            {paced, usage(live, 2*live/3), 0, leastPace * added},
		"little room":             {paced, usage(most-most/12, 10), 0, mostPace * added},
		"no room for the request": {paced, usage(live, 10), most, math.MaxInt},
		"unpaced, few holes":      {unpaced, usage(live, live/6), 0, 0},
		"unpaced, many":           {unpaced, usage(live, live/4), 0, math.MaxInt},
	} {
		if got := c.plan.SlideQuota(c.usage, c.pending, most); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}

func TestLargeObjectPaysOnlyForItsOwnCells(t *testing.T) {
	p := pacedPlan(&roomy, 1)
	usage := cost.Usage{End: 2 * live, Live: live, Dead: live, Added: live, IsSliding: true}
	if got := p.SlideQuota(usage, 0, 100*live); got < live || got > live+live/10 {
		t.Errorf("an object of %d cells makes the slide pass %d", live, got)
	}
}
