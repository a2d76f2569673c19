package gc

import "github.com/ptrlang/ptrgc/gc/internal/roots"

// A Stack is a list of roots, such as a VM's stack, its constants or a coroutine's frames.
// It notes its own changes, so however deep it is, only a full collection reads all of it.
// Its slots take no cells: [Heap.Charge] can count them. Push, Pop, At, Set, Len and Window are
// inlined.
//
// An index that is out of range, or Pop on an empty stack, changes nothing and gives the integer 0,
// or a nil window. [Heap.Verify] then fails with [ErrBounds], and under [Config.Stress] so does the
// next allocation.
type Stack struct{ slots roots.Stack[Value] }

// NewStack returns an empty stack, whose values are roots until it is released.
func (h *Heap) NewStack() *Stack {
	s := new(Stack)
	h.roots.Attach(&s.slots)
	return s
}

// Push adds v at the top.
func (s *Stack) Push(v Value) { s.slots.Push(v) }

// Pop removes the value at the top, and returns it.
func (s *Stack) Pop() Value { return s.slots.Pop() }

// At returns the value in slot i, counted from 0 at the bottom.
func (s *Stack) At(i int) Value { return s.slots.At(i) }

// Set puts v in slot i, counted from 0 at the bottom.
func (s *Stack) Set(i int, v Value) { s.slots.Set(i, v) }

// Len returns the number of values.
func (s *Stack) Len() int { return s.slots.Len() }

// Window returns the slots from index from to the top, to read and write in place, so that a VM's
// top frame can be a plain slice. The slice is valid across allocations, until the next Push, Pop,
// Truncate or Window. A slot of it may be the root of [Heap.AllocInto].
//
// Every collection reads all the slots of a window that is still valid. So keep windows small, and
// give an idle stack an empty window.
func (s *Stack) Window(from int) []Value { return s.slots.Window(from) }

// Truncate removes all but the lowest n values.
func (s *Stack) Truncate(n int) { s.slots.Truncate(n) }

// Release empties the stack, and makes the heap forget it. What is pushed after that is no
// root. Releasing it again does nothing.
func (s *Stack) Release() { s.slots.Release() }
