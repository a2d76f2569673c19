package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang"
)

// print writes the variables to standard output, and the rest to standard error.
func (o *outcome) print(flags *runFlags) exitCode {
	code := exitDone
	if err := printVars(os.Stdout, o.vars(), flags.json); err != nil {
		code = complain(fileError("standard output", err))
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

func printVars(out io.Writer, vars ptrlang.Vars, asJSON bool) error {
	if asJSON {
		return json.NewEncoder(out).Encode(vars)
	}
	w := bufio.NewWriter(out)
	for _, name := range slices.Sorted(maps.Keys(vars)) {
		fmt.Fprintf(w, "%s = %v\n", name, vars[name])
	}
	return w.Flush()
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
func addTrace(config *ptrlang.Config, w io.Writer) {
	config.OnStep = both(config.OnStep, func(s ptrlang.Step) {
		fmt.Fprintf(w, "%4d  %-28s  %s = %v\n", s.Line, s.Source, s.Name, s.Value)
	})
	config.OnCollect = both(config.OnCollect, func(c gc.Collection) {
		kind := "minor"
		if c.Full {
			kind = "full"
		}
		fmt.Fprintf(w, "  gc  #%d %s: %d -> %d cells, %d copied\n", c.Seq, kind, c.Before, c.After, c.Copied)
	})
}

// both returns a hook that calls first, unless that is nil, and then second.
func both[Event ptrlang.Step | gc.Collection](first, second func(Event)) func(Event) {
	if first == nil {
		return second
	}
	return func(e Event) { first(e); second(e) }
}
