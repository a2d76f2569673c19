package ptrlang_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/ptrlang/ptrgc/ptrlang"
)

func ExampleDoPtr() {
	vars, err := ptrlang.DoPtr(`
		two = 2
		p = alloc two two
		q = set p p
		v = get q zero
	`, 2)
	fmt.Println(vars, err)
	fmt.Println(vars["v"] == ptrlang.Int(2))
	// Output:
	// map[p:&1+0 q:&1+1 two:2 v:2 zero:0] <nil>
	// true
}

func ExampleDoPtr_outOfMemory() {
	vars, err := ptrlang.DoPtr(`
		two = 2
		while two
		 list = alloc two list
	`, 101)
	fmt.Println(errors.Is(err, ptrlang.ErrOutOfMemory), vars[ptrlang.ErrorVar])
	fmt.Println(err)
	// Output:
	// true 4
	// 4:11: out of memory: 2 cells requested, 100 reachable, 101 allowed; list holds 100
}

func ExampleMachine_RunSteps() {
	p, err := ptrlang.Compile("one = 1\nwhile one\n n = add n one")
	if err != nil {
		log.Fatal(err)
	}
	m, err := ptrlang.NewMachine(p, 0, ptrlang.Config{})
	if err != nil {
		log.Fatal(err)
	}
	for range 2 {
		err := m.RunSteps(context.Background(), 1000)
		fmt.Println(m.Vars()["n"], err)
	}
	// Output:
	// 499 3:2: step limit reached: stopped after 1000 steps
	// 999 3:2: step limit reached: stopped after 2000 steps
}

func ExampleMachine_SetCells() {
	p, err := ptrlang.Compile("v = get data zero\nv = mul v v\nt = set data v")
	if err != nil {
		log.Fatal(err)
	}
	m, err := ptrlang.NewMachine(p, 2, ptrlang.Config{
		OnStep: func(s ptrlang.Step) { fmt.Println(s.Line, s.Op, s.Name, s.Value) },
	})
	if err != nil {
		log.Fatal(err)
	}
	if err := m.SetCells("data", []ptrlang.Value{ptrlang.Int(12), ptrlang.Int(5)}); err != nil {
		log.Fatal(err)
	}
	if err := m.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Cells(m.Vars()["data"]))
	// Output:
	// 1 get v 12
	// 2 mul v 144
	// 3 set t &1+1
	// [144 5] <nil>
}
