package vm

import (
	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/walk"
)

// A keptSet has more roots than the registers, for a short while: the addresses that a
// Func holds, or the parts of an object that is being built. It is a gc.Stack, so that
// the heap does not read them all again at each allocation. The zero keptSet is empty.
type keptSet struct {
	stack *gc.Stack // or nil
	ids   walk.IDSet
}

// fewKept is the most roots whose room is worth keeping for the next time.
const fewKept = 1 << 10

// add keeps what the handle v refers to, once however often it is added.
func (k *keptSet) add(h *gc.Heap, v gc.Value) {
	if !k.ids.Add(v.ID()) {
		return
	}
	if k.stack == nil {
		k.stack = h.NewStack()
	}
	k.stack.Push(v)
}

func (k *keptSet) len() int {
	if k.stack == nil {
		return 0
	}
	return k.stack.Len()
}

// all yields the roots.
func (k *keptSet) all(yield func(gc.Value) bool) {
	for i := range k.len() {
		if !yield(k.stack.At(i)) {
			return
		}
	}
}

// clear empties the set, in a time in proportion to what it holds.
func (k *keptSet) clear() {
	if k.len() > fewKept {
		k.release()
	}
	for k.len() > 0 {
		k.ids.Remove(k.stack.Pop().ID())
	}
}

// release empties the set, and gives back its memory.
func (k *keptSet) release() {
	if k.stack != nil {
		k.stack.Release()
	}
	*k = keptSet{}
}
