package hosts

import (
	"testing"

	lt "github.com/ptrlang/ptrgc/gc/internal/layouttest"
	"github.com/ptrlang/ptrgc/internal/layout"
)

// A fixture has young values with the ids 1 to 4, of 1, 2, 4 and 8 bytes.
type fixture struct {
	Table
	entries  []layout.Entry
	released []uint32
}

func newFixture() *fixture {
	f := new(fixture)
	f.entries, _ = lt.Heap(layout.Young, nil, nil, nil, nil, nil)
	for id := uint32(1); id <= 4; id++ {
		release := func() { f.released = append(f.released, id) }
		f.Add(Host{Value: id, Release: release, Bytes: 1 << (id - 1), ID: id}, f.entries)
	}
	return f
}

// want checks which values are left, and which are released.
func (f *fixture) want(t *testing.T, left []uint32, released ...uint32) {
	t.Helper()
	var found []uint32
	for id, e := range f.entries {
		if row := f.Find(uint32(id), e); row != nil {
			found = append(found, row.Value.(uint32))
		}
	}
	for f.OwesRelease() {
		f.NextRelease()()
	}
	lt.Want(t, "left", found, left...)
	lt.Want(t, "released", f.released, released...)
	if err := f.Verify(f.entries); err != nil {
		t.Error(err)
	}
}

func TestSweepSparesTheOldAndTheReached(t *testing.T) {
	f := newFixture()
	f.entries[1].SetState(layout.Old)
	f.MarkOld(f.entries)
	f.entries[3].SetState(layout.Reached)
	reached := f.ReachedBytes(f.entries)
	f.Sweep(f.entries)
	f.want(t, []uint32{1, 3}, 4, 2)
	if reached != 4 || f.oldBytes != 1 || f.bytes != 5 {
		t.Errorf("%d bytes are reached, and %d of %d are old", reached, f.oldBytes, f.bytes)
	}

	f.MarkYoung()
	f.Sweep(f.entries)
	f.want(t, []uint32{3}, 4, 2, 1)
}

func TestRemoveFillsTheGap(t *testing.T) {
	f := newFixture()
	for _, id := range []uint32{5, 1, 3} { // no host value, the first, and by then the last
		f.Remove(id, f.entries)
	}
	f.want(t, []uint32{2, 4}, 3, 1)
	f.RemoveAll()
	f.want(t, nil, 3, 1, 2, 4)
}

func TestVerifyFindsDamage(t *testing.T) {
	for name, damage := range map[string]func(f *fixture){
		"a free id":        func(f *fixture) { f.entries[1].SetState(0) },
		"an id with cells": func(f *fixture) { f.entries[1].Size = 1 },
		"the wrong row":    func(f *fixture) { f.entries[1].MoveTo(1) },
		"the wrong age":    func(f *fixture) { f.oldRows, f.oldBytes = 1, 1 },
		"the total":        func(f *fixture) { f.rows.At(2).Bytes++ },
		"the old total":    func(f *fixture) { f.oldBytes++ },
	} {
		f := newFixture()
		damage(f)
		if f.Verify(f.entries) == nil {
			t.Errorf("%s is not found", name)
		}
	}
}
