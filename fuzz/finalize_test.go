package fuzz

import (
	"slices"

	"pgregory.net/rapid"

	"github.com/ptrlang/ptrgc/gc"
)

// This file has the state machine's finalisers. The model does not know when the heap
// collects, so it knows only that an object may be queued, or that it must be.

// finalize may name an object that is kept already, and perhaps queued. That does nothing.
func (x *extras) finalize(t *rapid.T) {
	candidates := slices.Concat(x.graph[:], x.kept)
	x.finalizeCell(t, candidates[drawIndex(t, candidates)])
}

func (x *extras) finalizeCell(t *rapid.T, c cell) {
	err := x.h.Finalize(c.value)
	if !c.value.IsAddress() {
		wantErr(t, err, gc.ErrType)
		return
	}
	wantErr(t, err, nil)
	if !slices.ContainsFunc(x.kept, func(k cell) bool { return k.object == c.object }) {
		c.object.mayBeQueued, c.object.mustBeQueued = false, false
		x.kept = append(x.kept, cell{gc.Address(c.value.ID(), 0), c.object})
	}
}

// noteUnreachable follows each step, which may have been a full collection. To that one,
// what is queued already is a root.
func (x *extras) noteUnreachable(collected bool) {
	held := x.held(-1)
	inUse := reachable(held)
	for _, c := range x.kept {
		mayBeRoots := slices.DeleteFunc(slices.Clone(x.kept), func(other cell) bool {
			return other == c || !other.object.mayBeQueued
		})
		if collected && !slices.Contains(reachable(slices.Concat(held, mayBeRoots)), c.object) {
			c.object.mustBeQueued = true
		}
	}
	for _, c := range x.kept {
		if !slices.Contains(inUse, c.object) {
			c.object.mayBeQueued = true
		}
	}
}

func (x *extras) nextFinalized(t *rapid.T) {
	c, _, ok := x.takeFinalized(t)
	if ok && rapid.Bool().Draw(t, "revive") {
		x.set(x.root(t), c)
	}
}

func (x *extras) emptyQueue(t *rapid.T) {
	for passed := 0; ; {
		c, earlier, ok := x.takeFinalized(t)
		if !ok {
			return
		}
		if earlier < passed {
			t.Fatalf("%v comes after an object whose Finalize was later", c.value)
		}
		passed = earlier
	}
}

// takeFinalized also returns how many of the objects that are still kept had an earlier
// Finalize. None of those may be in the queue.
func (x *extras) takeFinalized(t *rapid.T) (c cell, earlier int, ok bool) {
	addr, ok := x.h.NextFinalized()
	earlier = len(x.kept)
	if ok {
		earlier = slices.IndexFunc(x.kept, func(c cell) bool { return c.value == addr })
		if earlier < 0 || !x.kept[earlier].object.mayBeQueued {
			t.Fatalf("%v is queued, and is not finalizable or has always been reachable", addr)
		}
	}
	for _, passed := range x.kept[:earlier] {
		if passed.object.mustBeQueued {
			t.Fatalf("NextFinalized = %v, %t, while %v is waiting", addr, ok, passed.value)
		}
	}
	if ok {
		c = x.kept[earlier]
		x.kept = slices.Delete(x.kept, earlier, earlier+1)
	}
	return c, earlier, ok
}
