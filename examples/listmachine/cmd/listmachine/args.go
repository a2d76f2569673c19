package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"strconv"

	"github.com/ptrlang/ptrgc/examples/listmachine"
	"github.com/ptrlang/ptrgc/internal/cli"
)

const usage = `Usage: listmachine [flags] FILE|- [ARG]...

Runs a List-C or Micro-C .out file, or the same written with mnemonics. The ARGs
are integers, for LDARGS. Exit status: 0 done; 1 the program was refused, failed
or was stopped; 2 bad usage or file.

Flags:
`

type options struct {
	file                 string
	heapWords            int
	config               listmachine.Config
	trace, stats, disasm bool
}

func (o *options) flags() *flag.FlagSet {
	flags := flag.NewFlagSet("listmachine", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.BoolVar(&o.trace, "trace", false, "print the stack and each instruction to standard error")
	flags.BoolVar(&o.stats, "stats", false, "print what the collector did to standard error")
	flags.BoolVar(&o.disasm, "disasm", false, "print the program with mnemonics instead of running it")
	flags.IntVar(&o.heapWords, "heap", listmachine.DefaultHeapWords, "the heap's size in `WORDS`, three for each cons cell")
	flags.IntVar(&o.config.StackWords, "stack", listmachine.DefaultStackWords, "let the stack grow to `WORDS`")
	flags.Func("gc", "the `collector`: cheney (the default) or marksweep", func(name string) error {
		c, ok := map[string]listmachine.Collector{"cheney": listmachine.Cheney, "marksweep": listmachine.MarkSweep}[name]
		if !ok {
			return errors.New("want cheney or marksweep")
		}
		o.config.Collector = c
		return nil
	})
	return flags
}

func parseArgs(args []string) (*options, error) {
	o := new(options)
	flags := o.flags()
	operands, err := cli.Parse(flags, args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		fmt.Print(usage)
		flags.SetOutput(os.Stdout)
		flags.PrintDefaults()
		return nil, err
	case err != nil:
		return nil, fmt.Errorf(`%w; see "listmachine -h"`, err)
	case len(operands) == 0:
		return nil, errors.New(`got no file, want one; see "listmachine -h"`)
	case o.config.StackWords < 1:
		return nil, fmt.Errorf("got -stack %d, want 1 or more", o.config.StackWords)
	}
	o.file = operands[0]
	for _, arg := range operands[1:] {
		n, err := strconv.ParseInt(arg, 10, 63)
		if err != nil {
			return nil, fmt.Errorf("got the argument %q, want an integer of 63 bits", arg)
		}
		o.config.Args = append(o.config.Args, n)
	}
	return o, nil
}
