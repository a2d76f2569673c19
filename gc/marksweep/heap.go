// Package marksweep is the textbook mark-sweep heap, as in chapter 10 of Peter
// Sestoft's Programming Language Concepts.
//
// The heap is an array of words, divided into blocks: a [Header], then that many fields.
// Free blocks form a list through their first field. Allocation takes the first that fits
// and splits it, and collects only when none does. A free block of one word has no field,
// so it stays off the list, and is called an orphan.
//
// This package uses package gc's values, errors and method names, so that a VM can use either
// heap. But it has only objects of cells, with tags, and no pins, weak references, finalisation or
// View. Unlike gc, it charges a word for each header, and can run out of memory through
// fragmentation.
//
// Objects never move, and an object's id is the index of its first field. The
// rules on roots, stale handles and goroutines are gc's, so without Stress a stale
// handle is reported only until a new object starts at the same word.
package marksweep

import (
	"fmt"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/heapview"
	"github.com/ptrlang/ptrgc/internal/lend"
)

// MaxWords is the size of the largest heap.
const MaxWords = gc.MaxCells

// Config holds a heap's options. The zero Config is valid.
type Config struct {
	// Roots is as in [gc.Config].
	Roots func(visit func([]gc.Value))

	// Stress, for tests, collects at every allocation, and verifies the heap before and
	// after. It also gives each object that reuses a block a different id, by adding a
	// multiple of the heap's size, so that a stale handle still fails.
	Stress bool

	// OnCollect is as in [gc.Config]. Every collection is full, and copies nothing.
	OnCollect func(gc.Collection)
}

// A Heap is an array of words. Make one with [New].
type Heap struct {
	words []uint64
	free  int // the first block on the free list, which is in address order

	// objects has a bit for each id, set if an allocated block's fields start there. Without it, a
	// stale handle could make the heap read a field as a header.
	objects []uint64

	// reuses counts the objects that have died at each id, and is nil without Config.Stress. A
	// handle includes the count, so a stale handle differs from that of a later object.
	reuses []int32

	roots []gc.Value
	visit func([]gc.Value) // appends to roots
	grey  []int            // the blocks that are Grey

	stats  Stats // the totals; Heap.Stats adds the counts of blocks
	config Config
	busy   bool // a callback may be running

	watcher func(heapview.Event)
	lender
}

// Blocks are known by their id, the index after their header. No block has id 0.
const noBlock = 0

// New returns a heap of the given number of words, headers included.
func New(words int, config Config) (*Heap, error) {
	switch {
	case words < 0:
		return nil, fmt.Errorf("%w: %d words", gc.ErrNegativeSize, words)
	case words > MaxWords:
		return nil, fmt.Errorf("%w: %d words wanted, and no heap has more than %d", gc.ErrOutOfMemory, words, MaxWords)
	}
	h := &Heap{words: make([]uint64, words), objects: make([]uint64, words/64+1), config: config}
	h.lender = lend.New(internals{h})
	h.visit = func(values []gc.Value) { h.roots = append(h.roots, values...) }
	if config.Stress {
		h.reuses = make([]int32, words+1)
	}
	if words > 0 {
		h.release(1, words-1, noBlock)
	}
	return h, nil
}

func (h *Heap) header(id int) Header        { return Header(h.words[id-1]) }
func (h *Heap) setHeader(id int, hd Header) { h.words[id-1] = uint64(hd) }
func (h *Heap) length(id int) int           { return int(h.header(id).Length()) }
func (h *Heap) paint(id int, color Color)   { h.setHeader(id, h.header(id).Paint(color)) }
func (h *Heap) fields(id int) []uint64      { return h.words[id : id+h.length(id)] }

// after returns the id of the block that follows the block id. After the last block, the result
// exceeds len(h.words).
func (h *Heap) after(id int) int { return id + h.length(id) + 1 }

func (h *Heap) isObject(id int) bool {
	i := uint(id)
	return i/64 < uint(len(h.objects)) && h.objects[i/64]&(1<<(i%64)) != 0
}

func (h *Heap) toggleObject(id int) { h.objects[uint(id)/64] ^= 1 << (uint(id) % 64) }
