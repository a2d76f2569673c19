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
		return fmt.Sprintf("%.2fx", geometricMean(t.ratios(i, 0)))
	})
}

// printSummary prints how many times as fast each of the first n engines ran as each of the
// others, over all the workloads that both ran.
func (t table) printSummary(out io.Writer, n int) {
	others := table{engines: t.engines[n:]}
	for _, costs := range t.costs {
		others.costs = append(others.costs, costs[n:])
	}
	others.printHeader(out, "times as fast as")
	for ours, e := range t.engines[:n] {
		others.printRow(out, e.name, func(i int) string {
			ratios := t.ratios(n+i, ours)
			if len(ratios) == 0 {
				return ""
			}
			return fmt.Sprintf("%.1fx (%.1f to %.1f, of %d)",
				geometricMean(ratios), slices.Min(ratios), slices.Max(ratios), len(ratios))
		})
	}
}

// ratios returns one engine's times over another's, for the workloads that both ran.
func (t table) ratios(engine, base int) (ratios []float64) {
	for _, costs := range t.costs {
		if costs[engine].time > 0 && costs[base].time > 0 {
			ratios = append(ratios, float64(costs[engine].time)/float64(costs[base].time))
		}
	}
	return ratios
}

func geometricMean(values []float64) float64 {
	var logs float64
	for _, v := range values {
		logs += math.Log(v)
	}
	return math.Exp(logs / float64(len(values)))
}

func (t table) printHeader(out io.Writer, title string) {
	t.printRow(out, title, func(i int) string { return t.engines[i].name })
	t.printRow(out, "---", func(int) string { return "--:" })
}

func (t table) printMemory(out io.Writer) {
	t.print(out, "peak MiB", func(costs []cost, i int) string { return fmt.Sprintf("%.0f", float64(costs[i].kib)/1024) })
}

func (t table) print(out io.Writer, title string, cell func(costs []cost, engine int) string) {
	t.printHeader(out, title)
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
