package blobs

import (
	"bytes"
	"math"
	"testing"

	lt "github.com/ptrlang/ptrgc/gc/internal/layouttest"
	"github.com/ptrlang/ptrgc/internal/layout"
)

// A fixture has young objects with ids from 1. Each is filled with its id.
type fixture struct {
	Arena
	entries []layout.Entry
	sizes   []int
}

func newFixture(sizes ...int) *fixture {
	f := &fixture{sizes: sizes}
	f.entries, _ = lt.Heap(layout.Young, make([]lt.Cells, len(sizes)+1)...)
	for i, n := range sizes {
		id := uint32(i + 1)
		f.Add(id, n, f.entries)
		copy(f.Bytes(id, f.entries[id]), f.content(id))
	}
	return f
}

func (f *fixture) content(id uint32) []byte { return bytes.Repeat([]byte{byte(id)}, f.sizes[id-1]) }

// want checks which objects are left, and that they are whole.
func (f *fixture) want(t *testing.T, left ...uint32) {
	t.Helper()
	var found []uint32
	for id := range uint32(len(f.entries)) {
		got := f.Bytes(id, f.entries[id])
		if got == nil {
			continue
		}
		found = append(found, id)
		if !bytes.Equal(got, f.content(id)) || cap(got) != len(got) {
			t.Errorf("object %d has %v, with room for %d", id, got, cap(got))
		}
	}
	lt.Want(t, "left", found, left...)
	if err := f.Verify(f.entries); err != nil {
		t.Error(err)
	}
}

func TestCellsFor(t *testing.T) {
	for n, want := range map[int]int{0: 0, 1: 1, 8: 1, 9: 2, math.MaxInt: math.MaxInt/8 + 1} {
		if got := CellsFor(n); got != want {
			t.Errorf("CellsFor(%d) = %d, want %d", n, got, want)
		}
	}
}

func TestSurvivorsSlideDown(t *testing.T) {
	f := newFixture(3, 9, 0, 17, 8)
	f.entries[1].SetState(layout.Old)
	f.MarkOld(f.entries)
	f.entries[3].SetState(layout.Reached)
	f.entries[4].SetState(layout.Reached)
	reached := f.ReachedCells(f.entries)
	f.Sweep(f.entries)
	f.want(t, 1, 3, 4)
	if reached != 3 || f.oldCells != 1 || f.cells != 4 {
		t.Errorf("%d cells are reached, and %d of %d are old", reached, f.oldCells, f.cells)
	}

	f.Add(6, 10, f.entries)
	lt.Want(t, "a new object, where the dead were", f.Bytes(6, f.entries[6]), make([]byte, 10)...)
}

func TestGapsAreClosedOnceTheyAreLarge(t *testing.T) {
	f := newFixture(8, 8, 5000, 8, 5000)
	for id := 1; id < len(f.entries); id++ {
		f.entries[id].SetState(layout.Old)
	}
	var work int64
	remove := func(id uint32) {
		f.Remove(id, f.entries[id])
		f.CloseGaps(f.entries, func(n int64) { work += n })
	}

	remove(6) // which is no byte object
	remove(4)
	remove(2)
	f.want(t, 1, 3, 5)
	if work > 0 || f.Len() != 5 {
		t.Errorf("small gaps cost %d, and leave %d blobs", work, f.Len())
	}
	remove(3)
	f.want(t, 1, 5)
	if work == 0 || f.Len() != 2 || len(f.bytes) != 5008 {
		t.Errorf("a large gap costs %d, and leaves %d blobs in %d bytes", work, f.Len(), len(f.bytes))
	}
}

func TestSweepClosesGaps(t *testing.T) {
	f := newFixture(8, 8, 8)
	f.Remove(1, f.entries[1])
	f.entries[3].SetState(layout.Reached)
	f.Sweep(f.entries)
	f.want(t, 3)
}

func TestAbandonAndShrinkKeepTheContent(t *testing.T) {
	f := newFixture(8, 100_000)
	stale := f.Bytes(1, f.entries[1])
	f.Abandon()
	f.want(t, 1, 2)
	if bytes.Equal(stale, f.content(1)) {
		t.Error("a stale slice reads as before")
	}

	f.entries[1].SetState(layout.Reached)
	f.Sweep(f.entries)
	f.Shrink(10)
	f.want(t, 1)
	if cap(f.bytes) > 1000 {
		t.Errorf("there is still room for %d bytes", cap(f.bytes))
	}
}

func TestVerifyFindsDamage(t *testing.T) {
	for name, damage := range map[string]func(f *fixture){
		"an overlap":       func(f *fixture) { f.blobs[1].start-- },
		"a free id":        func(f *fixture) { f.entries[1].SetState(0) },
		"an id with cells": func(f *fixture) { f.entries[1].Size = 1 },
		"the wrong blob":   func(f *fixture) { f.entries[1].MoveTo(1) },
		"the wrong age":    func(f *fixture) { f.oldBlobs = 1 },
		"the total":        func(f *fixture) { f.cells++ },
	} {
		f := newFixture(9, 9)
		damage(f)
		if f.Verify(f.entries) == nil {
			t.Errorf("%s is not found", name)
		}
	}
}
