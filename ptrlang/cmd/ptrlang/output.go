package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"

	"github.com/ptrlang/ptrgc/internal/files"
	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/inspect"
)

// print writes the variables to standard output, and the rest to standard error.
func (o *outcome) print(ctx context.Context) exitCode {
	code, flags := exitDone, o.flags
	results, resultsName := os.Stdout, "standard output"
	if o.stdoutIsTaken {
		results, resultsName = os.Stderr, "standard error"
	}
	p := newPrinter(ctx, results)
	switch {
	case flags.outcome:
		o.printOutcome(p)
	case flags.json && flags.heap:
		p.print(`{"vars":`)
		printVarsJSON(p, o.vars())
		p.print(`,"heap":[`)
		printHeap(p, o.machine, jsonHeap)
		p.print("]}\n")
	case flags.json:
		printVarsJSON(p, o.vars())
		p.print("\n")
	default:
		if printVars(p, o.vars()); flags.heap {
			printHeap(p, o.machine, textHeap)
		}
	}
	if err := p.flush(); errors.Is(err, errCutShort) {
		complain(err)
		code = exitFailed
	} else if err != nil {
		code = complain(files.Error(resultsName, err))
	}
	if flags.stats && o.machine != nil {
		printStats(os.Stderr, o.machine.Stats())
		if flags.fuel > 0 {
			fmt.Fprintf(os.Stderr, statsRow, "fuel:", o.machine.Fuel())
		}
	}
	if o.profile != nil {
		o.profile.print(os.Stderr)
	}
	if o.err != nil {
		o.src.printError(o.err)
		o.printWarnings()
		code = max(code, exitFailed)
	}
	return code
}

// maxRunWarnings keeps the error itself on the screen.
const maxRunWarnings = 5

// printWarnings prints check's warnings, which may say why a run went wrong.
func (o *outcome) printWarnings() {
	if o.machine == nil {
		return
	}
	isInput := func(name string) bool {
		v, _ := o.machine.Get(name) // if it is not 0, an earlier run was given it
		return v != ptrlang.Int(0) || slices.ContainsFunc(o.flags.inputs, func(in input) bool { return in.name == name })
	}
	warnings := inspect.Machine(o.machine).Warnings(isInput)
	for _, w := range warnings[:min(len(warnings), maxRunWarnings)] {
		o.src.printWarning(w)
	}
	if more := len(warnings) - maxRunWarnings; more > 0 {
		fmt.Fprintf(os.Stderr, "ptrlang: \"ptrlang check\" shows %s more\n", text.Count(more, "warning"))
	}
}

func (o *outcome) vars() ptrlang.Vars {
	if o.machine == nil {
		return ptrlang.Vars{ptrlang.ErrorVar: ptrlang.Int(o.err.Line)}
	}
	return o.machine.Vars()
}

func printVars(p *printer, vars ptrlang.Vars) {
	for _, name := range slices.Sorted(maps.Keys(vars)) {
		p.print(name, " = ", p.text(vars[name]), "\n")
	}
}

func printVarsJSON(p *printer, vars ptrlang.Vars) {
	p.print("{")
	separator := ""
	for _, name := range slices.Sorted(maps.Keys(vars)) {
		p.print(separator, `"`, name, `":`, p.json(vars[name])) // no name needs escaping
		separator = ","
	}
	p.print("}")
}

const statsRow = "%-18s%v\n"

func printStats(w io.Writer, s ptrlang.Stats) {
	row := func(name string, value any) { fmt.Fprintf(w, statsRow, name+":", value) }
	row("steps", s.Steps)
	row("cells allocated", s.CellsAllocated)
	row("live cells", s.LiveCells)
	row("collections", s.Collections)
	row("full collections", s.FullCollections)
	row("cells copied", s.CellsCopied)
	row("pause total", s.PauseTotal)
	row("pause longest", s.PauseMax)
	row("written off", s.CellsWrittenOff)
	row("collector work", s.Work)
}
