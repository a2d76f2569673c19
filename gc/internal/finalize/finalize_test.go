package finalize

import (
	"slices"
	"testing"

	lt "github.com/ptrlang/ptrgc/gc/internal/layouttest"
	"github.com/ptrlang/ptrgc/internal/layout"
)

type table struct{ Table[layout.Cell] }

func watch(ids ...uint32) *table {
	t := new(table)
	for _, id := range ids {
		t.Add(id)
	}
	return t
}

func (t *table) find(dead ...uint32) lt.Cells {
	return t.FindUnreached(func(v layout.Cell) bool { return slices.Contains(dead, layout.ID(v)) })
}

func (t *table) drain() (ids []uint32) {
	for {
		addr, ok := t.Next()
		if !ok {
			return ids
		}
		ids = append(ids, layout.ID(addr))
	}
}

func TestQueueIsInTheOrderOfTheRequests(t *testing.T) {
	f := watch(5, 3, 9, 1, 7)
	lt.Want(t, "unreached", f.find(1, 3), lt.Refs(3, 1)...)
	f.Enqueue()
	f.find(7, 5)
	f.Enqueue()
	lt.Want(t, "watched", f.watched.addrs, lt.Refs(9)...)
	lt.Want(t, "the queue", f.drain(), 5, 3, 1, 7)
}

func TestRequestCountsOnlyOnceTheLastIsAnswered(t *testing.T) {
	f := watch(1, 2, 1)
	f.find(1)
	f.Enqueue()
	f.Add(1)
	lt.Want(t, "watched while it is queued", f.watched.addrs, lt.Refs(2)...)
	lt.Want(t, "the queue", f.drain(), 1)
	f.Add(1)
	lt.Want(t, "watched afterwards", f.watched.addrs, lt.Refs(2, 1)...)
}

func TestFindingNeedNotLeadToQueueing(t *testing.T) {
	f := watch(1, 2)
	f.find(1, 2)
	if !f.HasUnreached() {
		t.Error("nothing is unreached")
	}
	f.find(2)
	f.Enqueue()
	f.Enqueue()
	lt.Want(t, "the queue", f.drain(), 2)
}

func TestAges(t *testing.T) {
	f := watch(1, 2)
	f.MarkOld()
	f.Add(3)
	lt.Want(t, "young", f.Young(), lt.Refs(3)...)
	f.find(1)
	f.Enqueue()
	lt.Want(t, "young after a full collection", f.Young(), lt.Refs(2, 3)...)
}
