// Package session is the playground's engine. Runs are deterministic, so it keeps no
// history. It runs a program once to its end, to learn how that comes and where the
// collector works, and then from the start again for each step that is asked for. Going
// back is no harder than going on.
//
// The types are declared for the page in site/session.d.ts.
package session

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/ptrlang/ptrgc/examples/listmachine"
	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/picture"
)

// The limits on a request. They keep every answer to about a second.
const (
	maxSourceBytes = 64 << 10
	maxCells       = 100_000
	maxHeapWords   = 3000
	maxSteps       = 1_000_000
	maxWork        = 30_000_000 // gc.Stats.Work, and the cells allocated
	maxLineSteps   = 2000       // in one pass over a line; a longer one takes several strides
)

// A machine is either kind, as a Session drives it.
type machine interface {
	RunSteps(ctx context.Context, steps int64) error
	Steps() int64

	// work returns what counts against maxWork.
	work() int64

	// place returns where the next step is.
	place() place

	// warnings returns those about the settings.
	warnings() []Message

	// describe fills in the present state.
	describe(*View)

	// outcome returns how a run ends that has stopped with err, which is not nil.
	outcome(err error) Outcome
}

// A place is a line of the source, and a position in its code.
type place struct{ line, pc int }

// A program makes machines that are at its start, and tell a watcher of their collectors' work.
type program struct {
	start    func(*watcher) (machine, error)
	warnings []Message
}

// A watcher notes the steps that cause collections and settlings, in rising order. While
// it is recording, it keeps their replays too.
type watcher struct {
	collections, settlings []int64

	recording bool
	replays   []picture.Replay
}

// A survey is what a whole run has shown.
type survey struct {
	settings Settings
	program
	watcher
	steps   int64
	outcome Outcome
}

// A Session answers one page's requests. The zero Session is ready for use.
type Session struct{ latest *survey }

// Answer never fails: a bad request is refused in the outcome.
func (s *Session) Answer(r Request) *View {
	if s.latest == nil || !reflect.DeepEqual(s.latest.settings, r.Settings) {
		s.latest = newSurvey(r.Settings)
	}
	return s.latest.viewAt(min(max(r.Step, 0), s.latest.steps))
}

// A language is what a Settings.Machine names.
type language struct {
	compile   func(Settings) (program, *Message)
	collector string // the one that it has beside "cheney"
	maxMemory int
}

var languages = map[string]language{
	"ptr":    {compilePtr, "generations", maxCells},
	"list":   {compileList, "marksweep", maxHeapWords},
	"listc":  {compileC, "marksweep", maxHeapWords},
	"microc": {compileC, "marksweep", maxHeapWords},
}

func compile(s Settings) (program, *Message) {
	l, exists := languages[s.Machine]
	var refusal string
	switch {
	case !exists, s.Collector != "cheney" && s.Collector != l.collector:
		refusal = "there is no such machine or collector"
	case len(s.Source) > maxSourceBytes:
		refusal = fmt.Sprintf("the playground takes a program of at most %d bytes", maxSourceBytes)
	case s.Memory < 0 || s.Memory > l.maxMemory:
		refusal = fmt.Sprintf("got a memory size of %d, want 0 to %d", s.Memory, l.maxMemory)
	default:
		return l.compile(s)
	}
	return program{}, &Message{Text: refusal}
}

func newSurvey(settings Settings) *survey {
	s := &survey{settings: settings}
	var refusal *Message
	s.program, refusal = compile(settings)
	if refusal != nil {
		s.outcome = Outcome{Kind: "refused", Message: *refusal}
		return s
	}
	m, err := s.start(&s.watcher)
	if err != nil {
		s.outcome = Outcome{Kind: "refused", Message: Message{Text: err.Error()}}
		return s
	}
	s.warnings = append(m.warnings(), s.warnings...)
	s.outcome = runToEnd(m, settings)
	s.steps = m.Steps()
	return s
}

func runToEnd(m machine, s Settings) Outcome {
	// One step's work is in proportion to the heap and the roots, so a stride of this
	// many cannot pass the budget by much.
	stride := int64(maxWork / 16 / (s.Memory + len(s.Source) + 1000))
	for m.Steps() < maxSteps && m.work() < maxWork {
		err := m.RunSteps(context.Background(), min(stride, maxSteps-m.Steps()))
		switch {
		case err == nil:
			return Outcome{Kind: "finished"}
		case !isPause(err):
			return m.outcome(err)
		}
	}
	text := fmt.Sprintf("The playground's budget ran out after %d steps.", m.Steps())
	cause := "Does the program end? Step back to see what it repeats."
	if m.Steps() < maxSteps {
		cause = "The budget went on allocating and collecting, which more memory may cure."
	}
	return Outcome{
		Kind:    "stopped",
		Message: Message{m.place().line, text},
		Advice:  cause + " The ptrlang and listmachine commands have no such budget.",
	}
}

func isPause(err error) bool {
	return errors.Is(err, ptrlang.ErrStepLimit) || errors.Is(err, listmachine.ErrStepLimit)
}

// viewAt returns the view after a number of steps that the run does take.
func (s *survey) viewAt(step int64) *View {
	v := &View{
		Step: step, Steps: s.steps, Outcome: s.outcome,
		Values: []picture.Cell{}, Frames: []Frame{},
		Code: []Instruction{}, Replays: []picture.Replay{},
		Warnings:       append([]Message{}, s.warnings...),
		NextCollection: firstAfter(s.collections, step),
		NextSettling:   firstAfter(s.settlings, step),
		NextLine:       step,
	}
	if s.outcome.Kind == "refused" {
		return v
	}
	var w watcher
	m, _ := s.start(&w) // as it did for the survey

	v.PreviousLine = max(step-maxLineSteps, 0)
	_ = m.RunSteps(context.Background(), v.PreviousLine)
	for m.Steps() < step {
		if stepLeavesLine(m) && m.Steps() < step {
			v.PreviousLine = m.Steps()
		}
	}
	v.Line = m.place().line
	m.describe(v)
	if step == s.steps && s.outcome.Kind != "failed" { // a step that fails may have collected
		return v
	}

	w.recording = true
	hasLeft := stepLeavesLine(m)
	w.recording = false
	v.Replays = append(v.Replays, w.replays...)

	for !hasLeft && m.Steps() < min(s.steps, step+maxLineSteps) {
		hasLeft = stepLeavesLine(m)
	}
	v.NextLine = m.Steps()
	return v
}

// stepLeavesLine takes one step, and reports whether that has ended a pass over a line.
func stepLeavesLine(m machine) bool {
	before := m.place()
	_ = m.RunSteps(context.Background(), 1) // the survey has seen any error
	after := m.place()
	return after.line != before.line || after.pc <= before.pc
}

// firstAfter returns the first of the sorted steps that is greater than step, or -1.
func firstAfter(steps []int64, step int64) int64 {
	i, _ := slices.BinarySearch(steps, step+1)
	if i == len(steps) {
		return -1
	}
	return steps[i]
}
