package vm

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math/big"
	"slices"
	"strings"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/internal/walk"
	"github.com/ptrlang/ptrgc/ptrlang/internal/fault"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// A Shortage explains running out of memory.
type Shortage struct {
	Requested          gc.Value
	Reachable, Allowed int
	Holders            []Holder // largest first
}

// A Holder is a variable, and the cells that it leads to and no earlier one does.
type Holder struct {
	Name  string
	Cells int
}

// allocFault explains why the heap refused count cells. The register replaced,
// unless it is syntax.None, does not count as a root.
func (m *Machine) allocFault(err error, count gc.Value, replaced int32) *Fault {
	if !errors.Is(err, gc.ErrOutOfMemory) {
		return heapFault(err)
	}
	s := &Shortage{Requested: count, Allowed: m.config.MemSize}
	s.Reachable, s.Holders = m.census(replaced)
	msg := fmt.Sprintf("%s cells requested, %d reachable, ", m.describe(count), s.Reachable)
	if count == gc.Int(1) {
		msg = strings.Replace(msg, "cells", "cell", 1)
	}
	if m.numeric(count, &m.x).Cmp(big.NewInt(int64(s.Allowed-s.Reachable))) <= 0 {
		return faultf(fault.ErrLimit, syntax.Operation, "%sand no heap holds more than %d cells", msg, gc.MaxCells)
	}
	f := faultf(fault.ErrOutOfMemory, syntax.Operation, "%s%d allowed%s", msg, s.Allowed, describeHolders(s.Holders))
	f.Shortage = s
	return f
}

func describeHolders(holders []Holder) string {
	const most = 3
	var parts []string
	for _, h := range holders[:min(most, len(holders))] {
		parts = append(parts, fmt.Sprintf("%s holds %d", text.Shorten(h.Name), h.Cells))
	}
	if len(parts) == 0 {
		return ""
	}
	return "; " + strings.Join(parts, ", ")
}

// LiveCells returns the number of reachable cells.
func (m *Machine) LiveCells() int {
	total, _ := m.census(syntax.None)
	return total
}

// census counts the cells reachable from every register but one. It does not
// collect, since that would change the ids that the rest of the run gets.
func (m *Machine) census(except int32) (total int, holders []Holder) {
	w := walk.New(m.Heap.View)
	for _, r := range m.definedRegisters() {
		if r == except {
			continue
		}
		if n := countCells(w, m.regs[r]); n > 0 {
			total += n
			holders = append(holders, Holder{m.names[r], n})
		}
	}
	for _, v := range m.temps {
		total += countCells(w, v)
	}
	slices.SortStableFunc(holders, func(a, b Holder) int { return cmp.Compare(b.Cells, a.Cells) })
	return total, holders
}

// countCells returns the number of cells that root leads to, and w has not seen.
func countCells(w *walk.Walk, root gc.Value) (cells int) {
	if root.IsAddress() {
		for o := range w.From(root) {
			cells += len(o.Cells)
		}
	}
	return cells
}

// ReachableIDs yields the ids of the reachable objects and big numbers, in rising order.
func (m *Machine) ReachableIDs() iter.Seq[int] {
	w := walk.New(m.Heap.View)
	w.From(m.regs...)(func(walk.Found) bool { return true })
	return w.Seen.All()
}
