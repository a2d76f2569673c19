package picture

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/inspect"
)

func want[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s:\ngot  %v\nwant %v", what, got, want)
	}
}

// run returns a machine that has run src to its end, or to a failure.
func run(t *testing.T, src string, memSize int, config ptrlang.Config, started func(*ptrlang.Machine)) *ptrlang.Machine {
	t.Helper()
	p, err := ptrlang.Compile(src)
	if err != nil {
		t.Fatal(err)
	}
	m, err := ptrlang.NewMachine(p, memSize, config)
	if err != nil {
		t.Fatal(err)
	}
	started(m)
	_ = m.Run(t.Context()) // some tests are of a failure
	return m
}

func heapAfter(t *testing.T, src string, memSize int) *Heap {
	t.Helper()
	m := run(t, src, memSize, ptrlang.Config{NoGenerations: true}, func(*ptrlang.Machine) {})
	return HeapOf(inspect.Machine(m))
}

// spell writes objects as "id@pos[cells]", with "✗" after garbage.
func spell(objects []Object) string {
	var words []string
	for _, o := range objects {
		var cells []string
		for _, offset := range slices.Sorted(maps.Keys(o.Cells)) {
			cells = append(cells, o.Cells[offset].Text)
		}
		word := fmt.Sprintf("%d@%d%v", o.ID, o.Pos, cells)
		if !o.Live {
			word += "✗"
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}

// inGraph returns the ids of the live objects in the graph, or of the garbage.
func inGraph(h *Heap, live bool) (ids []int) {
	for _, o := range h.Objects {
		if o.InGraph && o.Live == live {
			ids = append(ids, o.ID)
		}
	}
	return ids
}

func span(ids []int) string {
	return fmt.Sprintf("%d, from %d to %d", len(ids), slices.Min(ids), slices.Max(ids))
}

// list makes a list of n nodes of two cells, and then that many dead objects of one.
func list(n, dead int) string {
	return fmt.Sprintf(`one = 1
two = 2
n = %d
while n
 list = alloc two list
 n = sub n one
n = %d
while n
 junk = alloc one n
 n = sub n one
junk = 0
`, n, dead)
}

func TestCells(t *testing.T) {
	hash := Notation{Unit: "word", Sigil: "#"}
	long := strings.Repeat("n", 40)
	want(t, "an integer", Ptr.Cell("x", gc.Int(-7)), Cell{Name: "x", Text: "-7"})
	want(t, "nil", hash.Cell("", gc.Nil()), Cell{Text: "nil"})
	want(t, "an address", hash.Cell("", gc.Address(7, 0)), Cell{Text: "#7", Target: 7})
	want(t, "an inner address", Ptr.Cell("", gc.Address(7, 10)), Cell{Text: "&7+10", Target: 7})
	want(t, "a long name", Ptr.Cell(long+"n", gc.Int(0)).Name, long+"...")
}

func TestSmallHeapIsWhole(t *testing.T) {
	h := heapAfter(t, `one = 1
two = 2
big = 99999999999999999999
leaf = alloc one big
ring = alloc two leaf
t = set ring ring
pair = alloc two leaf
empty = alloc zero zero
inside = add pair one
t = 0
ring = 0
leaf = 0
pair = 0`, 8)
	want(t, "objects", spell(h.Objects), "2@0[big] 5@0[] 3@1[&3 &2]✗ 4@3[&2 &2]")
	want(t, "roots", fmt.Sprint(h.Roots), "[{empty &5 5} {inside &4+1 4}]")
	want(t, "live", h.Live, Amount{Objects: 3, Size: 3})
	want(t, "garbage", h.Garbage, Amount{Objects: 1, Size: 2})
	want(t, "limit and top", [2]int{h.Limit, h.Top}, [2]int{8, 5})
	want(t, "map", fmt.Sprint(h.Map), "{1 [1 0 0 1 1 0 0 0] [0 1 1 0 0 0 0 0]}")
	want(t, "in the graph", fmt.Sprint(inGraph(h, true), inGraph(h, false)), "[2 5 4] [3]")
}

func TestLargeHeapIsCutButCountedWhole(t *testing.T) {
	h := heapAfter(t, list(500, 100), 1201)
	want(t, "live", h.Live, Amount{Objects: 500, Size: 1000})
	want(t, "garbage", h.Garbage, Amount{Objects: 100, Size: 100})
	want(t, "the nearest the roots", span(inGraph(h, true)), "64, from 437 to 500")
	want(t, "the latest garbage", span(inGraph(h, false)), "16, from 585 to 600")
	want(t, "objects", len(h.Objects), 64+100)

	m := h.Map
	want(t, "columns and their width", [2]int{len(m.Live), m.Width}, [2]int{201, 6})
	want(t, "where the garbage starts", fmt.Sprint(m.Live[165:168], m.Garbage[165:168]), "[6 4 0] [0 2 6]")
	want(t, "where it ends", fmt.Sprint(m.Garbage[182:185]), "[6 2 0]")

	h = heapAfter(t, list(10, 400), 500)
	want(t, "garbage beside few live", span(inGraph(h, false)), "54, from 357 to 410")
	want(t, "objects, with the top of the space", len(h.Objects), 10+topCells)
}

func TestLongObjectAndManyRootsAreCut(t *testing.T) {
	src := "n = 1000\np = alloc n n\n"
	for i := range 100 {
		src += fmt.Sprintf("q%d = add p zero\n", i)
	}
	h := heapAfter(t, src, 1000)
	want(t, "length", h.Objects[0].Len, 1000)
	want(t, "cells", len(h.Objects[0].Cells), maxCells)
	want(t, "roots", len(h.Roots), maxRoots)
}

func TestHeadersAndGaps(t *testing.T) {
	object := func(pos int) gc.Object {
		return gc.Object{Addr: gc.Address(pos, 0), Pos: pos, Len: 2, Tag: 9}
	}
	source := Source{
		Notation: Ptr, Limit: 400, Top: 400, Header: 1,
		Roots:   maps.All(map[string]gc.Value{"r": gc.Address(397, 0)}),
		Objects: slices.Values([]gc.Object{object(397), object(3), object(300)}),
		View:    func(gc.Value) []gc.Value { return []gc.Value{gc.Int(1), gc.Int(2)} },
	}
	h := NewHeap(source)
	want(t, "objects", spell(h.Objects), "3@2[1 2]✗ 300@299[1 2]✗ 397@396[1 2]")
	want(t, "tag", h.Objects[0].Tag, 9)
	want(t, "garbage, with headers", h.Garbage, Amount{Objects: 2, Size: 6})
	want(t, "gaps near the top", fmt.Sprint(h.Gaps), "[{5 294} {302 94} {399 1}]")

	source.Whole = true
	want(t, "all gaps", fmt.Sprint(NewHeap(source).Gaps), "[{0 2} {5 294} {302 94} {399 1}]")
}

func TestValueText(t *testing.T) {
	m := inspect.Machine(run(t, "x = 18446744073709551616\ny = -5", 0, ptrlang.Config{}, func(*ptrlang.Machine) {}))
	x, _ := m.Get("x")
	y, _ := m.Get("y")
	want(t, "a number that fits", ValueText(m, x, 65), "18446744073709551616")
	want(t, "one that does not", ValueText(m, x, 64), "≈ 2^65")
	want(t, "a small one", ValueText(m, y, 1), "-5")
}
