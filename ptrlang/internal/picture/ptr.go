package picture

import (
	"strings"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
	"github.com/ptrlang/ptrgc/ptrlang/internal/vm"
)

// This file has what is particular to a ptr machine.

// GraphOf returns the graph from a machine's variables.
func GraphOf(m *vm.Machine) *Graph { return NewGraph(m.Variables(), m.Heap.View) }

// ValueText formats a value, or the size of a number that has more than maxBits.
func ValueText(m *vm.Machine, v gc.Value, maxBits int) string {
	if v.IsHost() {
		return strings.Replace(text.Number(&m.Big(v).Int, maxBits), "about", "≈", 1)
	}
	return v.String()
}

// CauseIn returns the cause of a collection that a running machine is about to make.
func CauseIn(m *vm.Machine, c gc.Collection) Cause {
	s, names := m.Next(), m.Names()
	cause := Cause{Line: int(s.Line), Statement: text.Shorten(m.Program.File.Source(s)), Target: text.Shorten(names[s.Dst])}
	if s.Op == syntax.Alloc {
		cause.Fill = text.Shorten(names[s.B])
		cause.NeedsRoom = m.Register(s.A).Int() > int64(m.MemSize()-c.Before)
	}
	return cause
}

// RootsOf returns the function that names a machine's roots in a recording.
func RootsOf(m *vm.Machine, cause Cause) func(index int) (string, Role) {
	return func(index int) (string, Role) {
		switch names := m.Names(); {
		case index < len(names):
			return names[index], Variable
		case index == len(names) && cause.Fill != "":
			return cause.Fill, Argument
		}
		return cause.Target, Replaced
	}
}
