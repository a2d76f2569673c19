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
	Requested          *big.Int // shared, so it must not be changed
	Reachable, Allowed int
	Holders            []Holder // largest first

	// Replaced names the variable being assigned, if its old value is an address that was not
	// counted as a root. Otherwise it is "".
	Replaced string
}

// A Holder is a variable, with the number of cells that are reachable from it and from no variable
// in an earlier register.
type Holder struct {
	Name  string
	Cells int

	// Shared is how many of Cells are also reachable from later variables, so that clearing this
	// variable would not free them. Sharer is the first of those later variables.
	Shared int
	Sharer string
}

// Sharing returns a phrase such as "all shared with list", or "" if h shares no cells.
func (h Holder) Sharing() string {
	if h.Shared == 0 {
		return ""
	}
	amount := fmt.Sprint(h.Shared)
	if h.Shared == h.Cells {
		amount = "all"
	}
	return amount + " shared with " + text.Shorten(h.Sharer)
}

// allocFault explains why the heap refused count cells. The register replaced,
// unless it is syntax.None, does not count as a root.
func (m *Machine) allocFault(err error, count gc.Value, replaced int32) *Fault {
	if !errors.Is(err, gc.ErrOutOfMemory) {
		return m.heapFault(err)
	}
	return m.shortage(m.numeric(count, new(big.Int)), replaced, nil).fault()
}

// shortage returns the Shortage for a request of that many cells. It passes replaced and more to
// census, to count the reachable cells.
func (m *Machine) shortage(requested *big.Int, replaced int32, more iter.Seq[gc.Value]) *Shortage {
	s := &Shortage{Requested: requested, Allowed: m.config.MemSize}
	s.Reachable, s.Holders = m.census(replaced, more)
	if replaced != syntax.None && m.regs[replaced].IsAddress() {
		s.Replaced = m.names[replaced]
	}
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
	if s.Replaced != "" {
		f.Msg += fmt.Sprintf("; the old value of %s is left out", text.Shorten(s.Replaced))
	}
	f.Shortage = s
	return f
}

func describeHolders(holders []Holder) string {
	const most = 3
	var parts []string
	for _, h := range holders[:min(most, len(holders))] {
		part := fmt.Sprintf("%s holds %d", text.Shorten(h.Name), h.Cells)
		if h.Shared > 0 {
			part += " (" + h.Sharing() + ")"
		}
		parts = append(parts, part)
	}
	if others := holders[len(parts):]; len(others) > 0 {
		cells := 0
		for _, h := range others {
			cells += h.Cells
		}
		variables := text.Count(len(others), "other variable")
		parts = append(parts, fmt.Sprintf("and %d more in %s", cells, variables))
	}
	if len(parts) == 0 {
		return ""
	}
	return "; " + strings.Join(parts, ", ")
}

// LiveCells returns the number of cells that are reachable from the variables.
func (m *Machine) LiveCells() (cells int) {
	w := walk.New(m.Heap.View)
	for _, r := range m.definedList {
		for o := range w.From(m.regs[r]) {
			cells += len(o.Cells)
		}
	}
	return cells
}

// census counts the cells that are reachable from the registers other than except, and from the
// roots in more, which may be nil. It does not collect, since collecting would change the ids that
// later objects get.
func (m *Machine) census(except int32, more iter.Seq[gc.Value]) (total int, holders []Holder) {
	t := tally{heap: m.Heap}
	for _, r := range m.definedRegisters() {
		if r != except && m.regs[r].IsAddress() {
			t.holders = append(t.holders, Holder{Name: m.names[r]})
			t.add(m.regs[r])
		}
	}
	variables := len(t.holders)
	if more != nil {
		t.holders = append(t.holders, Holder{Name: "the host"})
		for v := range more {
			t.add(v)
		}
	}
	for _, h := range t.holders {
		total += h.Cells
	}
	holders = slices.DeleteFunc(t.holders[:variables], func(h Holder) bool { return h.Cells == 0 })
	slices.SortStableFunc(holders, func(a, b Holder) int { return cmp.Compare(b.Cells, a.Cells) })
	return total, holders
}

// A tally divides the reachable cells among holders. It scans an object when the first
// holder leads to it, and once more if a second does.
type tally struct {
	heap      *gc.Heap
	holders   []Holder
	holderOf  []int32 // by id: 1 + an index into holders, noHolder or severalHolders
	unscanned []int32 // ids
}

const noHolder, severalHolders = 0, -1

// add counts the objects reachable from root as held by the last of t.holders.
func (t *tally) add(root gc.Value) {
	if root.IsAddress() {
		t.reach(root.ID())
	}
	for len(t.unscanned) > 0 {
		last := len(t.unscanned) - 1
		cells := t.heap.View(gc.Address(int(t.unscanned[last]), 0))
		t.unscanned = t.unscanned[:last]
		for _, v := range cells {
			if v.IsAddress() {
				t.reach(v.ID())
			}
		}
	}
}

// reach records that the object id is reachable from the last of t.holders.
func (t *tally) reach(id int) {
	if id >= len(t.holderOf) {
		t.holderOf = append(t.holderOf, make([]int32, id+1)...)
	}
	first, last := t.holderOf[id], int32(len(t.holders))
	if first == last || first == severalHolders {
		return
	}
	cells := len(t.heap.View(gc.Address(id, 0)))
	switch {
	case cells == 0:
		return
	case first == noHolder:
		t.holderOf[id] = last
		t.holders[last-1].Cells += cells
	default:
		t.holderOf[id] = severalHolders
		h := &t.holders[first-1]
		h.Shared += cells
		h.Sharer = cmp.Or(h.Sharer, t.holders[last-1].Name)
	}
	t.unscanned = append(t.unscanned, int32(id))
}

// reachableIDs yields the ids of the reachable objects and big numbers, in rising order.
func (m *Machine) reachableIDs() iter.Seq[int] {
	w := walk.New(m.Heap.View)
	w.From(m.regs...)(func(walk.Found) bool { return true })
	return w.Seen.All()
}
