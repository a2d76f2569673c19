// Package inline calls, as a VM would, each method that is promised to be inlined.
package inline

import "github.com/ptrlang/ptrgc/gc"

// Step uses them all.
func Step(h *gc.Heap, s *gc.Stack) int {
	addr, _ := h.TryAlloc(2, s.Pop())
	next, _ := h.Add(addr, 1)
	v, _ := h.TryLoad(next, 0)
	h.TryStore(addr, 0, s.At(0))
	s.Set(0, v)
	s.Push(next)
	f, _ := v.Float()
	s.Window(0)[0], _ = gc.Float(f)
	return len(h.View(addr)) + s.Len() + int(h.Tag(addr))
}
