// Listmachine runs the output of the List-C and Micro-C compilers, or the same
// written with mnemonics, on a Cheney or a mark-sweep heap.
//
// Usage:
//
//	listmachine [-trace] [-gc cheney|marksweep] [-heap WORDS] [-stack WORDS] [-stats] [-disasm] FILE [ARG]...
//
// See docs/listmachine.md.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"

	"github.com/ptrlang/ptrgc/examples/listmachine"
	"github.com/ptrlang/ptrgc/internal/files"
)

const (
	exitDone   = 0
	exitFailed = 1 // the program was refused, failed or was stopped
	exitUsage  = 2 // bad usage, or a file that cannot be read
)

func main() {
	opts, err := parseArgs(os.Args[1:])
	if err == nil {
		err = run(opts)
	}
	if err == nil || errors.Is(err, flag.ErrHelp) {
		os.Exit(exitDone)
	}
	if e, ok := errors.AsType[*listmachine.Error](err); ok {
		fmt.Fprintf(os.Stderr, "%s:%v\n", files.Name(opts.file), e)
		os.Exit(exitFailed)
	}
	fmt.Fprintln(os.Stderr, "listmachine:", err)
	os.Exit(exitUsage)
}

func run(opts *options) error {
	p, err := load(opts.file)
	if err != nil {
		return err
	}
	if opts.disasm {
		_, err := fmt.Print(p.Format())
		return err
	}
	out := new(stdout)
	opts.config.Output = out
	if opts.trace {
		opts.config.Trace = os.Stderr
	}
	m, err := listmachine.NewMachine(p, opts.heapWords, opts.config)
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	context.AfterFunc(ctx, stop) // a second Ctrl-C kills
	err = m.Run(ctx)
	out.endLine()
	if opts.stats {
		printStats(m.Stats(), opts.config.Collector)
	}
	return err
}

func load(file string) (*listmachine.Program, error) {
	src, err := files.Read(file, listmachine.MaxSourceBytes)
	if err != nil {
		return nil, err
	}
	return listmachine.Compile(src)
}

func printStats(s listmachine.Stats, collector listmachine.Collector) {
	row := func(name string, value int64) { fmt.Fprintf(os.Stderr, "%-20s%d\n", name+":", value) }
	row("steps", s.Steps)
	row("conses allocated", s.ObjectsAllocated)
	row("collections", s.Collections)
	if collector == listmachine.Cheney {
		row("conses copied", s.CellsCopied/2)
	} else {
		row("conses marked", s.CellsMarked/2)
		row("blocks swept", s.BlocksSwept)
		row("blocks", int64(s.Blocks))
		row("free blocks", int64(s.FreeBlocks))
		row("orphans", int64(s.Orphans))
		row("free words", int64(s.FreeWords))
		row("largest free block", int64(s.LargestFreeBlock))
	}
	fmt.Fprintf(os.Stderr, "pause total:        %v\npause longest:      %v\n", s.PauseTotal, s.PauseMax)
}
