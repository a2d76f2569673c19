// Listmachine runs List-C and Micro-C programs on a Cheney or a mark-sweep heap.
// It takes source, a compiler's .out file, or machine code written with mnemonics.
//
// Usage:
//
//	listmachine [flags] FILE [ARG]...
//
// See docs/listmachine.md.
package main

import (
	"bufio"
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"strconv"

	"github.com/ptrlang/ptrgc/examples/listmachine"
	"github.com/ptrlang/ptrgc/examples/listmachine/listc"
	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/files"
	"github.com/ptrlang/ptrgc/internal/text"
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
	if e, ok := errors.AsType[*listc.Error](err); ok {
		fmt.Fprintf(os.Stderr, "%s:%v\n%s", files.Name(opts.file), e, text.Excerpt(e.Source, e.Col))
		os.Exit(exitFailed)
	}
	if _, ok := errors.AsType[*listmachine.Error](err); ok {
		fmt.Fprintf(os.Stderr, "%s:%v\n", files.Name(opts.file), err)
		os.Exit(exitFailed)
	}
	fmt.Fprintln(os.Stderr, "listmachine:", err)
	os.Exit(exitUsage)
}

func run(opts *options) error {
	p, err := load(opts)
	switch {
	case err != nil:
		return err
	case opts.disasm:
		_, err = fmt.Print(p.Format())
	case opts.asm && p.compiled != nil:
		out := new(stdout)
		err = writeWords(out, p.words(), "") // byte for byte the book's file, so with no newline
		out.endLine()
	case opts.asm:
		err = writeWords(os.Stdout, p.words(), "\n")
	default:
		warnOfMissingArgs(p, opts)
		err = execute(p, opts)
		err = withHint(err, runHint(err, p, opts))
	}
	return err
}

// writeWords writes code as integers with a space between each two, and then end.
func writeWords(w io.Writer, words []int64, end string) error {
	out := bufio.NewWriter(w)
	var text []byte
	for _, word := range words {
		text = strconv.AppendInt(text, word, 10)
		_, _ = out.Write(text) // Flush reports any error
		text = append(text[:0], ' ')
	}
	_, _ = out.WriteString(end)
	return out.Flush()
}

func execute(p program, opts *options) (err error) {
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
	if m, err = listmachine.NewMachine(p.Program, opts.heapWords.Int(), opts.config); err != nil {
		return err
	}
	ctx, stop := opts.Context()
	defer stop()
	err = m.RunSteps(ctx, opts.Budget())
	stop() // so that Ctrl-C ends a long dump
	err = withSource(err, m, p, files.Name(opts.file))
	out.endLine()
	if opts.dump {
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
