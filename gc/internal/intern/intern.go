// Package intern finds a heap's interned objects by a hash of their content.
//
// It is a weak table: it keeps nothing alive, and the heap tells it which ids have died.
// The hash has a random seed, so a script cannot choose strings that collide. Nothing that
// the heap does depends on where an id lies in the table, so a run is still deterministic.
package intern

import (
	"hash/maphash"
	"iter"
	"slices"

	"github.com/ptrlang/ptrgc/gc/internal/arrays"
)

// A Table is a set of ids, each with a hash. It uses linear probing, and is at most half
// full. A Go map would need a copy of each string for its key, and never shrinks.
type Table struct {
	seed   maphash.Seed
	slots  []slot // a power of two of them
	len    int
	hashes []uint32 // by id; 0 for one that is not in the table
}

type slot struct{ hash, id uint32 } // empty if both are 0

const minSlots = 16

// Hash returns the hash of some bytes and a tag, which is never 0.
func (t *Table) Hash(b []byte, tag uint8) uint32 {
	if t.slots == nil {
		t.seed, t.slots = maphash.MakeSeed(), make([]slot, minSlots)
	}
	const spread = 0x9e3779b1 // so that the tags of one string lie far apart
	return (uint32(maphash.Bytes(t.seed, b)) + spread*uint32(tag)) | 1<<31
}

// Candidates yields the ids that have the given hash.
func (t *Table) Candidates(hash uint32) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		mask := uint32(len(t.slots) - 1)
		for i := hash & mask; t.slots[i].id != 0; i = (i + 1) & mask {
			if t.slots[i].hash == hash && !yield(t.slots[i].id) {
				return
			}
		}
	}
}

// Add puts an id in the table.
func (t *Table) Add(id, hash uint32) {
	if int(id) >= len(t.hashes) {
		t.hashes = arrays.Extended(t.hashes, int(id)+1-len(t.hashes))
	}
	t.hashes[id] = hash
	t.len++
	if 2*t.len > len(t.slots) {
		t.resize(2 * len(t.slots))
	}
	t.place(slot{hash, id})
}

func (t *Table) place(s slot) {
	mask := uint32(len(t.slots) - 1)
	i := s.hash & mask
	for t.slots[i].id != 0 {
		i = (i + 1) & mask
	}
	t.slots[i] = s
}

func (t *Table) resize(n int) {
	before := t.slots
	t.slots = make([]slot, n)
	for _, s := range before {
		if s.id != 0 {
			t.place(s)
		}
	}
}

// Forget removes those of the ids that are in the table.
func (t *Table) Forget(ids []uint32) {
	if t.len == 0 {
		return
	}
	for _, id := range ids {
		if int(id) < len(t.hashes) && t.hashes[id] != 0 {
			t.remove(id)
		}
	}
}

// remove moves back the slots after id's that a probe could no longer reach, so that there
// is no need for tombstones.
func (t *Table) remove(id uint32) {
	mask := uint32(len(t.slots) - 1)
	gap := t.hashes[id] & mask
	for t.slots[gap].id != id {
		gap = (gap + 1) & mask
	}
	for i := (gap + 1) & mask; t.slots[i].id != 0; i = (i + 1) & mask {
		pastHome, pastGap := (i-t.slots[i].hash)&mask, (i-gap)&mask
		if pastHome >= pastGap {
			t.slots[gap] = t.slots[i]
			gap = i
		}
	}
	t.slots[gap] = slot{}
	t.hashes[id] = 0
	t.len--
}

// Trim gives back memory that the table no longer needs, given how many ids there are.
// It keeps room for about twice the slack, since a nursery of short strings would need that again.
func (t *Table) Trim(ids, slack int) {
	n := len(t.slots)
	for n > max(4*slack, minSlots) && 8*t.len < n {
		n /= 2
	}
	if n < len(t.slots) {
		t.resize(n)
	}
	t.hashes = arrays.TrimmedTo(t.hashes[:min(ids, len(t.hashes))], slack)
}

// Clone returns a copy of the table, which gives the same hashes.
func (t *Table) Clone() Table {
	c := *t
	c.slots, c.hashes = slices.Clone(t.slots), slices.Clone(t.hashes)
	return c
}

// IDs yields every id in the table, in no fixed order.
func (t *Table) IDs() iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for _, s := range t.slots {
			if s.id != 0 && !yield(s.id) {
				return
			}
		}
	}
}

// Footprint returns the capacity of the table's arrays.
func (t *Table) Footprint() int { return cap(t.slots) + cap(t.hashes) }
