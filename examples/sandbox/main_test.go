package main

import (
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/ptrlang"
)

func Example() {
	main()
	// Output:
	// limit exceeded: 100
	// out of memory: 100
	// right answer: 700
	// step limit reached: 100
}

func TestCostlyStepsRunOutOfFuel(t *testing.T) {
	p, err := compile("n = 1000\nwhile n\n p = alloc n n")
	if err != nil {
		t.Fatal(err)
	}
	m, err := ptrlang.NewMachine(p, memSize, limits)
	if err != nil {
		t.Fatal(err)
	}
	j := &job{machine: m}
	schedule(t.Context(), []*job{j})
	if j.verdict() != "out of fuel" || m.Fuel() > maxFuel+2*memSize {
		t.Errorf("got %q after %d units of fuel", j.verdict(), m.Fuel())
	}
}

func TestLongSourceIsRefused(t *testing.T) {
	_, err := compile(strings.Repeat("x = 1\n", sourceBytes))
	if err == nil {
		t.Error("got no error")
	}
}
