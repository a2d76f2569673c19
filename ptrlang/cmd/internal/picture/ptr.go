package picture

import (
	"strings"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/lend"
	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
	"github.com/ptrlang/ptrgc/ptrlang/internal/vm"
)

// This file has what is particular to a ptr machine.

// Ptr is the notation of ptr.
var Ptr = Notation{Unit: "cell", Sigil: "&"}

// HeapOf returns a picture of a machine's heap, between two steps.
func HeapOf(m *vm.Machine) *Heap {
	s := Source{
		Notation: Ptr,
		Limit:    min(m.MemSize(), gc.MaxCells),
		Top:      lend.From(m.Heap).Top(),
		Roots:    m.Variables(),
		Objects:  m.Heap.Objects(),
		View:     m.Heap.View,
	}
	if lend.From(m.Heap).LedgerIsOpen() {
		s.Account = func(id int) *Account { return accountIn(m.Heap, id) }
	}
	return NewHeap(s)
}

// RecordSettlingOf is [RecordSettling] for a running machine.
func RecordSettlingOf(m *vm.Machine) *SettlingRecorder {
	var roots []gc.Value
	for r := range m.Names() {
		roots = append(roots, m.Register(int32(r)))
	}
	s := m.Next()
	if s.Op == syntax.Alloc {
		roots = append(roots, roots[s.B])
	}
	roots[s.Dst] = gc.Value{}
	cause := CauseIn(m, lend.From(m.Heap).UsedCells())
	return RecordSettling(m.Heap, SceneOf(m, cause), roots)
}

// ValueText formats a value, or the size of a number that has more than maxBits.
func ValueText(m *vm.Machine, v gc.Value, maxBits int) string {
	if v.IsHost() {
		return strings.Replace(text.Number(&m.Big(v).Int, maxBits), "about", "≈", 1)
	}
	return v.String()
}

// CauseIn returns why a running machine is about to collect or settle, with that many
// cells in use.
func CauseIn(m *vm.Machine, used int) Cause {
	s, names := m.Next(), m.Names()
	cause := Cause{
		Line:      int(s.Line),
		Statement: text.Shorten(m.Program.File.Source(s)),
		Target:    text.Shorten(names[s.Dst]),
	}
	if s.Op == syntax.Alloc {
		cause.Fill = text.Shorten(names[s.B])
		cause.NeedsRoom = m.Register(s.A).Int() > int64(m.MemSize()-used)
	}
	return cause
}

// SceneOf returns the scene for a replay of a machine's heap.
func SceneOf(m *vm.Machine, cause Cause) Scene {
	names := m.Names()
	nameRoot := func(index int) (string, Role) {
		switch {
		case index < len(names):
			return names[index], Variable
		case index == len(names) && cause.Fill != "":
			return cause.Fill, Argument
		}
		return cause.Target, Replaced
	}
	return Scene{Ptr, min(m.MemSize(), gc.MaxCells), cause, nameRoot}
}
