// Scheme runs a small Scheme on package gc, and is the template for a VM of your own.
// All of a script's data and recursion count against one exact limit.
//
// Usage:
//
//	scheme [-mem CELLS] [-steps N] [-timeout DURATION] [-stress] FILE
//
// Each top-level form is read (read.go), compiled to instructions (compile.go) and run
// (eval.go). For how it uses the collector, read value.go, heap.go and eval.go, with
// docs/vm.md. README.md lists the language.
//
// Only this file imports the project's internal packages. To copy the VM, replace it with
// one that calls run.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/ptrlang/ptrgc/internal/cli"
	"github.com/ptrlang/ptrgc/internal/files"
	"github.com/ptrlang/ptrgc/internal/text"
)

const (
	exitDone   = 0
	exitFailed = 1 // the script failed or was stopped
	exitUsage  = 2 // bad usage, or a file that cannot be read
)

// maxSourceBytes bounds the syntax trees and the code, which are outside the heap.
const maxSourceBytes = 16 << 20

const usage = `usage: scheme [flags] FILE

Runs a Scheme script. A FILE of - is standard input.
A count may be written as 5000, 5_000, 5e3 or 5k.

`

type arguments struct {
	file   string
	cells  cli.Count
	stress bool
	cli.Limits
}

func main() {
	args, err := parseArgs(os.Args[1:])
	if errors.Is(err, flag.ErrHelp) {
		os.Exit(exitDone)
	}
	var src string
	if err == nil {
		src, err = readFile(args.file)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "scheme:", err)
		os.Exit(exitUsage)
	}
	os.Exit(runFile(src, args))
}

// parseArgs returns flag.ErrHelp if it has printed all that was asked for.
func parseArgs(words []string) (*arguments, error) {
	args := &arguments{cells: 1_000_000}
	flags := flag.NewFlagSet("scheme", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.Var(&args.cells, "mem", "let the script have `CELLS` reachable cells")
	flags.BoolVar(&args.stress, "stress", false, "collect at every allocation, to test the roots")
	version := flags.Bool("version", false, "print the version")
	args.AddFlags(flags)
	args.Steps = math.MaxInt64 // here -steps 0 allows no step

	operands, err := cli.Parse(flags, words)
	switch {
	case errors.Is(err, flag.ErrHelp):
		fmt.Print(usage)
		flags.SetOutput(os.Stdout)
		flags.PrintDefaults()
		return nil, err
	case err != nil:
		return nil, fmt.Errorf(`%w; see "scheme -h"`, err)
	case *version:
		fmt.Println(cli.Version("scheme"))
		return nil, flag.ErrHelp
	case len(operands) != 1:
		return nil, fmt.Errorf(`got %d files, want one; see "scheme -h"`, len(operands))
	}
	args.file = operands[0]
	return args, nil
}

func readFile(path string) (string, error) {
	src, err := files.Read(path, maxSourceBytes)
	if len(src) > maxSourceBytes {
		return "", fmt.Errorf("%s: larger than %d MiB", files.Name(path), maxSourceBytes>>20)
	}
	return src, err
}

// runFile runs a file's content, reports any failure, and returns the exit status.
func runFile(content string, args *arguments) int {
	src, encoding := text.Decode(content)
	out := newOutput(os.Stdout)

	ctx, stop := args.Context()
	defer stop()
	err := run(ctx, src, options{args.cells.Int(), int64(args.Steps), args.stress, out})
	flushErr := out.Flush()

	status, hasExited := errors.AsType[exitStatus](err)
	if err == nil || hasExited {
		err = flushErr
	}
	if err == nil {
		return int(status)
	}

	pos := nowhere
	if failure, ok := errors.AsType[*scriptError](err); ok {
		pos = failure.pos
	}
	message := err.Error()
	switch {
	case errors.Is(err, errNotText):
		message = encoding.Flaw(src[pos:])
	case errors.Is(err, errInterrupted) && errors.Is(ctx.Err(), context.DeadlineExceeded):
		message = fmt.Sprint("timed out after ", args.Timeout)
	}

	if out.midLine && files.SameStream(os.Stdout, os.Stderr) {
		fmt.Fprintln(os.Stderr) // so that the message starts a line
	}
	report(files.Name(args.file), src, pos, message)
	return exitFailed
}

// report prints a message, and the line that it is about.
func report(file, src string, pos position, message string) {
	if pos == nowhere {
		fmt.Fprintf(os.Stderr, "%s: %s\n", file, message)
		return
	}
	line, column, lineText := locate(src, pos)
	fmt.Fprintf(os.Stderr, "%s:%d:%d: %s\n", file, line, column, message)
	fmt.Fprint(os.Stderr, text.Excerpt(lineText, column))
}

// locate counts lines and columns from 1. A line ends with LF, CR LF or CR.
func locate(src string, pos position) (line, column int, lineText string) {
	before := src[:pos]
	loneCRs := strings.Count(before, "\r") - strings.Count(before, "\r\n")
	line = 1 + strings.Count(before, "\n") + loneCRs

	start := strings.LastIndexAny(before, "\r\n") + 1
	column = 1 + utf8.RuneCountInString(before[start:])

	lineText = src[start:]
	if end := strings.IndexAny(lineText, "\r\n"); end >= 0 {
		lineText = lineText[:end]
	}
	return line, column, lineText
}
