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

Runs List-C source (FILE.lc), Micro-C source (FILE.c), a compiled .out file, or
machine code written with mnemonics. The ARGs are integers, for main.
Exit status: 0 done; 1 the program was refused, failed or was stopped; 2 bad
usage or file.

Flags:
`

type options struct {
	file string
	lang string // a key of dialectsByName, or "" to go by the file
	cli.Limits
	heapWords, stackWords cli.Count
	config                listmachine.Config

	trace, stats, gcLog, dump, disasm, asm, version bool
}

func (o *options) flags() *flag.FlagSet {
	flags := flag.NewFlagSet("listmachine", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.BoolVar(&o.trace, "trace", false, "print the stack and each instruction to standard error")
	flags.BoolVar(&o.stats, "stats", false, "print what the collector did to standard error")
	flags.BoolVar(&o.disasm, "disasm", false, "print the program with mnemonics instead of running it")
	flags.BoolVar(&o.asm, "asm", false, "print the program as integers instead of running it")
	flags.BoolVar(&o.gcLog, "gclog", false, "print a line at each collection to standard error")
	flags.BoolVar(&o.dump, "dump", false, "print the heap's blocks and free list to standard error when the run ends")
	flags.BoolVar(&o.version, "version", false, "print the version")
	o.AddFlags(flags)
	flags.Var(&o.heapWords, "heap", "the heap's size in `WORDS`, three for each cons cell")
	flags.Var(&o.stackWords, "stack", "let the stack grow to `WORDS`")
	flags.Func("gc", "the `collector`: cheney (the default) or marksweep", func(name string) error {
		c, ok := map[string]listmachine.Collector{"cheney": listmachine.Cheney, "marksweep": listmachine.MarkSweep}[name]
		if !ok {
			return errors.New("want cheney or marksweep")
		}
		o.config.Collector = c
		return nil
	})
	flags.Func("lang", "the `language` of the source, listc or microc (default by FILE)",
		func(name string) error {
			if _, ok := dialectsByName[name]; !ok {
				return errors.New("want listc or microc")
			}
			o.lang = name
			return nil
		})
	return flags
}

func parseArgs(args []string) (*options, error) {
	o := &options{heapWords: listmachine.DefaultHeapWords, stackWords: listmachine.DefaultStackWords}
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
	case o.version:
		fmt.Println(cli.Version("listmachine"))
		return nil, flag.ErrHelp
	case o.asm && o.disasm:
		return nil, errors.New("got -asm and -disasm, want one")
	case len(operands) == 0:
		return nil, errors.New(`got no file, want one; see "listmachine -h"`)
	case o.stackWords < 1:
		return nil, fmt.Errorf("got -stack %d, want 1 or more", o.stackWords)
	}
	o.file, o.config.StackWords = operands[0], o.stackWords.Int()
	for _, arg := range operands[1:] {
		n, err := strconv.ParseInt(arg, 10, 63)
		if err != nil {
			return nil, fmt.Errorf("got the argument %q, want an integer of 63 bits", arg)
		}
		o.config.Args = append(o.config.Args, n)
	}
	return o, nil
}
