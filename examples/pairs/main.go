// Pairs is a tiny stack VM on package gc alone. Its values are integers, nil and
// pairs, and its stack is the heap's only root.
package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/ptrlang/ptrgc/gc"
)

type vm struct {
	heap  *gc.Heap
	stack []gc.Value
}

var operands = map[string]int{"drop": 1, "dup": 1, "head": 1, "tail": 1, "pair": 2}

func (m *vm) step(word string) (err error) {
	base := len(m.stack) - operands[word]
	if base < 0 {
		return fmt.Errorf("%s: the stack is too short", word)
	}
	var result gc.Value
	switch args := m.stack[base:]; word {
	case "drop":
		m.stack = m.stack[:base]
		return nil
	case "dup":
		result, base = args[0], base+1
	case "nil":
		result = gc.Nil()
	case "pair":
		result, err = m.heap.AllocOf(args[1], args[0]) // this may collect
	case "head":
		result, err = m.heap.Load(args[0], 0)
	case "tail":
		result, err = m.heap.Load(args[0], 1)
	default:
		var n int64
		n, err = strconv.ParseInt(word, 10, 63)
		result = gc.Int(n)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", word, err)
	}
	m.stack = append(m.stack[:base], result)
	return nil
}

// run returns the stack that a program leaves, given room for so many pairs.
func run(program string, pairs int) ([]gc.Value, error) {
	m := new(vm)
	var err error
	m.heap, err = gc.New(2*pairs, gc.Config{
		Roots:  func(visit func([]gc.Value)) { visit(m.stack) },
		Stress: true, // for development: a missing root fails at once
	})
	for word := range strings.FieldsSeq(program) {
		if err == nil {
			err = m.step(word)
		}
	}
	return m.stack, err
}

func main() {
	// Each round puts a pair on the list and takes it off again, as garbage.
	program := "nil 1 pair 2 pair" + strings.Repeat(" 3 pair tail", 100) + " tail head"
	fmt.Println(run(program, 3))
	fmt.Println(run(program, 2))
}
