package gc

import (
	"fmt"
	"slices"
)

// Clone returns a heap with h's objects under their ids, and with its limit and charges. Every
// Value of h means the same in the clone, and a table that is hashed on handles stays valid. Tags,
// interned objects, ephemerons and finalisable objects carry over, and the clone's [Stats] go on
// from h's. Cloning copies a few arrays, and is quickest just after [Heap.Collect].
//
// The clone has no stacks or pins, and its roots are those that config reports. Every Value of h is
// valid in the clone until the clone first allocates, charges or collects, so make them roots
// before that. A [Weak] that h made for a handle does not work in the clone. Host values are
// shared, and only h releases them.
//
// If config differs from h's in more than its callbacks, the clone's first collection is a full
// one. Under [Config.ShortPauses] that collection runs at the clone's first allocation.
//
// Clone only reads h, so many goroutines may call it at once, while none uses h otherwise. It
// fails with [ErrHostLimit] if h holds more host bytes than config allows.
func (h *Heap) Clone(config Config) (*Heap, error) {
	if err := h.unavailable(); err != nil {
		return nil, err
	}
	c, err := newHeap(h.limit.Cells, config)
	if err != nil {
		return nil, err
	}
	if held := h.hosts.Bytes(); held > c.limit.HostBytes {
		return nil, fmt.Errorf("%w: %d bytes held, %d allowed",
			ErrHostLimit, held, c.limit.HostBytes)
	}

	c.store = h.store.Clone()
	c.hosts = h.hosts.Clone()
	c.blobs = h.blobs.Clone()
	c.interned = h.interned.Clone()
	c.ephemerons = h.ephemerons.Clone()
	c.finalizer = h.finalizer.Clone()
	c.charges = charges{cells: h.charges.cells}
	c.log = log{stats: h.log.stats, freed: h.log.freed}
	c.meter.Add(h.work())

	if c.collectsLike(h) {
		c.copySchedule(h)
	} else {
		c.restartSchedule(h)
	}
	return c, nil
}

// collectsLike reports whether two heaps have the same options, but for their callbacks.
func (h *Heap) collectsLike(other *Heap) bool {
	a, b := &h.config, &other.config
	return h.limit == other.limit && a.mode() == b.mode() && a.Stress == b.Stress &&
		a.YoungCells == b.YoungCells && a.MaxWorkPerCell == b.MaxWorkPerCell
}

// copySchedule makes a clone go on just as its original would. Its objects keep their ages, so
// its minor collections pass over the old ones.
func (h *Heap) copySchedule(original *Heap) {
	h.schedule = original.schedule
	h.boundIsLifted = false
	h.meter.Begin()
	if s := &original.store; s.IsReserved() {
		h.reserve(s.ReservedCells(), s.ReservedIDs())
	}
	h.roots = original.roots.Clone(original.ledger.IsOpen())
	if original.ledger.IsOpen() {
		h.ledger = original.ledger.Clone(&h.store, &h.meter)
	}
	h.stress = stress{slices.Clone(original.stress.shadow), slices.Clone(original.stress.freeSites)}
	h.chooseFastStores()
	h.openFastPath()
}

// restartSchedule makes all of a clone's objects young, and starts a new schedule. It is for a
// clone whose options differ from its original's.
func (h *Heap) restartSchedule(original *Heap) {
	h.store.Demote()
	h.hosts.MarkYoung()
	h.blobs.MarkYoung()
	if h.config.Stress {
		h.stress.freeSites = slices.Clone(original.stress.freeSites)
		h.shadowNewCells()
	} else if original.config.Stress {
		h.store.FreeRetired()
	}
	h.begin(h.config.mode())
	h.unchargedWork() // the new policy is not charged for the original's work
	h.bound.Excuse(h.work())
}
