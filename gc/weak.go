package gc

import (
	"github.com/ptrlang/ptrgc/gc/internal/weak"
)

// A Weak refers to a value without keeping it alive. Unlike a plain handle it
// can never be mistaken for a later object, or for one in another heap. Two
// Weaks are == if they were made from the same handle to the same object.
// The zero Weak refers to the integer 0.
type Weak struct {
	value Value
	life  weak.Lifetime
}

// Weak returns a weak reference to v.
func (h *Heap) Weak(v Value) Weak {
	if !v.isHandle() || h.checkHandle(v) != nil {
		h.noteIfStale(v)
		return Weak{value: v}
	}
	h.store.Watch(v.id())
	return Weak{v, h.weak.Name(v.id())}
}

// Strong returns the value that w refers to. It reports false if the heap has
// found that value unreachable, or if w is from another heap.
func (h *Heap) Strong(w Weak) (Value, bool) {
	if !w.value.isHandle() || w.life != (weak.Lifetime{}) && h.weak.Find(w.value.id()) == w.life {
		return w.value, true
	}
	return Value{}, false
}
