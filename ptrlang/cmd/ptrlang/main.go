// Ptrlang runs, checks, formats and reports on ptr programs.
//
// Usage:
//
//	ptrlang [run] [flags] FILE|-
//	ptrlang resume [run's flags] FILE|-
//	ptrlang peak [flags] FILE|-
//	ptrlang check [-strict] [-inputs LIST] FILE...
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
	"slices"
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
  ptrlang peak [flags] FILE|-           find the fewest cells that a run needs
  ptrlang check [flags] FILE...         find syntax errors and likely mistakes
  ptrlang fmt [-l] [-d] [-w] FILE...    rewrite to one space a level
  ptrlang report [flags] -o OUT FILE|-  run, and draw the heap as an HTML page
  ptrlang version                       print the version

Run "ptrlang COMMAND -h" for its flags.
Exit status: 0 done; 1 the program failed or was stopped; 2 bad usage or file.
`

func main() { os.Exit(int(dispatch(os.Args[1:]))) }

// commands are the subcommands that have flags, and so help of their own.
var commands = map[string]func(args []string) exitCode{
	"run":    runCommand,
	"resume": resumeCommand,
	"peak":   peakCommand,
	"check":  checkCommand,
	"fmt":    fmtCommand,
	"report": reportCommand,
}

var (
	helpWords    = []string{"help", "-h", "-help", "--help"}
	versionWords = []string{"version", "-version", "--version"}
)

func dispatch(args []string) exitCode {
	if len(args) == 0 {
		fmt.Fprint(os.Stderr, usage)
		return exitUsage
	}
	switch word := args[0]; {
	case commands[word] != nil:
		return commands[word](args[1:])
	case slices.Contains(versionWords, word):
		fmt.Println(cli.Version("ptrlang"))
		return exitDone
	case slices.Contains(helpWords, word):
		return help(args[1:])
	case isRunArgument(word):
		return runCommand(args)
	}
	return unknownCommand(args[0])
}

// help prints the help of the command that topics names, or else the usage.
func help(topics []string) exitCode {
	if len(topics) == 1 {
		switch topic := topics[0]; {
		case commands[topic] != nil:
			return commands[topic]([]string{"-h"})
		case slices.Contains(helpWords, topic), slices.Contains(versionWords, topic):
			// The usage says all that there is to say of these.
		case isRunArgument(topic):
			return runCommand([]string{"-h"})
		default:
			return unknownCommand(topic)
		}
	}
	fmt.Print(usage)
	return exitDone
}

// isRunArgument reports whether word is a flag or a file, before which "run" may be left out.
func isRunArgument(word string) bool {
	_, err := os.Stat(word)
	return err == nil || strings.ContainsAny(word, `-./\`)
}

func unknownCommand(word string) exitCode {
	const want = "run, resume, peak, check, fmt, report, version or a file"
	return complain(fmt.Errorf(`got command %q, want %s; see "ptrlang -h"`, word, want))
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
