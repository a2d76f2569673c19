// Listmachine runs the output of the List-C and Micro-C compilers, or the same
// written with mnemonics, on a Cheney or a mark-sweep heap.
//
// Usage:
//
//	listmachine [flags] FILE [ARG]...
//
// See docs/listmachine.md.
package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"os"
	"strings"

	"github.com/ptrlang/ptrgc/examples/listmachine"
	"github.com/ptrlang/ptrgc/gc"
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
	if _, ok := errors.AsType[*listmachine.Error](err); ok {
		fmt.Fprintf(os.Stderr, "%s:%v\n", files.Name(opts.file), err)
		os.Exit(exitFailed)
	}
	fmt.Fprintln(os.Stderr, "listmachine:", err)
	os.Exit(exitUsage)
}

func run(opts *options) error {
	src, err := files.Read(opts.file, listmachine.MaxSourceBytes)
	if err != nil {
		return err
	}
	p, err := listmachine.Compile(src)
	switch {
	case err != nil:
		return withHint(err, sourceHint(opts.file, src))
	case opts.disasm:
		_, err = fmt.Print(p.Format())
	case opts.asm:
		_, err = fmt.Println(strings.Trim(fmt.Sprint(p.Words()), "[]"))
	default:
		warnOfMissingArgs(p, opts)
		err = execute(p, opts)
		err = withHint(err, runHint(err, p, opts))
	}
	return err
}

func execute(p *listmachine.Program, opts *options) (err error) {
	var m *listmachine.Machine
	out := new(stdout)
	opts.config.Output = out
	if opts.trace {
		opts.config.Trace = os.Stderr
	}
	if opts.gcLog {
		opts.config.OnCollect = func(c gc.Collection) {
			out.endLine()
			logCollection(c, m.Stats(), opts.config.Collector)
		}
	}
	if m, err = listmachine.NewMachine(p, opts.heapWords.Int(), opts.config); err != nil {
		return err
	}
	ctx, stop := opts.Context()
	defer stop()
	err = m.RunSteps(ctx, opts.Budget())
	stop() // so that Ctrl-C ends a long dump
	if out.endLine(); opts.dump {
		err = cmp.Or(err, m.DumpHeap(os.Stderr))
	}
	if opts.stats {
		printStats(m.Stats(), opts.config.Collector)
	}
	return err
}

func logCollection(c gc.Collection, s listmachine.Stats, collector listmachine.Collector) {
	fmt.Fprintf(os.Stderr, "gc %d: %d of %d conses survive", c.Seq, c.After/2, c.Before/2)
	if l := s.Swept; collector == listmachine.MarkSweep {
		fmt.Fprintf(os.Stderr, "; blocks %d (%d words), free %d (%d words, largest %d), orphans %d",
			l.Blocks, l.Words, l.FreeBlocks, l.FreeWords, l.LargestFree, l.Orphans)
	}
	fmt.Fprintln(os.Stderr)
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
