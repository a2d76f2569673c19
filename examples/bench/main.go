// Bench times ptrlang against other interpreters on six workloads, checks every
// result, and prints a table of ratios. Run it from this directory:
//
//	go run . [-runs N] [-engines REGEXP]
//
// Lua 5.4 and LuaJIT take part if lua5.4 and luajit are on PATH.
package main

import (
	"flag"
	"fmt"
	"io"
	"log"
	"math"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"
)

type workload struct {
	name, result string
	native       func() int64
}

var workloads = []workload{
	{"collatz", "35669725", collatz},
	{"sieve", "1569960", sieve},
	{"sort", "179248256", insertionSort},
	{"lists", "5005000000", lists},
	{"trees", "13107100", trees},
	{"tight", "12625002750000", tight},
}

func main() {
	log.SetFlags(0)
	runs := flag.Int("runs", 3, "take the best of `N` runs")
	pattern := flag.String("engines", "", "compare with just the engines that match `REGEXP`")
	flag.Parse()
	wanted, err := regexp.Compile(*pattern)
	if err != nil || *runs < 1 {
		log.Fatal("want -runs of 1 or more, and a valid -engines")
	}
	engines := slices.Insert(slices.DeleteFunc(peers(), func(e engine) bool { return !wanted.MatchString(e.name) }), 0, subject(roomyCells))

	var times [][]time.Duration // by workload, then engine
	for _, w := range workloads {
		best, err := race(w, engines, *runs)
		if err != nil {
			log.Fatal(err)
		}
		times = append(times, best)
	}
	printTable(os.Stdout, engines, times)

	best, err := race(workloads[len(workloads)-1], []engine{subject(roomyCells), subject(tightCells)}, 3**runs)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("\ntight takes %d ms in %d cells and %d ms in %d: %.2fx\n",
		best[0].Milliseconds(), roomyCells, best[1].Milliseconds(), tightCells, ratio(best[1], best[0]))
}

// race returns each engine's best time. They take turns, so that a slow spell of
// the machine falls on all alike.
func race(w workload, engines []engine, runs int) ([]time.Duration, error) {
	log.Println(w.name)
	best := slices.Repeat([]time.Duration{math.MaxInt64}, len(engines))
	for range runs {
		for i, e := range engines {
			runtime.GC()
			start := time.Now()
			result, err := e.run(w)
			best[i] = min(best[i], time.Since(start))
			if err != nil {
				return nil, fmt.Errorf("%s on %s: %w", w.name, e.name, err)
			}
			if result != w.result {
				return nil, fmt.Errorf("%s on %s: got %s, want %s", w.name, e.name, result, w.result)
			}
		}
	}
	return best, nil
}

func ratio(a, b time.Duration) float64 { return float64(a) / float64(b) }

// printTable prints Markdown: ptrlang's times, and the others' as multiples of them.
func printTable(out io.Writer, engines []engine, times [][]time.Duration) {
	fmt.Fprint(out, "| |")
	for _, w := range workloads {
		fmt.Fprintf(out, " %s |", w.name)
	}
	fmt.Fprintf(out, " geometric mean |\n|---|%s\n", strings.Repeat("--:|", len(workloads)+1))
	for i, e := range engines {
		fmt.Fprintf(out, "| %s |", e.name)
		product := 1.0
		for _, t := range times {
			if product *= ratio(t[i], t[0]); i == 0 {
				fmt.Fprintf(out, " %d ms |", t[0].Milliseconds())
			} else {
				fmt.Fprintf(out, " %.2fx |", ratio(t[i], t[0]))
			}
		}
		fmt.Fprintf(out, " %.2fx |\n", math.Pow(product, 1/float64(len(times))))
	}
}
