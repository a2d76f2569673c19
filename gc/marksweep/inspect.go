package marksweep

import (
	"iter"

	"github.com/ptrlang/ptrgc/gc"
)

// Stats are a heap's totals since it was made, and its present layout. Its Work is the
// roots read, the cells marked and the blocks swept.
type Stats struct {
	gc.Stats
	CellsMarked int64
	BlocksSwept int64

	Blocks           int // allocated, free and orphaned
	FreeBlocks       int // on the free list
	Orphans          int // free blocks of one word, which are on no list
	FreeWords        int // words in free blocks and orphans, headers included
	LargestFreeBlock int // words in the free list's largest block, header included

	Swept Layout // the heap as the latest sweep left it, before any allocation
}

// A Layout counts a heap's blocks as Sestoft's book does. The counts of blocks leave out orphans,
// the free blocks of one word, and the counts of words leave out the headers.
type Layout struct {
	Blocks, Words         int // allocated and free
	FreeBlocks, FreeWords int
	LargestFree, Orphans  int
}

func (l *Layout) add(header Header) {
	n := int(header.Length())
	switch isFree := header.Color() == Blue; {
	case isFree && n == 0:
		l.Orphans++
		return
	case isFree:
		l.FreeBlocks, l.FreeWords, l.LargestFree = l.FreeBlocks+1, l.FreeWords+n, max(l.LargestFree, n)
	}
	l.Blocks, l.Words = l.Blocks+1, l.Words+n
}

// Stats returns the heap's statistics. It walks every block.
func (h *Heap) Stats() Stats {
	s := h.stats
	for _, header := range h.Blocks() {
		s.Blocks++
		if header.Color() != Blue {
			continue
		}
		words := int(header.Length()) + 1
		if words == 1 {
			s.Orphans++
		} else {
			s.FreeBlocks++
			s.LargestFreeBlock = max(s.LargestFreeBlock, words)
		}
		s.FreeWords += words
	}
	return s
}

// Blocks yields every block's header, with its index in the heap, in order. The
// walk ends early if the loop causes a collection.
func (h *Heap) Blocks() iter.Seq2[int, Header] {
	return func(yield func(int, Header) bool) {
		collections := h.stats.Collections
		for id := 1; id <= len(h.words); id = h.after(id) {
			if !yield(id-1, h.header(id)) || h.stats.Collections != collections {
				return
			}
		}
	}
}

// Objects yields the objects that have not been collected, reachable or not, in
// the manner of [Heap.Blocks].
func (h *Heap) Objects() iter.Seq[gc.Object] {
	return func(yield func(gc.Object) bool) {
		for pos, header := range h.Blocks() {
			if header.Color() == Blue {
				continue
			}
			id := pos + 1
			o := gc.Object{Addr: h.address(id), Pos: id, Len: int(header.Length()), Tag: header.Tag()}
			if !yield(o) {
				return
			}
		}
	}
}
