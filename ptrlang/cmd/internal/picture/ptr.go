package picture

import (
	"strings"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/inspect"
)

// This file has what is particular to a ptr machine.

// Ptr is the notation of ptr.
var Ptr = Notation{Unit: "cell", Sigil: "&"}

// HeapOf returns a picture of a machine's heap, between two steps.
func HeapOf(m inspect.Inspector) *Heap {
	s := Source{
		Notation: Ptr,
		Limit:    min(m.MemSize(), gc.MaxCells),
		Top:      m.Top(),
		Roots:    m.Variables(),
		Objects:  m.Objects(),
		View:     m.View,
	}
	if m.LedgerIsOpen() {
		s.Account = func(id int) *Account { return accountIn(m, id) }
	}
	return NewHeap(s)
}

// ValueText formats a value, or the size of a number that has more than maxBits.
func ValueText(m inspect.Inspector, v gc.Value, maxBits int) string {
	if v.IsHost() {
		return strings.Replace(text.Number(&m.Big(v).Int, maxBits), "about", "≈", 1)
	}
	return v.String()
}

// CauseIn returns why a running machine is about to collect or settle, with that many
// cells in use.
func CauseIn(m inspect.Inspector, used int) Cause {
	s := m.Running()
	return Cause{
		Line:      m.Line(),
		Statement: text.Shorten(s.Source),
		Target:    text.Shorten(s.Target),
		Fill:      text.Shorten(s.Fill),
		NeedsRoom: s.Fill != "" && s.Cells > int64(m.MemSize()-used),
	}
}

// SceneOf returns the scene for a replay of a machine's heap.
func SceneOf(m inspect.Inspector, cause Cause) Scene {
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
