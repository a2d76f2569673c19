package gc_test

import (
	"fmt"
	"log"

	"github.com/ptrlang/ptrgc/gc"
)

func Example() {
	registers := make([]gc.Value, 1)
	h, err := gc.New(6, gc.Config{Roots: func(visit func([]gc.Value)) { visit(registers) }})
	if err != nil {
		log.Fatal(err)
	}
	for i := 1; err == nil; i++ {
		var node gc.Value
		if node, err = h.AllocOf(gc.Int(i), registers[0]); err == nil {
			registers[0] = node
		}
	}
	fmt.Println(err)
	fmt.Println(h.Load(registers[0], 0))
	// Output:
	// out of memory: 2 cells wanted, 6 reachable, 6 allowed
	// 3 <nil>
}

func ExampleHeap_AllocHost() {
	h, err := gc.New(0, gc.Config{})
	if err != nil {
		log.Fatal(err)
	}
	handle, err := h.AllocHost("a file", 100, func() { fmt.Println("closed") })
	if err != nil {
		log.Fatal(err)
	}
	pin, weak := h.Pin(handle), h.Weak(handle)
	for range 2 {
		if err := h.Collect(); err != nil {
			log.Fatal(err)
		}
		_, alive := h.Strong(weak)
		fmt.Println("alive:", alive)
		pin.Release()
	}
	// Output:
	// alive: true
	// closed
	// alive: false
}
