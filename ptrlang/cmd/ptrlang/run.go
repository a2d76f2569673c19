package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"golang.org/x/term"

	"github.com/ptrlang/ptrgc/ptrlang"
)

const runHelp = `Usage: ptrlang run [flags] FILE|-

Runs a program, and prints its variables sorted by name. If the program fails,
they include "#error", the line. Ctrl-C stops it and prints them as they stand.

Example: ptrlang run -mem 100 -set z=5 -stats examples/programs/sum.ptr
`

func runCommand(args []string) exitCode {
	c := newCommand("run", runHelp)
	flags := addRunFlags(c)
	return c.main(args, func(file string) exitCode {
		src, err := load(file, flags.strict)
		if err != nil {
			return complain(err)
		}
		ctx, stop := flags.Context()
		defer stop()
		out, err := execute(ctx, src, flags, ptrlang.Config{}, func(*ptrlang.Machine) {})
		if err != nil {
			return complain(err)
		}
		return out.print(flags)
	})
}

// An outcome is what came of running a source.
type outcome struct {
	ctx     context.Context // that the run had
	src     *source
	machine *ptrlang.Machine // nil if the source was refused
	err     *ptrlang.Error   // nil if the program ended
}

// execute runs src as the flags say, calling onStart once the inputs are set.
// An error is the user's, not the program's.
func execute(ctx context.Context, src *source, flags *runFlags, config ptrlang.Config, onStart func(*ptrlang.Machine)) (*outcome, error) {
	if src.refusal != nil {
		return &outcome{ctx: ctx, src: src, err: src.refusal}, nil
	}
	config.NoNative = !flags.native
	if flags.trace {
		p := newPrinter(ctx, os.Stderr)
		defer p.flush() //nolint:errcheck // there is nowhere left to report it
		addTrace(&config, p)
	}
	m, err := ptrlang.NewMachine(src.program, flags.mem.Int(), config)
	if err != nil {
		return nil, err
	}
	mentioned := m.Names()
	for _, in := range flags.inputs {
		if err := in.apply(m); err != nil {
			return nil, fmt.Errorf("-set %s: %w", in.name, err)
		}
		if !slices.Contains(mentioned, in.name) {
			fmt.Fprintf(os.Stderr, "ptrlang: warning: -set %s: the program has no such variable\n", in.name)
		}
	}
	onStart(m)
	return &outcome{ctx, src, m, runUntilStopped(ctx, m, flags)}, nil
}

// runUntilStopped runs m under the flags' limits.
func runUntilStopped(ctx context.Context, m *ptrlang.Machine, flags *runFlags) *ptrlang.Error {
	var err error
	if term.IsTerminal(int(os.Stderr.Fd())) && !flags.trace {
		err = runWithStatus(ctx, m, flags.Budget(), os.Stderr, statusDelay)
	} else {
		err = m.RunSteps(ctx, flags.Budget())
	}
	e, _ := errors.AsType[*ptrlang.Error](err)
	switch {
	case errors.Is(err, context.Canceled):
		e.Msg = fmt.Sprintf("interrupted after %d steps", m.Steps())
	case errors.Is(err, context.DeadlineExceeded):
		e.Msg = fmt.Sprintf("timed out after %v and %d steps", flags.Timeout, m.Steps())
	}
	return e
}
