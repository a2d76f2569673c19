package main

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/files"
	"github.com/ptrlang/ptrgc/ptrlang"
)

// print writes the variables to standard output, and the rest to standard error.
func (o *outcome) print(flags *runFlags) exitCode {
	code := exitDone
	p := newPrinter(o.ctx, os.Stdout)
	if flags.json {
		printVarsJSON(p, o.vars())
		p.print("\n")
	} else {
		printVars(p, o.vars())
	}
	if err := p.flush(); errors.Is(err, errCutShort) {
		complain(err)
		code = exitFailed
	} else if err != nil {
		code = complain(files.Error("standard output", err))
	}
	if flags.stats && o.machine != nil {
		printStats(os.Stderr, o.machine.Stats())
	}
	if o.err != nil {
		o.src.printError(o.err)
		code = max(code, exitFailed)
	}
	return code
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

func printStats(w io.Writer, s ptrlang.Stats) {
	fmt.Fprintf(w, `steps:            %d
cells allocated:  %d
live cells:       %d
collections:      %d
full collections: %d
cells copied:     %d
pause total:      %v
pause longest:    %v
`, s.Steps, s.CellsAllocated, s.LiveCells, s.Collections, s.FullCollections, s.CellsCopied, s.PauseTotal, s.PauseMax)
}

// addTrace makes config's hooks also print each step and collection.
func addTrace(config *ptrlang.Config, p *printer) {
	config.OnStep = both(config.OnStep, func(s ptrlang.Step) {
		p.print(fmt.Sprintf("%4d  %-28s  %s = ", s.Line, s.Source, s.Name), p.text(s.Value), "\n")
	})
	config.OnCollect = both(config.OnCollect, func(c gc.Collection) {
		kind := "minor"
		if c.Full {
			kind = "full"
		}
		p.print(fmt.Sprintf("  gc  #%d %s: %d -> %d cells, %d copied\n", c.Seq, kind, c.Before, c.After, c.Copied))
	})
}

// both returns a hook that calls first, unless that is nil, and then second.
func both[Event ptrlang.Step | gc.Collection](first, second func(Event)) func(Event) {
	if first == nil {
		return second
	}
	return func(e Event) { first(e); second(e) }
}
