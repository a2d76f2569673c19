// Package report records a run, and writes it as one self-contained HTML page.
//
// It sees the run only through ptrlang's exported hooks. What the page shows of
// a long run or a large heap is cut down here, so that its size is bounded.
package report

import (
	"math/bits"
	"strings"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/lend"
	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/internal/vm"
)

// A Recorder watches one run. Give the machine its Config, call Start when the
// inputs are set, and WriteHTML when the run is over.
type Recorder struct {
	name, src string
	memSize   int

	machine  *ptrlang.Machine // nil until Start
	vm       *vm.Machine
	names    []string
	lines    []lineCount // by line number
	bornOn   []int32     // by object id: the allocating line, or 0 for an input
	timeline timeline

	replays []*replay
	latest  *replay   // the last recorded, if it is not in replays; still uncut
	waiting []*replay // for the step that caused them
}

type lineCount struct{ Steps, Cells int64 }

// NewRecorder returns a recorder for the given file.
func NewRecorder(name, src string, memSize int) *Recorder {
	return &Recorder{name: name, src: src, memSize: memSize, timeline: timeline{Width: 1}}
}

// Config returns the options under which the machine must run.
func (r *Recorder) Config() ptrlang.Config {
	return ptrlang.Config{OnStep: r.step, OnCollect: r.collected, Record: r.wants}
}

// Start tells the recorder which machine it is watching.
func (r *Recorder) Start(m *ptrlang.Machine) {
	r.machine, r.vm, r.names = m, lend.From(m), m.Names()
	r.timeline.add(0, m.Stats().UsedCells, 0)
}

func (r *Recorder) step(s ptrlang.Step) {
	if s.Line >= len(r.lines) {
		r.lines = grown(r.lines, s.Line)
	}
	r.lines[s.Line].Steps++
	if len(r.waiting) > 0 {
		r.placeWaiting(s.Line, s.Source)
	}
	if s.Op != "alloc" {
		return
	}
	id, _, _ := s.Value.Address()
	n, _ := r.machine.Len(s.Value) // of the object just made
	r.lines[s.Line].Cells += int64(n)
	r.bornOn = grown(r.bornOn, id)
	r.bornOn[id] = int32(s.Line)
	r.timeline.add(r.machine.Steps(), r.timeline.used+n, 0)
}

// placeWaiting tells the waiting replays which statement caused them. Only an
// assignment can: "target = op a b", or "target = number".
func (r *Recorder) placeWaiting(line int, source string) {
	statement, _, _ := strings.Cut(source, "#")
	words := strings.Fields(strings.Replace(statement, "=", " = ", 1))
	for i, word := range words {
		words[i] = text.Shorten(word)
	}
	for _, p := range r.waiting {
		p.Line, p.Statement = line, words
	}
	r.waiting = r.waiting[:0]
}

// grown returns s, zero-padded until it has an index i.
func grown[T lineCount | int32 | bool](s []T, i int) []T {
	if i < len(s) {
		return s
	}
	return append(s, make([]T, i+1-len(s))...)
}

// Recording costs about as much as collecting, so only these are recorded: the
// first few collections, then ever fewer, and in a small heap the last.
const (
	earlyReplays     = 8
	maxReplays       = 20
	smallHeapCells   = 2000
	smallHeapReplays = 100_000
	largestReplay    = 4 << 20 // in cells
)

func (r *Recorder) keeps(c gc.Collection) bool {
	return len(r.replays) < maxReplays &&
		(c.Seq <= earlyReplays || bits.OnesCount64(uint64(c.Seq)) == 1)
}

func (r *Recorder) wants(c gc.Collection) bool {
	return r.machine != nil && c.Before > 0 && c.Before <= largestReplay &&
		(r.keeps(c) || c.Before <= smallHeapCells && c.Seq <= smallHeapReplays)
}

func (r *Recorder) collected(c gc.Collection) {
	if r.machine == nil {
		return
	}
	r.timeline.add(r.machine.Steps(), c.After, 1)
	if c.Recording == nil {
		return
	}
	p := &replay{Seq: c.Seq, Full: c.Full, Before: c.Before, After: c.After, recording: c.Recording}
	r.waiting = append(r.waiting, p)
	r.latest = p
	if r.keeps(c) {
		r.keepLatest()
	}
}

func (r *Recorder) keepLatest() {
	if r.latest != nil {
		r.latest.cut(r.names)
		r.replays, r.latest = append(r.replays, r.latest), nil
	}
}
