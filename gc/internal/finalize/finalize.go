// Package finalize keeps the objects whose owner wants to be told of their death, and the
// queue of those that have died.
//
// Both lists are in the order of the requests. Only a full collection moves an object from
// one to the other, and to any other they are all roots. So objects that die together are
// queued together, whatever their ages.
package finalize

import (
	"slices"

	"github.com/ptrlang/ptrgc/gc/internal/arrays"
	"github.com/ptrlang/ptrgc/internal/layout"
)

// A Table has the finalisable objects.
type Table[V layout.Value] struct {
	// Watched has those that are not known to have died, and Queue the others.
	Watched, Queue List[V]

	old      int        // Watched's first so many are old
	members  arrays.Set // of either list
	requests uint64

	unreached List[V] // those in Watched that the collection under way has not reached
}

// A List is some objects, in the order in which they were added to the table.
type List[V layout.Value] struct {
	Addrs  []V
	orders []uint64 // beside Addrs
}

func (l *List[V]) add(addr V, order uint64) {
	l.Addrs = append(l.Addrs, addr)
	l.orders = append(l.orders, order)
}

func (l List[V]) slice(from, to int) List[V] { return List[V]{l.Addrs[from:to], l.orders[from:to]} }

func (l List[V]) trimmed() List[V] {
	return List[V]{arrays.Trimmed(l.Addrs), arrays.Trimmed(l.orders)}
}

// Add watches an object, unless it is watched or queued already.
func (t *Table[V]) Add(id uint32) {
	if t.members.Has(id) {
		return
	}
	t.members.Add(id)
	t.requests++
	t.Watched.add(layout.Handle(id), t.requests)
}

// Next takes the first object off the queue. It reports false if there is none.
func (t *Table[V]) Next() (addr V, ok bool) {
	n := len(t.Queue.Addrs)
	if n == 0 {
		return addr, false
	}
	addr = t.Queue.Addrs[0]
	t.Queue = t.Queue.slice(1, n)
	if n == 1 { // an empty slice would keep the arrays
		t.Queue = List[V]{}
	}
	t.members.Remove(layout.ID(addr))
	return addr, true
}

// Young returns the watched objects that may be young, for a minor collection to keep.
func (t *Table[V]) Young() []V { return t.Watched.Addrs[t.old:] }

// MarkOld says that every object is old.
func (t *Table[V]) MarkOld() { t.old = len(t.Watched.Addrs) }

// FindUnreached is for a full collection. It returns the watched objects that are
// condemned, which the collection must keep all the same.
func (t *Table[V]) FindUnreached(condemns func(V) bool) []V {
	t.old = 0
	t.unreached = t.unreached.slice(0, 0)
	for i, addr := range t.Watched.Addrs {
		if condemns(addr) {
			t.unreached.add(addr, t.Watched.orders[i])
		}
	}
	return t.unreached.Addrs
}

// HasUnreached reports whether FindUnreached has found objects that have not been queued.
func (t *Table[V]) HasUnreached() bool { return len(t.unreached.Addrs) > 0 }

// Enqueue moves what FindUnreached has found to the queue.
func (t *Table[V]) Enqueue() {
	if !t.HasUnreached() {
		return
	}
	kept := t.Watched.slice(0, 0)
	for i, order := range t.Watched.orders {
		_, isUnreached := slices.BinarySearch(t.unreached.orders, order)
		if !isUnreached {
			kept.add(t.Watched.Addrs[i], order)
		}
	}
	t.Watched = kept.trimmed()
	t.Queue = merge(t.Queue, t.unreached)
	t.unreached = t.unreached.slice(0, 0).trimmed()
}

func merge[V layout.Value](a, b List[V]) List[V] {
	n := len(a.Addrs) + len(b.Addrs)
	merged := List[V]{make([]V, 0, n), make([]uint64, 0, n)}
	for range n {
		if len(a.Addrs) == 0 || len(b.Addrs) > 0 && b.orders[0] < a.orders[0] {
			a, b = b, a
		}
		merged.add(a.Addrs[0], a.orders[0])
		a = a.slice(1, len(a.Addrs))
	}
	return merged
}

// Footprint returns the capacity of the lists.
func (t *Table[V]) Footprint() int { return cap(t.Watched.Addrs) + cap(t.Queue.Addrs) }
