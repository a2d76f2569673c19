package gc_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"

	"github.com/ptrlang/ptrgc/gc"
)

// What is on a Stack survives. Under Stress, a forgotten root is found at once.
func ExampleStack() {
	h := must(gc.New(100, gc.Config{Stress: true}))
	defer h.Close()
	stack := h.NewStack()

	kept := must(h.AllocOf(gc.Int(1)))
	stack.Push(kept)
	forgotten := must(h.AllocOf(gc.Int(2)))
	must(h.AllocOf(gc.Int(3))) // any allocation may collect

	fmt.Println(h.Load(kept, 0))
	_, err := h.Load(forgotten, 0)
	fmt.Println("stale:", errors.Is(err, gc.ErrStale))
	// Output:
	// 1 <nil>
	// stale: true
}

// A window lets the running call use its slots as a plain slice, and they stay roots.
func ExampleStack_Window() {
	const tagPair = 1
	h := must(gc.New(100, gc.Config{Stress: true}))
	defer h.Close()
	stack := h.NewStack()

	base := stack.Len()
	stack.Push(gc.Int(7))
	stack.Push(gc.Nil())
	frame := stack.Window(base)
	frame[1] = must(h.AllocTagged(tagPair, frame[0], gc.Nil()))
	frame[0] = must(h.AllocTagged(tagPair, gc.Int(8), gc.Nil()))

	fmt.Println(h.View(frame[0]), h.View(frame[1]))
	// Output:
	// [8 nil] [7 nil]
}

// Interned objects are equal if their bytes and tags are, so names compare with ==.
func ExampleHeap_Intern() {
	const tagSymbol, tagKeyword = 1, 2
	h := must(gc.New(100, gc.Config{}))
	defer h.Close()

	apple := must(h.Intern([]byte("apple"), tagSymbol))
	h.Pin(apple)
	fmt.Println(apple == must(h.Intern([]byte("apple"), tagSymbol)))
	fmt.Println(apple == must(h.Intern([]byte("apple"), tagKeyword)))
	fmt.Println(string(h.Bytes(apple)), h.Tag(apple) == tagSymbol)
	// Output:
	// true
	// false
	// apple true
}

// Most floats need no object. A VM keeps the others in 8 bytes.
func ExampleFloat() {
	const tagFloat = 1
	h := must(gc.New(100, gc.Config{}))
	defer h.Close()

	box := func(f float64) gc.Value {
		v, ok := gc.Float(f)
		if ok {
			return v
		}
		return must(h.Intern(binary.LittleEndian.AppendUint64(nil, math.Float64bits(f)), tagFloat))
	}
	unbox := func(v gc.Value) float64 {
		f, ok := v.Float()
		if ok {
			return f
		}
		return math.Float64frombits(binary.LittleEndian.Uint64(h.Bytes(v)))
	}
	for _, f := range []float64{0, 3.14, math.Inf(1), 1e100} {
		v := box(f)
		fmt.Println(unbox(v), "is an object:", v.IsAddress())
	}
	// Output:
	// 0 is an object: false
	// 3.14 is an object: false
	// +Inf is an object: false
	// 1e+100 is an object: true
}

// An entry of a weak table dies with its key, even though its value refers to the key.
func ExampleHeap_AllocEphemeron() {
	h := must(gc.New(100, gc.Config{}))
	defer h.Close()
	key := h.Pin(must(h.AllocOf(gc.Int(1))))
	value := must(h.AllocOf(key.Value()))
	entry := must(h.AllocEphemeron(key.Value(), value))
	h.Pin(entry)

	try(h.Collect())
	fmt.Println("kept:", must(h.Load(entry, 1)) == value)

	key.Release()
	try(h.Collect())
	fmt.Println(h.View(entry))
	// Output:
	// kept: true
	// [nil nil]
}

// An object that is found unreachable is queued whole, so the VM can close what it stands for.
func ExampleHeap_Finalize() {
	h := must(gc.New(100, gc.Config{}))
	defer h.Close()
	stack := h.NewStack()
	for _, descriptor := range []int{3, 4} {
		file := must(h.AllocOf(gc.Int(descriptor)))
		try(h.Finalize(file))
		stack.Push(file)
	}

	stack.Pop()
	try(h.Collect())
	for file, ok := h.NextFinalized(); ok; file, ok = h.NextFinalized() {
		fmt.Println("close", must(h.Load(file, 0)))
	}
	// Output:
	// close 4
}
