package gc

import "time"

// Stats are a heap's totals since it was made, and its present size.
type Stats struct {
	CellsAllocated   int64
	ObjectsAllocated int64 // host values too
	Collections      int64 // minor and full
	FullCollections  int64
	CellsCopied      int64
	PauseTotal       time.Duration // in collections
	PauseMax         time.Duration

	// UsedCells and HostBytes count all that the heap has not found unreachable.
	// Just after [Heap.Collect], that is exactly what is reachable.
	UsedCells int
	HostBytes int64
}

// Stats returns the heap's statistics, in constant time.
func (h *Heap) Stats() Stats {
	s, held := h.log.stats, h.held()
	allocated := h.log.freed.plus(held)
	s.CellsAllocated, s.ObjectsAllocated = allocated.cells, allocated.ids
	s.UsedCells, s.HostBytes = held.cells, held.hostBytes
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

// A tally is an amount that adds up over a whole run.
type tally struct{ cells, ids, hostBytes int64 }

func (t tally) plus(a amount) tally {
	return tally{t.cells + int64(a.cells), t.ids + int64(a.ids), t.hostBytes + a.hostBytes}
}

// since returns the weight of what has been added since an earlier tally.
func (t tally) since(earlier tally) int64 {
	return max(t.cells-earlier.cells, t.ids-earlier.ids, (t.hostBytes-earlier.hostBytes)/hostBytesPerCell)
}

// A log keeps the statistics, and the events that have yet to be delivered.
type log struct {
	stats Stats // of the collections
	freed tally

	current Collection // the one under way
	started time.Duration
	pending []Collection
}

// epoch is for reading the monotonic clock alone, in half the time of time.Now.
var epoch = time.Now()

// beginLog returns the collection's recorder, or nil if nobody wants one.
func (h *Heap) beginLog(full bool) (r *recorder) {
	l := &h.log
	l.current = Collection{Seq: l.stats.Collections + 1, Full: full, Before: h.held().cells}
	if h.config.Record != nil && h.wantsRecording() && h.config.OnCollect != nil {
		r = newRecorder(h)
	}
	l.started = time.Since(epoch)
	return r
}

func (h *Heap) endLog(copied int, r *recorder) {
	c, s := &h.log.current, &h.log.stats
	c.After, c.Copied, c.Pause = h.held().cells, copied, time.Since(epoch)-h.log.started
	if s.Collections++; c.Full {
		s.FullCollections++
	}
	s.CellsCopied += int64(copied)
	s.PauseTotal += c.Pause
	s.PauseMax = max(s.PauseMax, c.Pause)
	if h.config.OnCollect != nil {
		h.log.pending = append(h.log.pending, *c)
	}
	if r != nil {
		h.log.pending[len(h.log.pending)-1].Recording = r.Recording
	}
}
