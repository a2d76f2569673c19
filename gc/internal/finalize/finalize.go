// Package finalize keeps the objects whose owner wants to be told of their death, and the
// queue of those that have died.
//
// Both lists are in the order of the requests. Only a full collection moves an object from the
// first list to the queue. Minor collections and settlings keep the objects of both. So objects
// that die together are queued together, whatever their ages.
package finalize

import (
	"slices"

	"github.com/ptrlang/ptrgc/gc/internal/arrays"
	"github.com/ptrlang/ptrgc/internal/layout"
)

// A Table has the finalisable objects.
type Table[V layout.Value] struct {
	// watched has the objects that are not known to have died, and queue has the others.
	watched, queue list[V]

	old      int        // the first old objects in watched are known to be old
	members  arrays.Set // the ids in watched or in queue
	requests uint64

	unreached list[V] // those in watched that the collection under way has not reached
}

// A list is some objects, in the order in which they were added to the table.
type list[V layout.Value] struct {
	addrs  []V
	orders []uint64 // orders[i] is the serial number of the request for addrs[i]
}

func (l *list[V]) add(addr V, order uint64) {
	l.addrs = append(l.addrs, addr)
	l.orders = append(l.orders, order)
}

func (l list[V]) slice(from, to int) list[V] { return list[V]{l.addrs[from:to], l.orders[from:to]} }

func (l list[V]) trimmed(slack int) list[V] {
	return list[V]{arrays.TrimmedTo(l.addrs, slack), arrays.TrimmedTo(l.orders, slack)}
}

// Add watches an object, unless it is watched or queued already.
func (t *Table[V]) Add(id uint32) {
	if t.members.Has(id) {
		return
	}
	t.members.Add(id)
	t.requests++
	t.watched.add(layout.Handle(id), t.requests)
}

// Next takes the first object off the queue. It reports false if there is none.
func (t *Table[V]) Next() (addr V, ok bool) {
	n := len(t.queue.addrs)
	if n == 0 {
		return addr, false
	}
	addr = t.queue.addrs[0]
	t.queue = t.queue.slice(1, n)
	if n == 1 { // an empty slice would keep the arrays
		t.queue = list[V]{}
	}
	t.members.Remove(layout.ID(addr))
	return addr, true
}

// Watched returns the finalisable objects that are not known to have died.
func (t *Table[V]) Watched() []V { return t.watched.addrs }

// Queued returns the objects that have died, and wait for [Table.Next].
func (t *Table[V]) Queued() []V { return t.queue.addrs }

// Young returns the watched objects that may be young, for a minor collection to keep.
func (t *Table[V]) Young() []V { return t.watched.addrs[t.old:] }

// MarkOld says that every object is old.
func (t *Table[V]) MarkOld() { t.old = len(t.watched.addrs) }

// FindUnreached returns the watched objects that a full collection has not reached. The collection
// must keep them all the same.
func (t *Table[V]) FindUnreached(isUnreached func(V) bool) []V {
	t.old = 0
	t.unreached = t.unreached.slice(0, 0)
	for i, addr := range t.watched.addrs {
		if isUnreached(addr) {
			t.unreached.add(addr, t.watched.orders[i])
		}
	}
	return t.unreached.addrs
}

// HasUnreached reports whether FindUnreached has found objects that have not been queued.
func (t *Table[V]) HasUnreached() bool { return len(t.unreached.addrs) > 0 }

// Enqueue moves what FindUnreached has found to the queue.
func (t *Table[V]) Enqueue() {
	if !t.HasUnreached() {
		return
	}
	kept := t.watched.slice(0, 0)
	for i, order := range t.watched.orders {
		_, isUnreached := slices.BinarySearch(t.unreached.orders, order)
		if !isUnreached {
			kept.add(t.watched.addrs[i], order)
		}
	}
	t.watched = kept
	t.queue = merge(t.queue, t.unreached)
	t.unreached = t.unreached.slice(0, 0)
}

func merge[V layout.Value](a, b list[V]) list[V] {
	n := len(a.addrs) + len(b.addrs)
	merged := list[V]{make([]V, 0, n), make([]uint64, 0, n)}
	for range n {
		if len(a.addrs) == 0 || len(b.addrs) > 0 && b.orders[0] < a.orders[0] {
			a, b = b, a
		}
		merged.add(a.addrs[0], a.orders[0])
		a = a.slice(1, len(a.addrs))
	}
	return merged
}

// Clone returns a copy of the table, between collections.
func (t *Table[V]) Clone() Table[V] {
	return Table[V]{
		watched:  t.watched.clone(),
		queue:    t.queue.clone(),
		old:      t.old,
		members:  t.members.Clone(),
		requests: t.requests,
	}
}

func (l list[V]) clone() list[V] { return list[V]{slices.Clone(l.addrs), slices.Clone(l.orders)} }

// Trim gives back memory that the table no longer needs, but for some slack.
func (t *Table[V]) Trim(slack int) {
	t.watched, t.unreached = t.watched.trimmed(slack), t.unreached.trimmed(slack)
	t.members.Trim(slack)
}

// Footprint returns the capacity of the lists.
func (t *Table[V]) Footprint() int { return cap(t.watched.addrs) + cap(t.queue.addrs) }
