package ptrlang_test

import (
	"bytes"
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

func ExampleShortage() {
	_, err := ptrlang.DoPtr(`
		n = 30
		small = alloc n zero
		n = 60
		large = alloc n zero
		more = alloc n zero
	`, 100)
	if e, ok := errors.AsType[*ptrlang.Error](err); ok && e.Shortage != nil {
		s := e.Shortage
		fmt.Println("line", e.Line, "wants", s.Requested, "cells, with", s.Allowed-s.Reachable, "free")
		for _, h := range s.Holders {
			fmt.Println(h.Name, "holds", h.Cells)
		}
	}
	// Output:
	// line 6 wants 60 cells, with 10 free
	// large holds 60
	// small holds 30
}

// An untrusted program needs two limits: memSize for its memory, and fuel for its time.
// Steps would not do, since each round of this loop takes longer than the last.
func ExampleMachine_RunFuel() {
	p, err := ptrlang.Compile(`
		x = 3
		while x
		 x = mul x x
	`)
	if err != nil {
		log.Fatal(err)
	}
	m, err := ptrlang.NewMachine(p, 1000, ptrlang.Config{})
	if err != nil {
		log.Fatal(err)
	}
	err = m.RunFuel(context.Background(), 10_000)
	fmt.Println("out of fuel:", errors.Is(err, ptrlang.ErrOutOfFuel))
	fmt.Println("under 100 steps:", m.Steps() < 100)
	// Output:
	// out of fuel: true
	// under 100 steps: true
}

func ExampleFunc() {
	pair := func(_ context.Context, c *ptrlang.Call) (ptrlang.Value, error) {
		c.UseFuel(20)
		return c.NewObject(c.A, c.B), nil
	}
	p, err := ptrlang.CompileWith(`
		a = 3
		b = 4
		p = pair a b
	`, ptrlang.Options{Funcs: []string{"pair"}})
	if err != nil {
		log.Fatal(err)
	}
	m, err := ptrlang.NewMachine(p, 2, ptrlang.Config{Funcs: map[string]ptrlang.Func{"pair": pair}})
	if err != nil {
		log.Fatal(err)
	}
	err = m.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Cells(m.Vars()["p"]))
	// Output: [3 4] <nil>
}

func ExampleRestore() {
	p, err := ptrlang.Compile(`
		one = 1
		n = 100
		while n
		 sum = add sum n
		 n = sub n one
	`)
	if err != nil {
		log.Fatal(err)
	}
	m, err := ptrlang.NewMachine(p, 0, ptrlang.Config{})
	if err != nil {
		log.Fatal(err)
	}
	err = m.RunSteps(context.Background(), 30)
	fmt.Println(m.Vars()["sum"], err)

	var snapshot bytes.Buffer
	err = m.Save(&snapshot)
	if err != nil {
		log.Fatal(err)
	}
	restored, err := ptrlang.Restore(&snapshot, 0, ptrlang.Config{})
	if err != nil {
		log.Fatal(err)
	}
	err = restored.Run(context.Background())
	fmt.Println(restored.Vars()["sum"], err)
	// Output:
	// 864 5:4: step limit reached: stopped after 30 steps
	// 5050 <nil>
}

// A server can load its data once, and give each request a clone. No request sees what
// another has changed.
func ExampleMachine_Clone() {
	p, err := ptrlang.Compile(`
		left = get stock zero
		left = sub left order
		t = set stock left
	`)
	if err != nil {
		log.Fatal(err)
	}
	base, err := ptrlang.NewMachine(p, 10, ptrlang.Config{})
	if err != nil {
		log.Fatal(err)
	}
	err = base.SetCells("stock", []ptrlang.Value{ptrlang.Int(100)})
	if err != nil {
		log.Fatal(err)
	}
	for _, order := range []int{1, 30} {
		m, err := base.Clone(ptrlang.Config{})
		if err != nil {
			log.Fatal(err)
		}
		err = m.Set("order", ptrlang.Int(order))
		if err != nil {
			log.Fatal(err)
		}
		err = m.Run(context.Background())
		fmt.Println(m.Vars()["left"], err)
	}
	// Output:
	// 99 <nil>
	// 70 <nil>
}

// This program allocates 90 cells in all, but at most 50 are reachable at once.
func ExampleMachine_Peak() {
	p, err := ptrlang.Compile(`
		n = 40
		a = alloc n zero
		a = alloc n zero
		n = 10
		b = alloc n zero
	`)
	if err != nil {
		log.Fatal(err)
	}
	m, err := ptrlang.NewMachine(p, 1000, ptrlang.Config{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(m.Peak(context.Background()))
	// Output: 50 <nil>
}
