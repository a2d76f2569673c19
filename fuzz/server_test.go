package fuzz

import (
	"maps"
	"slices"

	"pgregory.net/rapid"

	"github.com/ptrlang/ptrgc/gc"
)

// This file has the state machine's charges, clones and lists of what is reachable.

func (x *extras) charge(t *rapid.T) {
	n := rapid.IntRange(0, 9).Draw(t, "cells")
	before := x.h.Stats()
	err := x.h.Charge(n)
	x.judge(t, err, n, x.live(-1))
	hadRoom := before.UsedCells+x.charged+n <= x.limit
	if hadRoom && !x.mode.Stress && x.h.Stats() != before {
		t.Fatalf("a Charge of %d with room changes %+v to %+v", n, before, x.h.Stats())
	}
	if err == nil {
		x.charged += n
	}
}

func (x *extras) refund(t *rapid.T) {
	n := x.charged - rapid.IntRange(0, x.charged).Draw(t, "cells left")
	x.h.Refund(n)
	x.charged -= n
}

func (x *extras) allocTagged(t *rapid.T) {
	cells := slices.Repeat([]cell{x.graph[x.root(t)]}, rapid.IntRange(0, 3).Draw(t, "n"))
	var values []gc.Value
	for _, c := range cells {
		values = append(values, c.value)
	}
	tag := rapid.Byte().Draw(t, "tag")
	addr, err := x.h.AllocTagged(tag, values...)
	x.judge(t, err, len(cells), x.live(-1))
	if err == nil {
		x.set(x.root(t), cell{addr, &object{cells: cells, tag: tag}})
	}
}

// clone goes on in a clone, often under the same options. The original then gets new contents,
// which would show in the clone if the two shared an array.
func (x *extras) clone(t *rapid.T) {
	if rapid.IntRange(0, 3).Draw(t, "skip") > 0 { // so that most heaps have a long history
		return
	}
	original := x.h
	if rapid.Bool().Draw(t, "other options") {
		x.mode = rapid.SampledFrom(collectors).Draw(t, "mode")
	}
	h, err := original.Clone(x.config(t))
	check(t, err)
	x.h, x.heap = h, h
	x.rootAfresh()
	x.releases = map[*object]int{}
	for _, weaks := range [][]weak{x.weaks, x.ephemerons} {
		for i, w := range weaks {
			weaks[i].ref = moveWeak(original, h, w.ref)
		}
	}
	for name, w := range x.interned {
		x.interned[name] = weak{moveWeak(original, h, w.ref), w.cell}
	}

	for o := range original.Objects() {
		clear(original.Bytes(o.Addr))
		check(t, original.SetTag(o.Addr, 255))
		for i := 1; i < o.Len; i++ {
			check(t, original.Store(o.Addr, i, o.Addr))
		}
	}
}

// moveWeak returns a weak reference in a clone. One that is dead stays so, as it is from another
// heap.
func moveWeak(original, clone *gc.Heap, w gc.Weak) gc.Weak {
	if v, ok := original.Strong(w); ok {
		return clone.Weak(v)
	}
	return w
}

// rootAfresh gives the pins and the stacks to a clone, which has none.
func (x *extras) rootAfresh() {
	for i, c := range x.pins {
		x.handles[i] = x.h.Pin(c.value)
	}
	for _, list := range x.lists {
		if _, isStack := list.slots.(*gc.Stack); isStack {
			list.slots, list.window = x.h.NewStack(), nil
			for _, c := range list.cells {
				list.Push(c.value)
			}
		}
	}
}

// checkReachable wants the model's live objects, each after a holder that does hold it.
func (x *extras) checkReachable(t *rapid.T) {
	live := slices.DeleteFunc(x.live(-1), func(o *object) bool { return o.isHost })
	wantCells, _ := total(live)
	found, cells := map[gc.Value]bool{}, 0
	for addr, holder := range x.h.Reachable() {
		pointsHere := func(v gc.Value) bool { return v.IsAddress() && v.ID() == addr.ID() }
		isHeld := found[holder] && slices.ContainsFunc(x.h.View(holder), pointsHere)
		if found[addr] || addr.Offset() != 0 || holder != gc.Nil() && !isHeld {
			t.Fatalf("got %v in %v, after %v", addr, holder, slices.Collect(maps.Keys(found)))
		}
		found[addr] = true
		cells += len(x.h.View(addr)) + (len(x.h.Bytes(addr))+7)/8
	}
	if len(found) != len(live) || cells != wantCells {
		t.Fatalf("got %d objects of %d cells, want %d of %d",
			len(found), cells, len(live), wantCells)
	}
}
