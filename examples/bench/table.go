package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
)

// A table prints costs as Markdown, with a row for each workload and a column for
// each engine that ran any.
type table struct {
	engines   []engine
	workloads []workload
	costs     [][]cost // by workload, then engine
}

// printTimes prints the first engine's times, and the others' as multiples of them.
func (t table) printTimes(out io.Writer) {
	ratio := func(costs []cost, i int) float64 { return float64(costs[i].time) / float64(costs[0].time) }
	t.print(out, "time", func(costs []cost, i int) string {
		if i == 0 {
			return fmt.Sprint(costs[0].time.Milliseconds(), " ms")
		}
		return fmt.Sprintf("%.2fx", ratio(costs, i))
	})
	t.printRow(out, "geometric mean", func(i int) string {
		var logs, n float64
		for _, costs := range t.costs {
			if costs[i].time > 0 {
				logs, n = logs+math.Log(ratio(costs, i)), n+1
			}
		}
		return fmt.Sprintf("%.2fx", math.Exp(logs/n))
	})
}

func (t table) printMemory(out io.Writer) {
	t.print(out, "peak MiB", func(costs []cost, i int) string { return fmt.Sprintf("%.0f", float64(costs[i].kib)/1024) })
}

func (t table) print(out io.Writer, title string, cell func(costs []cost, engine int) string) {
	t.printRow(out, title, func(i int) string { return t.engines[i].name })
	t.printRow(out, "---", func(int) string { return "--:" })
	for row, costs := range t.costs {
		t.printRow(out, t.workloads[row].Name, func(i int) string {
			if costs[i].time == 0 {
				return ""
			}
			return cell(costs, i)
		})
	}
}

func (t table) printRow(out io.Writer, title string, cell func(engine int) string) {
	cells := []string{title}
	for i := range t.engines {
		if slices.ContainsFunc(t.costs, func(costs []cost) bool { return costs[i].time > 0 }) {
			cells = append(cells, cell(i))
		}
	}
	fmt.Fprintf(out, "| %s |\n", strings.Join(cells, " | "))
}
