package picture

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/inspect"
)

// collections returns the replay of each collection in a run.
func collections(t *testing.T, src string, memSize int, config ptrlang.Config) (replays []*Cheney) {
	t.Helper()
	var m *ptrlang.Machine
	var cause Cause
	config.Record = func(c gc.Collection) bool {
		cause = CauseIn(inspect.Machine(m), c.Before)
		return true
	}
	config.OnCollect = func(c gc.Collection) {
		replays = append(replays, NewCheney(c, SceneOf(inspect.Machine(m), cause)))
	}
	run(t, src, memSize, config, func(started *ptrlang.Machine) { m = started })
	if len(replays) == 0 {
		t.Fatal("the run has no collection")
	}
	return replays
}

var textbook = ptrlang.Config{NoGenerations: true}

// spellVisits writes each as "source index in holder: value, scan..free", with "!" after a first.
func spellVisits(visits []visit) string {
	var lines []string
	for _, v := range visits {
		line := fmt.Sprintf("%s %d in %d: %s, %d..%d", v.Source, v.Index, v.Holder, v.Value.Text, v.Scan, v.Free)
		if v.First {
			line += "!"
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "; ")
}

func TestCheney(t *testing.T) {
	c := collections(t, `one = 1
two = 2
junk = alloc two two
leaf = alloc one one
pair = alloc two leaf
big = 99999999999999999999
inside = set pair big
junk = 0
leaf = 0
pair = 0
more = alloc two inside`, 5, textbook)[0]

	want(t, "cause", c.Cause, Cause{11, "more = alloc two inside", "more", "inside", true})
	want(t, "totals", fmt.Sprint(c.Seq, c.Full, c.Before, c.After, c.Copied, c.VisitCount), "1 true 5 3 3 3")
	want(t, "from-space", spell(c.Heap.Objects), "1@0[2 2]✗ 2@2[1] 3@3[big &2]")
	want(t, "limit and top", [2]int{c.Heap.Limit, c.Heap.Top}, [2]int{5, 5})
	want(t, "copies", fmt.Sprint(c.Copies), "map[2:2 3:0]")
	want(t, "roots", fmt.Sprint(c.Roots), "[{{inside &3+1 3} variable} {{inside &3+1 3} argument}]")
	want(t, "visits", spellVisits(c.Visits),
		"root 0 in 0: &3+1, 0..2!; root 1 in 0: &3+1, 0..2; scan 1 in 3: &2, 1..3!")
	want(t, "a collection", c.IsCollection(), true)
}

func TestFailedAllocationKeepsTheOldValue(t *testing.T) {
	c := collections(t, "one = 1\ntwo = 2\na = alloc one one\nb = alloc one one\nb = alloc two one", 2, textbook)[0]
	want(t, "roots", fmt.Sprint(c.Roots), "[{{a &1 1} variable} {{b &2 2} replaced}]")
	want(t, "visits", spellVisits(c.Visits), "root 0 in 0: &1, 0..1!; root 1 in 0: &2, 1..2!")
}

func TestRequestThatFitsIsNotSaidToNeedRoom(t *testing.T) {
	config := ptrlang.Config{NoGenerations: true, YoungCells: 4}
	for _, c := range collections(t, list(1500, 0), 3000, config) {
		want(t, fmt.Sprint("room needed at ", c.Before), c.Cause.NeedsRoom, false)
	}
}

func TestLongCollectionIsCut(t *testing.T) {
	c := collections(t, list(500, 2), 1001, textbook)[0]
	want(t, "visits shown", len(c.Visits), maxMoves)
	want(t, "visits made", c.VisitCount, 1+2*499)
	want(t, "the last", spellVisits(c.Visits[maxMoves-1:]), "scan 78 in 461: &460, 78..82!")
	want(t, "copies", len(c.Copies), len(c.Heap.Objects)-1)
}

func TestEachVisitHasItsHolderAndItsObject(t *testing.T) {
	const src = "one = 1\nwhile one\n list = alloc one list"
	c := collections(t, src, 500, textbook)[0]
	for _, v := range c.Visits[1:] { // after the one root
		want(t, "the holder", v.Holder, v.Value.Target+1)
	}
	want(t, "the graph", span(inGraph(c.Heap, true)), "80, from 421 to 500")
}

func TestCellsThatAreVisitedAreShown(t *testing.T) {
	c := collections(t, `one = 1
n = 100
far = 90
array = alloc n one
leaf = alloc one one
p = add array far
p = set p leaf
leaf = 0
last = alloc one one`, 101, textbook)[0]
	array := c.Heap.Objects[0]
	want(t, "cells", len(array.Cells), maxReplayCells+1)
	want(t, "the far cell", array.Cells[90].Text, "&2")
}

func TestRememberedCellHasItsHolder(t *testing.T) {
	replays := collections(t, `one = 1
three = 3
pad = alloc three one
old = alloc three one
cell = add old one
n = 200
while n
 young = alloc one n
 t = set cell young
 young = 0
 n = sub n one`, 1000, ptrlang.Config{YoungCells: 8})

	isRemembered := func(v visit) bool { return v.Source == "remembered" }
	for _, c := range replays {
		i := slices.IndexFunc(c.Visits, isRemembered)
		if i < 0 {
			continue
		}
		v := c.Visits[i]
		holder := c.Heap.Objects[slices.IndexFunc(c.Heap.Objects, func(o Object) bool { return o.ID == 2 })]
		want(t, "holder and position", [2]int{v.Holder, v.Index}, [2]int{2, holder.Pos + 1})
		want(t, "the holder is old, in a minor collection", holder.Old && !c.Full, true)
		return
	}
	t.Error("no collection has a remembered cell")
}
