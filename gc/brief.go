package gc

// A collection is brief if there are no more than briefWeight cells and roots to
// look at, as in a nearly full heap. Deciding and timing would then cost as much
// as collecting, so after one such, the next briefRun go without.
const briefWeight, briefRun = 256, 63

// nextWillBeBrief reports whether the limit is so near that the next collection
// can have little to look at, and will need no memory.
func (h *Heap) nextWillBeBrief(survivors int64) bool {
	return h.end == h.limit && len(h.idle) >= h.limit-h.oldTop && !h.config.Stress &&
		int64(h.limit-h.oldTop+len(h.roots.values))+survivors <= briefWeight
}

// briefDue reports whether r has reached the limit, and may collect without the
// policy having a say.
func (h *Heap) briefDue(r *request) bool {
	return h.policy.briefLeft > 0 && h.top+r.cells > h.limit && h.usedIDs < h.policy.dueIDs
}

// collectBriefly is collect without the policy, and without the clock too unless
// there are hooks to tell.
func (h *Heap) collectBriefly(r *request, full bool) (fits bool) {
	switch {
	case h.config.OnCollect != nil || h.config.Record != nil:
		h.beginLog(full)
		fits = h.evacuate(r, full)
		h.endLog()
	case full || h.mustBury():
		fits = h.evacuate(r, full)
		h.log.stats.PauseTotal += h.log.briefPause
	default:
		fits = h.evacuateYoung(r)
		h.log.stats.PauseTotal += h.log.briefPause
	}
	h.policy.briefLeft--
	return fits
}

// evacuateYoung is what remains of evacuate for a minor collection with nothing
// to record or bury. It must leave the heap just as evacuate would.
func (h *Heap) evacuateYoung(r *request) (fits bool) {
	h.startTrace(false)
	if len(h.remembered.cells) > 0 {
		h.forwardRemembered()
	}
	h.forward(h.roots.values)
	q := &h.cheney.young
	for q.scan < q.free {
		cells := h.idle[q.scan:q.free]
		q.scan = q.free
		h.forward(cells)
	}
	if fits = h.oldTop+q.free+r.cells <= h.limit; !fits {
		h.traceReplaced(r)
	}
	vacated, usedEnd := h.top, h.usedIDs
	move(h.space, h.oldTop, h.idle, 0, q.free)
	h.top, h.usedIDs = h.oldTop+q.free, h.sweepIDs(h.oldIDs, h.oldIDs, usedEnd, h.oldTop)
	h.log.stats.count(q.free, vacated-h.top, usedEnd-h.usedIDs)
	return fits
}
