package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/signal"
	"slices"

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
		out, err := execute(src, flags, ptrlang.Config{}, func(*ptrlang.Machine) {})
		if err != nil {
			return complain(err)
		}
		return out.print(flags)
	})
}

// An outcome is what came of running a source.
type outcome struct {
	src     *source
	machine *ptrlang.Machine // nil if the source was refused
	err     *ptrlang.Error   // nil if the program ended
}

// execute runs src as the flags say, calling onStart once the inputs are set.
// An error is the user's, not the program's.
func execute(src *source, flags *runFlags, config ptrlang.Config, onStart func(*ptrlang.Machine)) (*outcome, error) {
	if src.refusal != nil {
		return &outcome{src: src, err: src.refusal}, nil
	}
	if flags.trace {
		w := bufio.NewWriter(os.Stderr)
		defer w.Flush() //nolint:errcheck // there is nowhere left to report it
		addTrace(&config, w)
	}
	m, err := ptrlang.NewMachine(src.program, flags.memSize(), config)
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
	return &outcome{src, m, runUntilStopped(m, flags)}, nil
}

// runUntilStopped runs m under the flags' limits, and until Ctrl-C.
func runUntilStopped(m *ptrlang.Machine, flags *runFlags) *ptrlang.Error {
	interrupt, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	context.AfterFunc(interrupt, stop) // a second Ctrl-C kills
	ctx := interrupt
	if flags.timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, flags.timeout)
		defer cancel()
	}
	budget := cmp.Or(int64(flags.steps), math.MaxInt64)

	var err error
	if isTerminal(os.Stderr) && !flags.trace {
		err = runWithStatus(ctx, m, budget, os.Stderr, statusDelay)
	} else {
		err = m.RunSteps(ctx, budget)
	}
	e, _ := errors.AsType[*ptrlang.Error](err)
	switch {
	case errors.Is(err, context.Canceled):
		e.Msg = fmt.Sprintf("interrupted after %d steps", m.Steps())
	case errors.Is(err, context.DeadlineExceeded):
		e.Msg = fmt.Sprintf("timed out after %v and %d steps", flags.timeout, m.Steps())
	}
	return e
}
