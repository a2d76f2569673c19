package gc

import "time"

// Stats are a heap's totals since it was made, and its present size.
type Stats struct {
	CellsAllocated   int64
	ObjectsAllocated int64 // host values too
	Collections      int64 // minor and full
	FullCollections  int64
	CellsCopied      int64

	// In a heap with only a few hundred cells to spare, a collection costs about
	// as much as timing it, so PauseTotal is estimated from one in 64.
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
	s.CellsAllocated += int64(h.top)
	s.ObjectsAllocated += int64(h.usedIDs)
	s.UsedCells, s.HostBytes = h.top, h.hosts.bytes
	return s
}

// count adds a collection to a log's totals.
func (s *Stats) count(copied, freedCells, freedObjects int) {
	s.Collections++
	s.CellsCopied += int64(copied)
	s.CellsAllocated += int64(freedCells)
	s.ObjectsAllocated += int64(freedObjects)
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
	stats Stats // whose allocation totals count only what has been freed

	current      Collection // the one under way, or else the last to be timed
	recording    *Recording
	started      time.Time
	copiedBefore int64

	// briefPause stands for each collection that is not timed. It is the least of
	// those between the brief runs, which cost more for being timed.
	briefPause time.Duration

	pending []Collection
}

func (h *Heap) beginLog(full bool) {
	l := &h.log
	l.current = Collection{Seq: l.stats.Collections + 1, Full: full, Before: h.top}
	if h.config.Record != nil && h.wantsRecording() && h.config.OnCollect != nil {
		h.startRecording()
	}
	l.copiedBefore, l.started = l.stats.CellsCopied, time.Now()
}

func (h *Heap) endLog() {
	l, c := &h.log, &h.log.current
	c.After, c.Copied, c.Pause = h.top, int(l.stats.CellsCopied-l.copiedBefore), time.Since(l.started)
	l.stats.PauseTotal += c.Pause
	l.stats.PauseMax = max(l.stats.PauseMax, c.Pause)
	if h.policy.briefLeft == 0 || l.briefPause == 0 || c.Pause < l.briefPause {
		l.briefPause = c.Pause
	}
	if h.config.OnCollect != nil {
		l.pending = append(l.pending, *c)
		l.pending[len(l.pending)-1].Recording = l.recording
	}
	l.recording = nil
}
