package fuzz_test

import (
	"fmt"

	"github.com/ptrlang/ptrgc/fuzz"
	"github.com/ptrlang/ptrgc/ptrlang"
)

// A test would draw many programs, inside rapid.Check. This takes one, by its seed.
func ExampleProgram_Check() {
	p := fuzz.HeapPrograms().Example(1)
	fmt.Println("DoPtr passes:", p.Check(ptrlang.DoPtr) == nil)

	keepsOneCell := func(src string, memSize int) (ptrlang.Vars, error) {
		return ptrlang.DoPtr(src, memSize-1)
	}
	fmt.Println("with a cell in reserve, it passes:", p.Check(keepsOneCell) == nil)
	// Output:
	// DoPtr passes: true
	// with a cell in reserve, it passes: false
}
