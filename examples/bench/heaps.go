package main

import (
	"log"
	"math"
	"strconv"

	"github.com/ptrlang/ptrgc/gc"
)

// This file has programs that use gc as a VM would. Each keeps a table of items, and replaces them
// at random until it has made three times as many again.

const (
	pageSlots = 256 // the table has two levels, so that no one array grows with the heap
	turnover  = 3
	treeDepth = 6
	treeCells = 4<<treeDepth - 2
)

// A heapProgram makes items of about cellsEach cells.
type heapProgram struct {
	cellsEach int
	make      func(v *vm) gc.Value
}

var heapPrograms = map[string]*heapProgram{
	"trees":   {treeCells, func(v *vm) gc.Value { return v.tree(treeDepth) }},
	"strings": {8, (*vm).text},
	"names":   {5, (*vm).record},
	"cycles":  {3 * 50, (*vm).ring},
	"sizes":   {550, (*vm).array},
}

// A vm is a heap, and what its programs need. An error from the heap ends the process.
type vm struct {
	*gc.Heap
	stack  *gc.Stack
	random generator
	made   int64
	buffer []byte
}

// A generator gives the same numbers as its twin in Lua.
type generator int64

func (g *generator) below(n int) int {
	*g = *g * 48271 % math.MaxInt32
	return int(*g) % n
}

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}

func (v *vm) store(addr gc.Value, k int, value gc.Value) { must(0, v.Store(addr, k, value)) }

func (v *vm) tree(depth int) gc.Value {
	if depth == 0 {
		return must(v.AllocOf(gc.Nil(), gc.Nil()))
	}
	v.stack.Push(v.tree(depth - 1))
	right := v.tree(depth - 1)
	return must(v.AllocOf(v.stack.Pop(), right))
}

// text makes a tagged box with a string of up to 96 bytes.
func (v *vm) text() gc.Value { return must(v.AllocTagged(1, must(v.AllocBytes(v.random.below(97))))) }

// record makes a pair of a new interned name and one of a thousand common ones.
func (v *vm) record() gc.Value {
	v.buffer = strconv.AppendInt(append(v.buffer[:0], "name"...), v.made, 10)
	v.stack.Push(must(v.Intern(v.buffer, 2)))
	v.buffer = strconv.AppendInt(v.buffer[:0], int64(v.random.below(1000)), 10)
	common := must(v.Intern(v.buffer, 2))
	return must(v.AllocTagged(3, v.stack.Pop(), common))
}

// ring makes a doubly linked ring of up to 99 nodes.
func (v *vm) ring() gc.Value {
	first := must(v.Alloc(3, gc.Nil()))
	last := first
	for range v.random.below(99) {
		next := must(v.AllocOf(last, gc.Nil(), gc.Int(v.made)))
		v.store(last, 1, next)
		last = next
	}
	v.store(first, 0, last)
	v.store(last, 1, first)
	return first
}

// array makes one of 1 to 4,095 cells, where each power of two is as likely as the next.
func (v *vm) array() gc.Value {
	least := 1 << v.random.below(12)
	return must(v.Alloc(least+v.random.below(least), gc.Int(v.made)))
}

// replaceItems calls put for each slot of a table, and then for slots at random. It returns the
// longest time of a call, and a sum of the slots.
func replaceItems(slots int, random *generator, put func(slot int)) (run pauseRun) {
	watch := startStopwatch()
	for i := range (1 + turnover) * slots {
		slot := i
		if i >= slots {
			slot = random.below(slots)
		}
		put(slot)
		watch.lap()
		run.Result += int64(slot)
	}
	run.Longest = watch.longest
	return run
}

// runHeapProgram keeps about so many cells alive, under a limit of twice that.
func runHeapProgram(p *heapProgram, cells int, shortPauses bool) (pauseRun, error) {
	h, err := gc.New(2*cells, gc.Config{ShortPauses: shortPauses})
	if err != nil {
		return pauseRun{}, err
	}
	v := &vm{Heap: h, stack: h.NewStack(), random: 1}
	slots := cells / p.cellsEach
	table := h.Pin(must(h.Alloc(slots/pageSlots+1, gc.Nil()))).Value()
	for i := range h.View(table) {
		v.store(table, i, must(h.Alloc(pageSlots, gc.Nil())))
	}

	run := replaceItems(slots, &v.random, func(slot int) {
		v.made++
		item := p.make(v)
		v.store(must(h.Load(table, slot/pageSlots)), slot%pageSlots, item)
	})
	run.PauseMax, run.FullCollections = h.Stats().PauseMax, h.Stats().FullCollections
	return run, nil
}

func goTree(depth int) *node {
	if depth == 0 {
		return new(node)
	}
	return &node{goTree(depth - 1), goTree(depth - 1)}
}

// replaceGoTrees is the program "trees" on Go's own heap.
func replaceGoTrees(cells int) pauseRun {
	trees, random := make([]*node, cells/treeCells), generator(1)
	return replaceItems(len(trees), &random, func(slot int) { trees[slot] = goTree(treeDepth) })
}
