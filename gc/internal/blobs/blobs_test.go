package blobs

import (
	"bytes"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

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

func TestGapsAreClosedALittleAtATime(t *testing.T) {
	f := newFixture(8, 8, 8, 5000, 8, 8, 5000)
	for id := 1; id < len(f.entries); id++ {
		f.entries[id].SetState(layout.Old)
	}
	remove := func(id uint32) { f.Remove(id, f.entries[id]) }
	remove(8) // which is no byte object
	remove(4)
	remove(2)
	f.want(t, 1, 3, 5, 6, 7)
	if u := f.Usage(); u.Dead != 2+1+625 || u.Live != 5+4+625 || u.Added != 5+2*625 {
		t.Errorf("got %+v", u)
	}

	f.Slide(3, f.entries)
	remove(3) // which the slide has passed
	remove(6) // which it has not
	for f.Usage().IsSliding {
		f.want(t, 1, 5, 7)
		f.Slide(1, f.entries)
	}
	afterOne := f.Len()
	f.Slide(math.MaxInt, f.entries)
	f.want(t, 1, 5, 7)
	if afterOne != 4 || f.Len() != 3 || f.end != 627 {
		t.Errorf("one slide leaves %d blobs, and two leave %d in %d cells",
			afterOne, f.Len(), f.end)
	}
}

func TestSweepTakesOverFromASlide(t *testing.T) {
	f := newFixture(8, 8, 8, 8)
	for id := 1; id < len(f.entries); id++ {
		f.entries[id].SetState(layout.Old)
	}
	f.Remove(1, f.entries[1])
	f.Slide(2, f.entries)
	f.entries[2].SetState(layout.Reached)
	f.entries[4].SetState(layout.Reached)
	f.Sweep(f.entries)
	f.want(t, 2, 4)
}

func TestSweepClosesGaps(t *testing.T) {
	f := newFixture(8, 8, 8)
	f.Remove(1, f.entries[1])
	f.entries[3].SetState(layout.Reached)
	f.Sweep(f.entries)
	f.want(t, 3)
}

func TestMoveAndPoisonAndShrinkKeepTheContent(t *testing.T) {
	f := newFixture(8, 100_000, 30_000)
	stale := f.Bytes(1, f.entries[1])
	f.MoveAndPoison()
	f.want(t, 1, 2, 3)
	if bytes.Equal(stale, f.content(1)) {
		t.Error("a stale slice reads as before")
	}

	f.entries[1].SetState(layout.Reached)
	f.Sweep(f.entries)
	f.Shrink(10)
	f.want(t, 1)
	if f.pages.cells() > 125 || len(f.large) > 0 {
		t.Errorf("there is still room for %d cells, and %d large objects",
			f.pages.cells(), len(f.large))
	}
}

func TestVerifyFindsDamage(t *testing.T) {
	for name, damage := range map[string]func(f *fixture){
		"an overlap":       func(f *fixture) { f.blobs.At(1).Start-- },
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

// The sizes lead objects to the ends of pages, and into their tails.
func TestObjectsStayWholeAcrossPages(t *testing.T) {
	sizes := []int{0, 1, 8, 5000, tailBytes - 8, tailBytes, tailBytes, tailBytes + 1}
	size := rapid.SampledFrom(sizes)
	rapid.Check(t, func(r *rapid.T) {
		f := &fixture{sizes: rapid.SliceOfN(size, 60, 60).Draw(r, "sizes")}
		f.entries, _ = lt.Heap(layout.Old, make([]lt.Cells, len(f.sizes))...)
		var left []uint32
		for id := uint32(1); int(id) <= len(f.sizes); id++ {
			f.Add(id, f.sizes[id-1], f.entries)
			copy(f.Bytes(id, f.entries[id]), f.content(id))
			left = append(left, id)
			switch rapid.IntRange(0, 6).Draw(r, "next") {
			case 0:
				i := rapid.IntRange(0, len(left)-1).Draw(r, "index")
				f.Remove(left[i], f.entries[left[i]])
				left = slices.Delete(left, i, i+1)
			case 1, 2:
				f.Slide(rapid.IntRange(1, pageCells).Draw(r, "quota"), f.entries)
			case 3:
				f.Arena = f.Clone()
			}
		}
		f.want(t, left...)
	})
}
