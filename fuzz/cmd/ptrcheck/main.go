// Ptrcheck tests an implementation of the ptr language, written in any language, against
// a reference model.
//
// Usage:
//
//	ptrcheck [-exact] [-n N] [-seed S] [-timeout D] -- COMMAND...
//
// Run "ptrcheck -h" for the protocol and the flags, or see docs/testing.md.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/ptrlang/ptrgc/internal/cli"
	"github.com/ptrlang/ptrgc/internal/text"
)

const (
	exitPassed = 0
	exitFailed = 1 // the implementation is wrong, or the check was interrupted
	exitUsage  = 2 // bad usage, or a command that cannot be started
)

const usage = `Usage: ptrcheck [flags] -- COMMAND...

Tests an implementation of the ptr language. COMMAND reads one line for each case,
{"src": "...", "mem": 12}, and writes one back: a JSON object of the variables, with
"#error" if the run failed. If an answer is wrong, ptrcheck prints the smallest
failing program that it can find, as a .ptr file.

Example: ptrcheck -- python3 adapter.py
Exit status: 0 passed; 1 failed; 2 bad usage, or COMMAND cannot be started.

Flags:
`

const defaultPrograms = 1000

type options struct {
	command  []string
	exact    bool
	programs cli.Count
	seed     int64
	timeout  time.Duration
}

func main() {
	opts, err := parseArgs(os.Args[1:])
	switch {
	case errors.Is(err, flag.ErrHelp):
		os.Exit(exitPassed)
	case err != nil:
		fmt.Fprintf(os.Stderr, "ptrcheck: %v; see \"ptrcheck -h\"\n", err)
		os.Exit(exitUsage)
	}
	os.Exit(run(opts))
}

// parseArgs returns flag.ErrHelp if it has printed all that was asked for.
func parseArgs(args []string) (*options, error) {
	o := &options{programs: defaultPrograms}
	flags := flag.NewFlagSet("ptrcheck", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.BoolVar(&o.exact, "exact", false,
		"do not let the old value of alloc's target count as reachable")
	flags.Var(&o.programs, "n", "try `N` random programs, beside a few fixed ones")
	flags.Int64Var(&o.seed, "seed", 1, "draw the programs from the seed `S`")
	flags.DurationVar(&o.timeout, "timeout", 5*time.Second,
		"wait this long for an answer, and three times as long for the first")
	version := flags.Bool("version", false, "print the version")

	err := flags.Parse(args)
	o.command = flags.Args()
	switch {
	case errors.Is(err, flag.ErrHelp):
		fmt.Print(usage)
		flags.SetOutput(os.Stdout)
		flags.PrintDefaults()
	case err != nil:
	case *version:
		fmt.Println(cli.Version("ptrcheck"))
		err = flag.ErrHelp
	case len(o.command) == 0:
		err = errors.New(`got no command, want one such as "ptrcheck -- python3 adapter.py"`)
	case o.timeout <= 0:
		err = fmt.Errorf("got -timeout %v, want more than 0", o.timeout)
	}
	return o, err
}

// run checks the command, prints the verdict, and returns the exit status.
func run(opts *options) int {
	ctx, stop := cli.Limits{}.Context()
	defer stop()
	c := &child{ctx: ctx, command: opts.command, timeout: opts.timeout}
	defer c.stop()
	if err := c.start(); err != nil {
		fmt.Fprintln(os.Stderr, "ptrcheck:", err)
		return exitUsage
	}

	k := &checker{subject: c, exact: opts.exact, timeout: opts.timeout}
	f := k.search(programs(opts.seed, opts.programs.Int()))
	switch {
	case ctx.Err() != nil:
		fmt.Fprintln(os.Stderr, "ptrcheck: interrupted")
		return exitFailed
	case f == nil:
		fmt.Printf("ok: %s passed\n", text.Count(k.cases, "case"))
		return exitPassed
	}
	fmt.Fprintln(os.Stderr, "ptrcheck:", f.summary())
	if _, err := fmt.Print(f.file()); err != nil {
		fmt.Fprintln(os.Stderr, "ptrcheck:", err)
		return exitUsage
	}
	return exitFailed
}
