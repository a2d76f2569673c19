// Ptrlang runs, checks, formats and reports on ptr programs.
//
// Usage:
//
//	ptrlang [run] [flags] FILE|-
//	ptrlang resume [run's flags] FILE|-
//	ptrlang check [-strict] FILE...
//	ptrlang fmt [-l] [-d] [-w] FILE...
//	ptrlang report [run's flags] -o OUT.html FILE|-
//	ptrlang version
//
// Run "ptrlang COMMAND -h" for the flags, or see docs/cli.md.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/ptrlang/ptrgc/internal/cli"
)

// An exitCode is the outcome of a command. The worse the outcome, the higher.
type exitCode int

const (
	exitDone   exitCode = iota
	exitFailed          // the program failed or was stopped
	exitUsage           // bad usage, or a file that cannot be read or written
)

const usage = `ptrlang runs programs in the ptr language under an exact memory limit.

Usage:
  ptrlang FILE                          run a program and print its variables
  ptrlang run [flags] FILE|-            the same
  ptrlang resume [flags] FILE|-         go on with a run that -save has saved
  ptrlang check [-strict] FILE...       find syntax errors and likely mistakes
  ptrlang fmt [-l] [-d] [-w] FILE...    rewrite to one space a level
  ptrlang report [flags] -o OUT FILE|-  run, and draw the heap as an HTML page
  ptrlang version                       print the version

Run "ptrlang COMMAND -h" for its flags.
Exit status: 0 done; 1 the program failed or was stopped; 2 bad usage or file.
`

func main() { os.Exit(int(dispatch(os.Args[1:]))) }

func dispatch(args []string) exitCode {
	if len(args) == 0 {
		fmt.Fprint(os.Stderr, usage)
		return exitUsage
	}
	switch args[0] {
	case "run":
		return runCommand(args[1:])
	case "resume":
		return resumeCommand(args[1:])
	case "version", "-version", "--version":
		fmt.Println(cli.Version("ptrlang"))
		return exitDone
	case "check":
		return checkCommand(args[1:])
	case "fmt":
		return fmtCommand(args[1:])
	case "report":
		return reportCommand(args[1:])
	case "help", "-h", "-help", "--help":
		if len(args) == 2 {
			return dispatch([]string{args[1], "-h"})
		}
		fmt.Print(usage)
		return exitDone
	}
	if _, err := os.Stat(args[0]); err == nil || strings.ContainsAny(args[0], `-./\`) {
		return runCommand(args)
	}
	return complain(fmt.Errorf(`got command %q, want run, resume, check, fmt, report, version or a file; see "ptrlang -h"`, args[0]))
}

// complain reports a mistake that is not the program's.
func complain(err error) exitCode {
	fmt.Fprintln(os.Stderr, "ptrlang:", err)
	return exitUsage
}

// A command is a subcommand's flags and help.
type command struct {
	*flag.FlagSet
	help      string
	manyFiles bool
}

func newCommand(name, help string) *command {
	c := &command{FlagSet: flag.NewFlagSet(name, flag.ContinueOnError), help: help}
	c.SetOutput(io.Discard)
	return c
}

// main parses args, and calls do for each file named. It returns the worst outcome.
func (c *command) main(args []string, do func(file string) exitCode) (worst exitCode) {
	files, err := c.parse(args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		fmt.Printf("%s\nFlags, before or after the file:\n", c.help)
		c.SetOutput(os.Stdout)
		c.PrintDefaults()
		return exitDone
	case err != nil:
		return complain(fmt.Errorf(`%w; see "ptrlang %s -h"`, err, c.Name()))
	}
	for _, file := range files {
		worst = max(worst, do(file))
	}
	return worst
}

// isSet reports whether a flag was given.
func (c *command) isSet(name string) (found bool) {
	c.Visit(func(f *flag.Flag) { found = found || f.Name == name })
	return found
}

// parse returns the files, which may come before, between or after the flags.
func (c *command) parse(args []string) (files []string, err error) {
	files, err = cli.Parse(c.FlagSet, args)
	switch {
	case err != nil:
		return nil, err
	case len(files) == 0:
		return nil, errors.New(`got no file, want one, or "-" for standard input`)
	case len(files) > 1 && !c.manyFiles:
		return nil, fmt.Errorf("got %d files, want one", len(files))
	}
	return files, nil
}
