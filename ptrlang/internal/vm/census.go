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
	"github.com/ptrlang/ptrgc/ptrlang/internal/fault"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
	"github.com/ptrlang/ptrgc/ptrlang/internal/walk"
)

// A Shortage explains running out of memory.
type Shortage struct {
	Requested          *big.Int // which must not be changed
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
		return m.heapFault(err)
	}
	return m.shortage(m.numeric(count, new(big.Int)), replaced, nil).fault()
}

// shortage describes a request for cells, beside what census counts.
func (m *Machine) shortage(requested *big.Int, replaced int32, more iter.Seq[gc.Value]) *Shortage {
	s := &Shortage{Requested: requested, Allowed: m.config.MemSize}
	s.Reachable, s.Holders = m.census(replaced, more)
	return s
}

// fault returns the Fault for a request that does not fit.
func (s *Shortage) fault() *Fault {
	amounts := fmt.Sprintf("%s cells requested, %d reachable", describeNumber(s.Requested), s.Reachable)
	switch {
	case s.Requested.Sign() == 0:
		amounts = text.Count(s.Reachable, "cell") + " reachable"
	case s.Requested.Cmp(big.NewInt(1)) == 0:
		amounts = strings.Replace(amounts, "cells", "cell", 1)
	}

	if room := int64(s.Allowed - s.Reachable); s.Requested.Cmp(big.NewInt(room)) <= 0 {
		return faultf(fault.ErrLimit, syntax.Operation,
			"%s, and no heap holds more than %d cells", amounts, gc.MaxCells)
	}
	f := faultf(fault.ErrOutOfMemory, syntax.Operation,
		"%s, %d allowed%s", amounts, s.Allowed, describeHolders(s.Holders))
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

// LiveCells returns the number of cells that the variables lead to.
func (m *Machine) LiveCells() int {
	total, _ := m.census(syntax.None, nil)
	return total
}

// census counts the cells reachable from every register but one, and from any more roots.
// It does not collect, since that would change the ids that the rest of the run gets.
func (m *Machine) census(except int32, more iter.Seq[gc.Value]) (total int, holders []Holder) {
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
	if more != nil {
		for v := range more {
			total += countCells(w, v)
		}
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
