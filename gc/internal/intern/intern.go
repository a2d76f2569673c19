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

// A Table is a set of ids, each with a hash. A Go map would need a copy of each string for its
// key, and never shrinks.
type Table struct {
	seed   maphash.Seed
	shards []shard // a power of two of them, chosen by the hash's high bits
	len    int
	hashes []*hashPage // each id's hash; a page is made when it first has one

	isDivided bool
}

// A hashPage has 0 for an id that is not in the table.
type hashPage [pageIDs]uint32

const pageIDs = 512

// A shard uses linear probing, and is at most half full.
type shard struct {
	slots []slot // a power of two of them
	len   int
}

type slot struct{ hash, id uint32 } // empty if both are 0

const (
	minSlots = 16

	// A divided table has so many shards that none takes long to grow.
	manyShards = 1 << (31 - shardShift)
	shardShift = 23
)

// Divide splits the table into many shards from now on, so that no growth has to rehash much.
func (t *Table) Divide() {
	t.isDivided = true
	if len(t.shards) == 1 {
		t.reshard(manyShards)
	}
}

// reshard puts the ids in n new shards.
func (t *Table) reshard(n int) {
	before := t.shards
	t.shards = make([]shard, n)
	for i := range t.shards {
		t.shards[i].slots = make([]slot, minSlots)
	}
	for s := range slotsOf(before) {
		t.shardOf(s.hash).add(s)
	}
}

func (t *Table) shardOf(hash uint32) *shard {
	return &t.shards[int(hash>>shardShift)&(len(t.shards)-1)]
}

// Hash returns the hash of some bytes and a tag, which is never 0.
func (t *Table) Hash(b []byte, tag uint8) uint32 {
	if t.shards == nil {
		t.seed = maphash.MakeSeed()
		t.reshard(1)
		if t.isDivided {
			t.reshard(manyShards)
		}
	}
	const spread = 0x9e3779b1 // spread keeps the hashes of one string's tags far apart
	return (uint32(maphash.Bytes(t.seed, b)) + spread*uint32(tag)) | 1<<31
}

// Candidates yields the ids that have the given hash.
func (t *Table) Candidates(hash uint32) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		slots := t.shardOf(hash).slots
		mask := uint32(len(slots) - 1)
		for i := hash & mask; slots[i].id != 0; i = (i + 1) & mask {
			if slots[i].hash == hash && !yield(slots[i].id) {
				return
			}
		}
	}
}

// Growth returns how many slots the table must rearrange to add an id with the given hash.
func (t *Table) Growth(hash uint32) int {
	if s := t.shardOf(hash); s.isFull() {
		return len(s.slots)
	}
	return 0
}

// Add puts an id in the table.
func (t *Table) Add(id, hash uint32) {
	page := int(id / pageIDs)
	if page >= len(t.hashes) {
		t.hashes = arrays.Extended(t.hashes, page+1-len(t.hashes))
	}
	if t.hashes[page] == nil {
		t.hashes[page] = new(hashPage)
	}
	t.hashes[page][id%pageIDs] = hash
	t.len++
	t.shardOf(hash).add(slot{hash, id})
}

func (s *shard) isFull() bool { return 2*s.len >= len(s.slots) }

func (s *shard) add(added slot) {
	if s.isFull() {
		s.resize(2 * len(s.slots))
	}
	s.place(added)
	s.len++
}

func (s *shard) place(added slot) {
	mask := uint32(len(s.slots) - 1)
	i := added.hash & mask
	for s.slots[i].id != 0 {
		i = (i + 1) & mask
	}
	s.slots[i] = added
}

func (s *shard) resize(n int) {
	before := s.slots
	s.slots = make([]slot, n)
	for _, kept := range before {
		if kept.id != 0 {
			s.place(kept)
		}
	}
}

// Forget removes those of the ids that are in the table.
func (t *Table) Forget(ids []uint32) {
	if t.len > 0 { // the loop is in another function so that this check is inlined
		t.forget(ids)
	}
}

func (t *Table) forget(ids []uint32) {
	for _, id := range ids {
		page := int(id / pageIDs)
		if page >= len(t.hashes) || t.hashes[page] == nil {
			continue
		}
		if hash := &t.hashes[page][id%pageIDs]; *hash != 0 {
			t.shardOf(*hash).remove(slot{*hash, id})
			*hash = 0
			t.len--
		}
	}
}

// remove moves back the slots after the removed one that a probe could no longer reach, so that
// there is no need for tombstones.
func (s *shard) remove(removed slot) {
	mask := uint32(len(s.slots) - 1)
	gap := removed.hash & mask
	for s.slots[gap].id != removed.id {
		gap = (gap + 1) & mask
	}
	for i := (gap + 1) & mask; s.slots[i].id != 0; i = (i + 1) & mask {
		pastHome, pastGap := (i-s.slots[i].hash)&mask, (i-gap)&mask
		if pastHome >= pastGap {
			s.slots[gap] = s.slots[i]
			gap = i
		}
	}
	s.slots[gap] = slot{}
	s.len--
}

// Trim gives back memory that the table no longer needs, given how many ids there are.
// It keeps room for about twice the slack, since a nursery of short strings would need that again.
func (t *Table) Trim(ids, slack int) {
	if len(t.shards) > 1 && !t.isDivided { // only a clone of a divided table is in this state
		t.reshard(1)
	}
	for i := range t.shards {
		s := &t.shards[i]
		n := len(s.slots)
		for n > max(4*slack/len(t.shards), minSlots) && 8*s.len < n {
			n /= 2
		}
		if n < len(s.slots) {
			s.resize(n)
		}
	}
	pages := min(ids/pageIDs+1, len(t.hashes))
	clear(t.hashes[pages:])
	t.hashes = arrays.TrimmedTo(t.hashes[:pages], slack)
}

// Clone returns a copy of the table, which gives the same hashes.
func (t *Table) Clone() Table {
	c := Table{seed: t.seed, len: t.len}
	c.shards, c.hashes = slices.Clone(t.shards), slices.Clone(t.hashes)
	for i, page := range t.hashes {
		if page != nil {
			c.hashes[i] = new(*page)
		}
	}
	for i, s := range t.shards {
		c.shards[i].slots = slices.Clone(s.slots)
	}
	return c
}

// IDs yields every id in the table, in no fixed order.
func (t *Table) IDs() iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		for s := range slotsOf(t.shards) {
			if !yield(s.id) {
				return
			}
		}
	}
}

func slotsOf(shards []shard) iter.Seq[slot] {
	return func(yield func(slot) bool) {
		for i := range shards {
			for _, s := range shards[i].slots {
				if s.id != 0 && !yield(s) {
					return
				}
			}
		}
	}
}

// Footprint returns the capacity of the table's arrays.
func (t *Table) Footprint() int {
	n := len(t.hashes) * pageIDs
	for _, s := range t.shards {
		n += cap(s.slots)
	}
	return n
}
