package listmachine

import (
	"cmp"
	"fmt"
	"iter"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/gc/marksweep"
)

// A Collector is a kind of heap. Programs cannot tell them apart.
type Collector int

// The collectors.
const (
	Cheney    Collector = iota // package gc
	MarkSweep                  // package gc/marksweep
)

// heap is all that the machine needs of a collector.
type heap interface {
	AllocOf(cells ...gc.Value) (gc.Value, error)
	TryLoad(addr gc.Value, k int) (gc.Value, bool)
	Store(addr gc.Value, k int, v gc.Value) error
	Objects() iter.Seq[gc.Object]
}

const (
	consCells = 2
	consWords = consCells + 1 // with a header
)

func (m *Machine) newHeap(words int) (heap, error) {
	switch m.config.Collector {
	case Cheney:
		// With as many cons cells as the book's heap, and a collection only when
		// they are all taken, the two collect at just the same moments. That shows,
		// since a collection clears the references above sp.
		limit := words / consWords * consCells
		return gc.New(limit, gc.Config{Roots: m.roots, Stress: m.config.Stress, OnCollect: m.noteCollection(), NoGenerations: true, YoungCells: limit})
	case MarkSweep:
		return marksweep.New(words, marksweep.Config{Roots: m.roots, Stress: m.config.Stress, OnCollect: m.noteCollection()})
	}
	return nil, fmt.Errorf("there is no collector %d", m.config.Collector)
}

// noteCollection returns the heap's hook. The user's waits for the end of the
// instruction, so that a panic cannot split one.
func (m *Machine) noteCollection() func(gc.Collection) {
	if m.config.OnCollect == nil {
		return nil
	}
	return func(c gc.Collection) { m.collections = append(m.collections, c) }
}

// reportCollections first flushes the output, so that what the hook prints is in order.
func (m *Machine) reportCollections() (err error) {
	for len(m.collections) > 0 {
		c := m.collections[0]
		m.collections, err = m.collections[1:], cmp.Or(err, m.flush())
		m.config.OnCollect(c)
	}
	return err
}

// roots reports the stack up to sp. A reference above sp is about to go stale,
// so it becomes nil.
func (m *Machine) roots(visit func([]gc.Value)) {
	live := m.stack[:m.sp+1]
	visit(live)
	for i, v := range m.stack[len(live):] {
		if v.IsAddress() {
			m.stack[len(live)+i] = gc.Nil()
		}
	}
	// Slots that stay out of use need not be looked at next time.
	m.stack = m.stack[:min(len(m.stack), len(live)+minStackWords)]
}

// Stats are a run's totals so far. A cons cell counts as one object of two cells.
// Under Cheney, the fields that marksweep adds to gc's are zero.
type Stats struct {
	Steps int64
	marksweep.Stats
}

// Stats returns the run's statistics.
func (m *Machine) Stats() Stats {
	s := Stats{Steps: m.steps}
	switch h := m.heap.(type) {
	case *gc.Heap:
		s.Stats.Stats = h.Stats()
	case *marksweep.Heap:
		s.Stats = h.Stats()
	}
	return s
}
