// Package session is the playground's engine. It answers a request by running the program
// from its start, since runs are deterministic; so going back is no harder than going on.
// The types are declared for the page in cmd/playground/site/session.d.ts.
package session

import (
	"context"
	"errors"
	"fmt"

	"github.com/ptrlang/ptrgc/examples/listmachine"
	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/internal/picture"
)

// The limits on a request. They keep every answer to about a second.
const (
	maxSourceBytes = 64 << 10
	maxCells       = 100_000
	maxHeapWords   = 3000
	maxSteps       = 1_000_000
	maxWork        = 30_000_000 // cells that collections have looked at
	maxListed      = 200        // variables, warnings and bytes of output
)

// A Request asks for the state of a run after some steps.
type Request struct {
	Machine   string  `json:"machine"`   // "ptr" or "list"
	Collector string  `json:"collector"` // "cheney", or else "generations" for ptr and "marksweep" for list
	Source    string  `json:"source"`
	Memory    int     `json:"memory"` // cells, or words
	Args      []int64 `json:"args"`
	Step      int64   `json:"step"`
}

// A View is the state of a run, and what comes of it.
type View struct {
	Step   int64          `json:"step"` // taken; fewer than requested if the run is shorter
	Line   int            `json:"line"` // of the next step, or 0
	Values []picture.Cell `json:"values"`
	Graph  *picture.Graph `json:"graph"`
	Used   int            `json:"used"` // in the unit of Memory
	Output string         `json:"output"`

	// The replay of the collection that the next step causes, if it does.
	Cheney    *picture.Cheney    `json:"cheney"`
	MarkSweep *picture.MarkSweep `json:"markSweep"`

	Steps          int64     `json:"steps"`          // of the whole run
	NextCollection int64     `json:"nextCollection"` // the first later Step that has a replay, or -1
	Outcome        Outcome   `json:"outcome"`
	Warnings       []Message `json:"warnings"`
}

// An Outcome is how a run ends.
type Outcome struct {
	Kind string `json:"kind"` // "finished", "refused", "failed" or "stopped"
	Message
	Holders []ptrlang.Holder `json:"holders"` // after out-of-memory
}

// A Message is about a line, or about none if that is 0.
type Message struct {
	Line int    `json:"line"`
	Text string `json:"text"`
}

// A machine is either kind, as Answer drives it.
type machine interface {
	RunSteps(ctx context.Context, steps int64) error
	Steps() int64

	// describe fills in the present state.
	describe(*View)

	// outcome returns how a run ends that has stopped with err, which is not nil.
	outcome(err error) Outcome
}

// A watcher is told of each collection as it begins, and of how many cells that is about.
// It returns the view to put the replay in, or nil.
type watcher func(steps int64, cells int) *View

// Answer runs a program, and never fails: a bad request is refused in the outcome.
func Answer(r Request) *View {
	v := &View{Values: []picture.Cell{}, Warnings: []Message{}, NextCollection: -1, Outcome: Outcome{Kind: "finished"}}
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	described, work := false, 0
	m, refusal := start(r, v, func(steps int64, cells int) *View {
		if work += cells + 100; work > maxWork {
			stop()
		}
		if described && steps == v.Step {
			return v
		} else if described && v.NextCollection < 0 {
			v.NextCollection = steps
		}
		return nil
	})
	if refusal != nil {
		v.Outcome = Outcome{Kind: "refused", Message: *refusal}
		return v
	}

	_ = m.RunSteps(ctx, min(max(r.Step, 0), maxSteps)) // whatever stops it will do so again
	v.Step, described = m.Steps(), true
	m.describe(v)
	switch err := m.RunSteps(ctx, maxSteps-v.Step); {
	case errors.Is(err, context.Canceled), errors.Is(err, ptrlang.ErrStepLimit), errors.Is(err, listmachine.ErrStepLimit):
		v.Outcome = Outcome{Kind: "stopped", Message: Message{m.outcome(err).Line,
			fmt.Sprintf("The playground's budget ran out after %d steps. Does the program end?", m.Steps())}}
	case err != nil:
		v.Outcome = m.outcome(err)
	}
	if v.Steps = m.Steps(); r.Step > v.Steps {
		r.Step = v.Steps // a failed statement has been tried twice, so start afresh
		return Answer(r)
	}
	return v
}

func start(r Request, v *View, watch watcher) (machine, *Message) {
	most, second, begin := maxCells, "generations", startPtr
	if r.Machine == "list" {
		most, second, begin = maxHeapWords, "marksweep", startList
	}
	switch {
	case r.Machine != "ptr" && r.Machine != "list", r.Collector != "cheney" && r.Collector != second:
		return nil, &Message{Text: "there is no such machine or collector"}
	case len(r.Source) > maxSourceBytes:
		return nil, &Message{Text: fmt.Sprintf("the playground takes a program of at most %d bytes", maxSourceBytes)}
	case r.Memory < 0 || r.Memory > most:
		return nil, &Message{Text: fmt.Sprintf("got a memory size of %d, want 0 to %d", r.Memory, most)}
	}
	return begin(r, v, watch)
}
