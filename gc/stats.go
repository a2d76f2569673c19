package gc

import "time"

// Stats are a heap's totals since it was made, and its present size.
type Stats struct {
	CellsAllocated   int64
	ObjectsAllocated int64 // host values too
	Collections      int64 // minor and full
	FullCollections  int64
	CellsCopied      int64

	// Collections of only a few hundred cells take less time than reading the
	// clock, so their share of PauseTotal is estimated from one in 64.
	PauseTotal time.Duration
	PauseMax   time.Duration

	// UsedCells and HostBytes count all that has not been collected. Just after
	// [Heap.Collect], that is exactly what is reachable.
	UsedCells int
	HostBytes int64
}

// Stats returns the heap's statistics, in constant time.
func (h *Heap) Stats() Stats {
	s := h.log.stats
	s.CellsAllocated += int64(h.top - h.log.top)
	s.ObjectsAllocated += int64(h.usedIDs - h.log.usedIDs)
	s.UsedCells, s.HostBytes = h.top, h.hosts.bytes
	return s
}

// A Collection describes one collection.
type Collection struct {
	Seq    int64 // counted from 1
	Full   bool  // it traced the whole heap, not just the young part
	Before int   // cells in use before
	After  int   // cells in use after, without the allocation that caused it
	Copied int   // cells
	Pause  time.Duration

	// Recording is nil unless [Config.Record] asked for it.
	Recording *Recording
}

// A log keeps the statistics, and the events that have yet to be delivered.
type log struct {
	// stats is as of the last collection, which left top and usedIDs so.
	stats        Stats
	top, usedIDs int

	current    Collection
	recording  *Recording // of the collection under way
	started    time.Time  // when it began, if timed
	timed      bool
	brief      bool          // it has less than briefWork to do
	briefPause time.Duration // that of the last brief collection to be timed

	pending []Collection
}

const (
	briefWork       = 256
	briefSampleRate = 64
)

func (h *Heap) beginLog(full bool) {
	l := &h.log
	l.current = Collection{Seq: l.stats.Collections + 1, Full: full, Before: h.top}
	if h.config.Record != nil && h.wantsRecording() {
		h.startRecording()
	}
	l.stats.CellsAllocated += int64(h.top - l.top)
	l.stats.ObjectsAllocated += int64(h.usedIDs - l.usedIDs)

	work := h.top + h.usedIDs + len(h.roots.values) + len(h.remembered.cells)
	if !full {
		work -= h.oldTop + h.oldIDs
	}
	l.brief = work < briefWork
	l.timed = !l.brief || l.briefPause == 0 || l.stats.Collections%briefSampleRate == 0 || h.config.OnCollect != nil
	if l.timed {
		l.started = time.Now()
	}
}

func (h *Heap) endLog(copied int) {
	l := &h.log
	pause := l.briefPause
	if l.timed {
		pause = time.Since(l.started)
		l.stats.PauseMax = max(l.stats.PauseMax, pause)
		if l.brief {
			l.briefPause = pause
		}
	}
	l.top, l.usedIDs = h.top, h.usedIDs
	l.stats.Collections++
	if l.current.Full {
		l.stats.FullCollections++
	}
	l.stats.CellsCopied += int64(copied)
	l.stats.PauseTotal += pause

	if h.config.OnCollect != nil {
		c := l.current
		c.After, c.Copied, c.Pause, c.Recording = h.top, copied, pause, l.recording
		l.pending = append(l.pending, c)
	}
	if l.recording != nil {
		l.recording = nil
	}
}
