package gc_test

import (
	"errors"
	"fmt"
	"log"
	"maps"

	"github.com/ptrlang/ptrgc/gc"
)

// must and try stand for the error handling that the examples leave out.
func must[T any](v T, err error) T {
	try(err)
	return v
}

func try(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// Only reachable data counts against the limit, and all of the limit can be used.
func ExampleNew() {
	h := must(gc.New(10, gc.Config{}))
	defer h.Close()
	h.Pin(must(h.Alloc(7, gc.Nil())))

	for range 1000 {
		must(h.Alloc(3, gc.Nil())) // garbage, since nothing holds it
	}
	_, err := h.Alloc(4, gc.Nil())
	fmt.Println(err)
	// Output:
	// out of memory: 4 cells wanted, 7 reachable, 10 allowed
}

// A VM charges for each call's slots, so endless recursion runs out of memory under the
// same limit as the script's data.
func ExampleHeap_Charge() {
	const slots, overhead = 3, 2 // of a call: its variables, and what Go keeps of it
	h := must(gc.New(100, gc.Config{}))
	defer h.Close()
	stack := h.NewStack()
	h.Pin(must(h.Alloc(60, gc.Nil())))

	var recurse func(depth int) error
	recurse = func(depth int) error {
		err := h.Charge(slots + overhead)
		if err != nil {
			return fmt.Errorf("call %d: %w", depth, err)
		}
		defer h.Refund(slots + overhead)
		defer stack.Truncate(stack.Len())
		for range slots {
			stack.Push(gc.Nil())
		}
		return recurse(depth + 1)
	}
	fmt.Println(recurse(1))

	_, err := h.Alloc(40, gc.Nil())
	fmt.Println("after the calls return:", err)
	// Output:
	// call 9: out of memory: 5 cells wanted, 60 reachable, 40 charged, 100 allowed
	// after the calls return: <nil>
}

// A script's handler for out-of-memory needs memory itself, so the VM lends it some.
func ExampleHeap_SetLimit() {
	const limit, loan = 100, 20
	h := must(gc.New(limit, gc.Config{}))
	defer h.Close()
	stack := h.NewStack()
	stack.Push(must(h.Alloc(limit, gc.Nil())))

	try(h.SetLimit(h.Limit() + loan))
	stack.Push(must(h.AllocBytes(40))) // the handler's message
	fmt.Println("too soon:", errors.Is(h.SetLimit(limit), gc.ErrOutOfMemory))

	stack.Truncate(0) // the handler has unwound the script
	fmt.Println("take back:", h.SetLimit(limit))
	// Output:
	// too soon: true
	// take back: <nil>
}

// A clone has the same objects under the same handles, and then goes its own way.
func ExampleHeap_Clone() {
	library := must(gc.New(100, gc.Config{}))
	defer library.Close()
	counter := must(library.AllocOf(gc.Int(0)))
	library.Pin(counter)

	for range 2 {
		h := must(library.Clone(gc.Config{}))
		h.Pin(counter) // a clone starts with no roots
		before := must(h.Load(counter, 0))
		try(h.Store(counter, 0, gc.Int(before.Int()+1)))
		fmt.Println(before, "becomes", must(h.Load(counter, 0)))
		h.Close()
	}
	// Output:
	// 0 becomes 1
	// 0 becomes 1
}

// A census says how many cells each type of object takes.
func ExampleHeap_Reachable_census() {
	const tagPair, tagVector = 0, 1
	h := must(gc.New(100, gc.Config{}))
	defer h.Close()
	pair := must(h.AllocTagged(tagPair, gc.Int(1), gc.Nil()))
	h.Pin(must(h.AllocTagged(tagVector, pair, pair, pair)))
	must(h.AllocTagged(tagPair, gc.Int(2), gc.Nil())) // garbage

	var cells [256]int // by tag
	for object := range h.Reachable() {
		cells[h.Tag(object)] += len(h.View(object)) + (len(h.Bytes(object))+7)/8
	}
	fmt.Println("pairs:", cells[tagPair], "vectors:", cells[tagVector])
	// Output:
	// pairs: 2 vectors: 3
}

// The path from an object back to a root says why it is still alive.
func ExampleHeap_Reachable_path() {
	h := must(gc.New(100, gc.Config{}))
	defer h.Close()
	leak := must(h.Alloc(50, gc.Nil()))
	entry := must(h.AllocOf(leak))
	cache := must(h.AllocOf(gc.Int(1), entry))
	h.Pin(cache)
	names := map[gc.Value]string{leak: "leak", entry: "entry", cache: "cache"}

	foundIn := maps.Collect(h.Reachable())
	for object := leak; object.IsAddress(); object = foundIn[object] {
		fmt.Println(names[object])
	}
	// Output:
	// leak
	// entry
	// cache
}
