package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ptrlang/ptrgc/gc"
)

// A holder is a root, with the cells of the objects that are nearer to it than to any other.
type holder struct {
	name  string
	cells int
}

// failOutOfMemory gives the script's limit, and not the heap's, which includes the prelude.
// It goes on to say what holds the most.
func (m *machine) failOutOfMemory() {
	const mostNamed = 3
	holders := m.holders()
	var parts []string
	for _, h := range holders[:min(len(holders), mostNamed)] {
		parts = append(parts, fmt.Sprint(shorten(h.name), " holds ", h.cells))
	}
	if len(holders) > mostNamed {
		rest := 0
		for _, h := range holders[mostNamed:] {
			rest += h.cells
		}
		parts = append(parts, fmt.Sprint("the rest hold ", rest))
	}

	detail := strings.Join(parts, ", ")
	if detail != "" {
		detail = "; counting shared cells once, " + detail
	}
	const msg = "%w: more cells are needed than the limit of %d%s"
	check(fmt.Errorf(msg, gc.ErrOutOfMemory, m.cells, detail))
}

// holders returns the script's globals and its running code, those that hold the most first.
// It leaves out any that holds nothing.
func (m *machine) holders() []*holder {
	running, prelude := &holder{name: "the running code"}, new(holder)
	all := []*holder{running}

	var holderOf []*holder // of each object, by its id
	claim := func(object gc.Value, h *holder) {
		if missing := object.ID() + 1 - len(holderOf); missing > 0 {
			holderOf = append(holderOf, make([]*holder, missing)...)
		}
		holderOf[object.ID()] = cmp.Or(holderOf[object.ID()], h)
	}
	for _, slot := range m.script.builtIns.slots {
		if v := m.globals.At(slot); v.IsAddress() {
			claim(v, prelude)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(m.script.slots)) {
		if v := m.globals.At(m.script.slots[name]); v.IsAddress() {
			h := &holder{name: name}
			all = append(all, h)
			claim(v, h)
		}
	}

	for object, parent := range m.heap.Reachable() {
		if parent == gc.Nil() {
			claim(object, running) // unless a global has claimed it
		} else {
			claim(object, holderOf[parent.ID()])
		}
		holderOf[object.ID()].cells += len(m.heap.View(object)) + (len(m.heap.Bytes(object))+7)/8
	}

	slices.SortStableFunc(all, func(a, b *holder) int { return b.cells - a.cells })
	return slices.DeleteFunc(all, func(h *holder) bool { return h.cells == 0 })
}
