package fuzz

import (
	"slices"

	"pgregory.net/rapid"

	"github.com/ptrlang/ptrgc/gc"
)

// This file has the state machine's ways of holding roots.

func (x *extras) pin(t *rapid.T) {
	if i := rapid.IntRange(0, 2).Draw(t, "pin"); i < len(x.pins) {
		x.handles[i].Release()
		x.pins, x.handles = slices.Delete(x.pins, i, i+1), slices.Delete(x.handles, i, i+1)
		return
	}
	c := x.graph[x.root(t)]
	x.pins, x.handles = append(x.pins, c), append(x.handles, x.h.Pin(c.value))
}

// slots are the methods of a gc.Stack.
type slots interface {
	Push(v gc.Value)
	Pop() gc.Value
	At(i int) gc.Value
	Set(i int, v gc.Value)
	Len() int
	Truncate(n int)
	Release()
}

// A frame has the same methods, for a slice that Config.Roots reports.
type frame []gc.Value

func (f *frame) Push(v gc.Value)       { *f = append(*f, v) }
func (f *frame) At(i int) gc.Value     { return (*f)[i] }
func (f *frame) Set(i int, v gc.Value) { (*f)[i] = v }
func (f *frame) Len() int              { return len(*f) }
func (f *frame) Truncate(n int)        { *f = (*f)[:n] }
func (f *frame) Release()              { *f = nil }

func (f *frame) Pop() gc.Value {
	top := f.At(f.Len() - 1)
	f.Truncate(f.Len() - 1)
	return top
}

// A rootList is a stack or a frame, and what it should hold.
type rootList struct {
	slots
	cells []cell

	window []gc.Value // the top slots of a stack, while they may be written in place
}

func (x *extras) changeList(t *rapid.T) {
	const mostLists = 4
	i := rapid.IntRange(0, mostLists-1).Draw(t, "list")
	if i >= len(x.lists) {
		list := &rootList{slots: new(frame)}
		if rapid.IntRange(0, 2).Draw(t, "kind") < 2 {
			list.slots = x.h.NewStack()
		}
		i = len(x.lists)
		x.lists = append(x.lists, list)
	}

	list := x.lists[i]
	changes := []string{"push", "set", "pop", "push", "set", "take", "truncate", "release", "window", "window"}
	for _, change := range rapid.SliceOfN(rapid.SampledFrom(changes), 1, 4).Draw(t, "changes") {
		if change == "release" {
			list.Release()
			x.lists = slices.Delete(x.lists, i, i+1)
			return
		}
		x.changeSlots(t, list, change)
	}
}

func (x *extras) changeSlots(t *rapid.T, list *rootList, change string) {
	root, n := x.root(t), len(list.cells)
	c := x.graph[root]
	stack, isStack := list.slots.(*gc.Stack)
	if change == "push" || change == "pop" || change == "truncate" || n == 0 {
		list.window = nil
	}
	switch {
	case change == "window" && isStack:
		list.window = stack.Window(rapid.IntRange(0, n).Draw(t, "from"))
	case change == "push" || n == 0:
		list.Push(c.value)
		list.cells = append(list.cells, c)
		x.set(root, cell{}) // so that the list may be all that holds it
	case change == "set":
		i := drawIndex(t, list.cells)
		list.Set(i, c.value)
		list.cells[i] = c
		x.set(root, cell{})
	case change == "take":
		x.set(root, list.cells[drawIndex(t, list.cells)])
	case change == "pop":
		if got, want := list.Pop(), list.cells[n-1].value; got != want {
			t.Fatalf("Pop = %v, want %v", got, want)
		}
		list.cells = list.cells[:n-1]
	case change == "truncate":
		n = rapid.IntRange(0, n).Draw(t, "n")
		list.Truncate(n)
		list.cells = list.cells[:n]
	}
}

// writeWindow stores or allocates in a slot of a window, which may be many collections old.
func (x *extras) writeWindow(t *rapid.T) {
	hasNoWindow := func(list *rootList) bool { return len(list.window) == 0 }
	lists := slices.DeleteFunc(slices.Clone(x.lists), hasNoWindow)
	if len(lists) == 0 {
		return
	}
	list, root := lists[drawIndex(t, lists)], x.root(t)
	i := drawIndex(t, list.window)
	slot, model := &list.window[i], &list.cells[len(list.cells)-len(list.window)+i]
	if rapid.Bool().Draw(t, "store") {
		*slot, *model = x.roots[root], x.graph[root]
		x.set(root, cell{})
		return
	}

	n, init, old := rapid.IntRange(0, 7).Draw(t, "n"), x.graph[root], *model
	err := x.h.AllocInto(slot, n, init.value)
	*model = cell{}
	x.judge(t, err, n, x.live(-1, init))
	*model = old
	if err == nil {
		*model = cell{*slot, &object{cells: slices.Repeat([]cell{init}, n)}}
	}
}

func (x *extras) checkLists(t *rapid.T) {
	for _, list := range x.lists {
		if list.Len() != len(list.cells) {
			t.Fatalf("a list has %d slots, want %d", list.Len(), len(list.cells))
		}
		for i, want := range list.cells {
			if got := list.At(i); got != want.value {
				t.Fatalf("slot %d of a list is %v, want %v", i, got, want.value)
			}
		}
	}
}

// A report is one call of visit, with some of the mutator's roots.
type report struct {
	from, to int
	isCopy   bool // in a slice that is made for the call, and overwritten after it
}

// rearrange changes how the roots are cut into slices, and the order of those and the frames.
func (x *extras) rearrange(t *rapid.T) {
	var reports []report
	for covered := 0; covered < len(x.roots); {
		r := report{
			from:   rapid.IntRange(max(covered-1, 0), covered).Draw(t, "from"), // they may overlap
			to:     rapid.IntRange(covered+1, len(x.roots)).Draw(t, "to"),
			isCopy: rapid.Bool().Draw(t, "copy"),
		}
		reports = append(reports, r)
		covered = r.to
	}
	x.reports = rapid.Permutation(reports).Draw(t, "order")
	slices.Reverse(x.lists)
}

// report is Config.Roots.
func (x *extras) report(visit func([]gc.Value)) {
	for _, list := range x.lists {
		if f, ok := list.slots.(*frame); ok {
			visit(*f)
		}
	}
	x.misbehave(true)
	for _, r := range x.reports {
		roots := x.roots[r.from:r.to]
		if !r.isCopy {
			visit(roots)
			continue
		}
		roots = slices.Clone(roots)
		visit(roots)
		clear(roots)
	}
}
