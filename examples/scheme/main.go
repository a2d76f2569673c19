// Scheme runs a small Scheme on package gc, and is the template for a VM of your own.
// All of a script's code, data and recursion count against one exact limit.
//
//	scheme [-mem CELLS] [-steps N] [-stress] FILE
//
// Read value.go, heap.go and eval.go first. docs/vm.md goes through them.
package main

import (
	"bufio"
	"cmp"
	"flag"
	"fmt"
	"math"
	"os"
)

func main() {
	cells := flag.Int("mem", 1_000_000, "let the script have `CELLS` reachable cells")
	steps := flag.Int64("steps", math.MaxInt64, "stop after `N` steps")
	stress := flag.Bool("stress", false, "collect at every allocation, to find a missing root")
	if flag.Parse(); flag.NArg() != 1 || *cells < 0 || *steps < 0 {
		fmt.Fprintln(os.Stderr, "usage: scheme [-mem CELLS] [-steps N] [-stress] FILE")
		os.Exit(2)
	}
	src, err := os.ReadFile(flag.Arg(0))
	if err != nil {
		fmt.Fprintln(os.Stderr, "scheme:", err)
		os.Exit(2)
	}
	out := bufio.NewWriter(os.Stdout)
	if err := cmp.Or(run(string(src), options{*cells, *steps, *stress, out}), out.Flush()); err != nil {
		fmt.Fprintf(os.Stderr, "%s: %v\n", flag.Arg(0), err)
		os.Exit(1)
	}
}
