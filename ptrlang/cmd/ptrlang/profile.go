package main

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/inspect"
)

// profileRows is the most lines that each table of -profile has.
const profileRows = 10

// A profile counts the steps that each line takes, and the cells that it allocates.
type profile struct {
	inspector inspect.Inspector
	cells     map[int]int64 // by line
}

func startProfile(m *ptrlang.Machine) *profile {
	p := &profile{inspect.Machine(m), make(map[int]int64)}
	p.inspector.StartProfile(func(line, _, cells int) {
		if cells > 0 {
			p.cells[line] += int64(cells)
		}
	})
	return p
}

func (p *profile) print(w io.Writer) {
	p.printTable(w, "steps", p.inspector.StepsByLine())
	p.printTable(w, "cells", p.cells)
}

// printTable prints the lines with the highest counts, and each one's share of the total.
func (p *profile) printTable(w io.Writer, unit string, counts map[int]int64) {
	if len(counts) == 0 {
		fmt.Fprintf(w, "no %s\n", unit)
		return
	}
	var total int64
	for _, n := range counts {
		total += n
	}
	lines := slices.SortedFunc(maps.Keys(counts), func(a, b int) int {
		return cmp.Or(cmp.Compare(counts[b], counts[a]), a-b)
	})

	fmt.Fprintf(w, "%12s  %6s  %4s\n", unit, "share", "line")
	for _, line := range lines[:min(len(lines), profileRows)] {
		share := 100 * float64(counts[line]) / float64(total)
		statement := p.inspector.Statement(line)
		fmt.Fprintf(w, "%12d  %5.1f%%  %4d  %.80s\n", counts[line], share, line, statement)
	}
}
