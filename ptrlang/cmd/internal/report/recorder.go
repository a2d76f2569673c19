// Package report records a run, and writes it as one self-contained HTML page.
//
// What the page shows of a long run or a large heap is cut down here, so that its
// size is bounded.
package report

import (
	"math/bits"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/inspect"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/picture"
)

// A Recorder watches one run. Give the machine its Config, call Start when the
// inputs are set, and WriteHTML when the run is over.
type Recorder struct {
	name, src string
	memSize   int

	machine   *ptrlang.Machine // nil until Start
	inspector inspect.Inspector
	cells     []int64 // by line: how many it has allocated
	bornOn    []int32 // by object id: the allocating line, or 0 for an input
	timeline  timeline
	ledger    ledgerLog

	replays []*picture.Cheney
	cause   picture.Cause // of the collection that is being recorded
	latest  func()        // adds the last one recorded to replays, if it is not there
	atEnd   bool
}

// NewRecorder returns a recorder for the given file.
func NewRecorder(name, src string, memSize int) *Recorder {
	return &Recorder{name: name, src: src, memSize: memSize, timeline: timeline{Width: 1}}
}

// Config returns the hooks that the machine must have.
func (r *Recorder) Config() ptrlang.Config {
	return ptrlang.Config{OnCollect: r.collected, Record: r.wants}
}

// Start tells the recorder which machine it is watching.
func (r *Recorder) Start(m *ptrlang.Machine) {
	r.machine, r.inspector = m, inspect.Machine(m)
	r.inspector.StartProfile(r.allocated)
	r.inspector.WatchLedger(r.ledgerMove)
	r.timeline.add(0, r.inspector.UsedCells(), 0)
}

func (r *Recorder) allocated(line, id, cells int) {
	r.cells, r.bornOn = grown(r.cells, line), grown(r.bornOn, id)
	r.cells[line] += int64(cells)
	r.bornOn[id] = int32(line)
	r.timeline.add(r.machine.Steps()+1, r.inspector.UsedCells(), 0)
}

// grown returns s, zero-padded until it has an index i.
func grown[T int32 | int64](s []T, i int) []T {
	if i < len(s) {
		return s
	}
	return append(s, make([]T, i+1-len(s))...)
}

// Recording costs many times as much as collecting, so only these are recorded: the
// first few collections, then ever fewer, and in a small heap the last.
const (
	earlyReplays   = 8
	maxReplays     = 20
	largestReplay  = 100_000 // in cells
	largestAtEnd   = 4 << 20
	smallHeapCells = 2000
	smallHeapWork  = 200_000 // cells, in all the collections so far
)

func (r *Recorder) keeps(c gc.Collection) bool {
	return len(r.replays) < maxReplays && (c.Seq <= earlyReplays || bits.OnesCount64(uint64(c.Seq)) == 1)
}

func (r *Recorder) wants(c gc.Collection) bool {
	if r.machine == nil {
		return false
	}
	if r.atEnd {
		r.cause = picture.Cause{}
		return c.Before > 0 && c.Before <= largestAtEnd
	}
	wanted := c.Before > 0 && (r.keeps(c) && c.Before <= largestReplay ||
		c.Before <= smallHeapCells && c.Seq*int64(c.Before+32) <= smallHeapWork)
	if wanted {
		r.cause = picture.CauseIn(r.inspector, c.Before)
	}
	return wanted
}

func (r *Recorder) collected(c gc.Collection) {
	if r.machine == nil {
		return
	}
	r.timeline.add(r.machine.Steps(), c.After, 1)
	r.timeline.add(r.machine.Steps(), r.inspector.UsedCells(), 0)
	if c.Recording == nil {
		return
	}
	scene := picture.SceneOf(r.inspector, r.cause)
	r.latest = func() { r.replays = append(r.replays, picture.NewCheney(c, scene)) }
	if r.keeps(c) {
		r.keepLatest()
	}
}

func (r *Recorder) keepLatest() {
	if r.latest != nil {
		r.latest()
		r.latest = nil
	}
}
