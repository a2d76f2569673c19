package gc

import (
	"time"

	"github.com/ptrlang/ptrgc/gc/internal/cost"
)

// Stats are a heap's totals since it was made, and its present size.
type Stats struct {
	CellsAllocated   int64
	ObjectsAllocated int64 // includes host values
	Collections      int64 // minor and full
	FullCollections  int64
	CellsCopied      int64 // by collections, not by settlings

	// A pause is all the time that one call spends in collecting, in growing the heap and in
	// filling a large new object, with its page faults. Pauses of under a few microseconds are left
	// out, unless they include a collection.
	PauseTotal time.Duration
	PauseMax   time.Duration

	// UsedCells and HostBytes count all that the heap has not found unreachable.
	// Just after [Heap.Collect], that is exactly what is reachable.
	UsedCells int
	HostBytes int64

	// Work is all that the collector has done, in units of about the time that it takes to
	// copy a cell. Unlike the pauses, it is the same in every run of a program.
	Work int64

	// CellsWrittenOff is how many cells reference counting has freed, without a collection.
	CellsWrittenOff int64
}

// Stats returns the heap's statistics, in constant time.
func (h *Heap) Stats() Stats {
	s, allocated := h.log.stats, h.allocated()
	s.CellsAllocated, s.ObjectsAllocated = allocated.Cells, allocated.IDs
	s.UsedCells, s.HostBytes = h.heldCells(), h.hosts.Bytes()
	s.Work = h.work()
	return s
}

func (h *Heap) allocated() cost.Tally { return h.log.freed.Plus(h.held()) }

func (h *Heap) work() int64 { return h.meter.Work() }

// A Collection describes one collection.
type Collection struct {
	Seq    int64 // counted from 1
	Full   bool  // the collection traced the whole heap, not just the young part
	Before int   // cells in use before the collection
	After  int   // cells in use after it, without the allocation that caused it
	Copied int   // cells copied
	Pause  time.Duration

	// Recording is nil unless [Config.Record] asked for it.
	Recording *Recording
}

// A log keeps the statistics, and the events that have yet to be delivered.
type log struct {
	stats   Stats // the fields that Heap.Stats does not compute
	freed   cost.Tally
	pending []Collection
}

// endPause ends the stretch of work that has kept the program waiting, and records it if it was
// long enough to be timed.
func (h *Heap) endPause() {
	if h.meter.IsTiming() {
		h.log.addPause(h.meter.Elapsed())
	}
	h.meter.Begin()
}

func (l *log) addPause(pause time.Duration) {
	l.stats.PauseTotal += pause
	l.stats.PauseMax = max(l.stats.PauseMax, pause)
}

func (l *log) addCollection(c *Collection) {
	l.stats.Collections++
	if c.Full {
		l.stats.FullCollections++
	}
	l.stats.CellsCopied += int64(c.Copied)
}
