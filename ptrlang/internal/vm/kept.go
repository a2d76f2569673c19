package vm

import (
	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/walk"
)

// A keptSet holds temporary roots: the addresses that a Func knows, or the parts of an object that
// is being built. It keeps them in a gc.Stack, so that the heap does not read them all again at
// each allocation. The zero keptSet is empty.
type keptSet struct {
	stack *gc.Stack // or nil
	ids   walk.IDSet
}

// fewKept is the size of the largest set whose memory clear keeps for reuse.
const fewKept = 1 << 10

// add makes the handle v a root, unless the set has a handle with its id already.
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
