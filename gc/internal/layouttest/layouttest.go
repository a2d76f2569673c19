// Package layouttest lays out small heaps, for the tests of the collector's parts.
package layouttest

import (
	"slices"
	"testing"

	"github.com/ptrlang/ptrgc/internal/layout"
)

// Cells are the content of an object, or some roots.
type Cells = []layout.Cell

// Int returns the cell for an integer.
func Int(n int) layout.Cell { return layout.Of(int64(n) << 1) }

// Refs returns a handle for each id. That of 0 is Nil.
func Refs(ids ...uint32) Cells {
	cells := make(Cells, len(ids))
	for i, id := range ids {
		cells[i] = layout.Handle(id)
	}
	return cells
}

// Heap returns a table and a space that hold the objects, side by side and with ids from 1.
// They are all in the given state.
func Heap(state uint32, objects ...Cells) (table []layout.Entry, space Cells) {
	table = make([]layout.Entry, 1)
	for _, cells := range objects {
		e := layout.Entry{Word: state | uint32(len(space)), Size: uint32(len(cells))}
		table = append(table, e)
		space = append(space, cells...)
	}
	return table, space
}

// Want reports an error unless got has just the given elements, in order.
func Want[T comparable](t *testing.T, what string, got []T, want ...T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}
