package gc_test

import (
	"errors"
	"fmt"

	"github.com/ptrlang/ptrgc/gc"
)

// A scheduler runs all coroutines on one Stack, and charges a cell for each of its slots. A
// coroutine is an object of one cell. While it is suspended, that cell holds its slots.
type scheduler struct {
	heap  *gc.Heap
	stack *gc.Stack
}

// push adds a slot. It pushes first, since a Charge may collect.
func (s scheduler) push(v gc.Value) error {
	s.stack.Push(v)
	err := s.heap.Charge(1)
	if err != nil {
		s.stack.Pop()
	}
	return err
}

// suspend moves the slots from base up into the heap. The coroutine must be reachable.
// The object costs what is refunded, so suspending needs no spare cells.
func (s scheduler) suspend(coroutine gc.Value, base int) error {
	slots := s.stack.Window(base)
	s.heap.Refund(len(slots))
	saved, err := s.heap.AllocOf(slots...)
	s.stack.Truncate(base)
	if err != nil {
		return err
	}
	return s.heap.Store(coroutine, 0, saved)
}

// resume moves a coroutine's slots back. It lets go of their object before it charges.
func (s scheduler) resume(coroutine gc.Value) error {
	saved, err := s.heap.Load(coroutine, 0)
	if err != nil {
		return err
	}
	slots := s.heap.View(saved)
	for _, v := range slots {
		s.stack.Push(v)
	}
	err = s.heap.Store(coroutine, 0, gc.Nil())
	if err != nil {
		return err
	}
	return s.heap.Charge(len(slots))
}

// start returns a suspended coroutine that holds itself and the number n: 4 cells in all.
func (s scheduler) start(n int) (gc.Value, error) {
	coroutine, err := s.heap.AllocOf(gc.Nil())
	if err != nil {
		return gc.Nil(), err
	}
	base := s.stack.Len()
	for _, v := range []gc.Value{coroutine, gc.Int(n), gc.Nil()} {
		err := s.push(v)
		if err != nil {
			s.heap.Refund(s.stack.Len() - base)
			s.stack.Truncate(base)
			return gc.Nil(), err
		}
	}
	return coroutine, s.suspend(coroutine, base)
}

// A suspended coroutine keeps its slots in an object, and so is counted and collected like any
// other data. With a Stack of its own, which is a root, one that held itself would never die.
func Example_coroutines() {
	h := must(gc.New(1000, gc.Config{Stress: true}))
	defer h.Close()
	s := scheduler{h, h.NewStack()}

	for n := range 10_000 {
		must(s.start(n)) // and abandon it
	}

	var kept []gc.Value
	for n := 0; ; n++ {
		coroutine, err := s.start(n)
		if errors.Is(err, gc.ErrOutOfMemory) {
			break
		}
		h.Pin(must(coroutine, err))
		kept = append(kept, coroutine)
	}
	fmt.Println(len(kept), "fit")

	// The heap is full, and they can still take turns.
	for _, coroutine := range kept[:3] {
		try(s.resume(coroutine))
		fmt.Println("resumed", s.stack.At(1))
		try(s.suspend(coroutine, 0))
	}
	// Output:
	// 250 fit
	// resumed 0
	// resumed 1
	// resumed 2
}
