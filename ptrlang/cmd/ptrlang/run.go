package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"

	"golang.org/x/term"

	"github.com/ptrlang/ptrgc/internal/files"
	"github.com/ptrlang/ptrgc/ptrlang"
)

const runHelp = `Usage: ptrlang run [flags] FILE|-

Runs a program, and prints its variables sorted by name. If the program fails,
they include "#error", the line. Ctrl-C, SIGTERM or SIGHUP stops it, and prints
them as they stand. Counts may be written as 1000000, 1e6, 1000k or 1M.

Example: ptrlang run -mem 100 -set z=5 -heap examples/programs/sum.ptr
`

func runCommand(args []string) exitCode {
	c := newCommand("run", runHelp)
	flags := addRunFlags(c, true)
	return c.main(args, func(file string) exitCode {
		src, err := load(file, flags.strict)
		if err != nil {
			return complain(err)
		}
		return execute(&job{src: src, flags: flags, start: src.newMachine(flags)})
	})
}

// A job is one run.
type job struct {
	src   *source
	flags *runFlags
	start func(ptrlang.Config) (*ptrlang.Machine, error)

	config  ptrlang.Config         // beside what the flags say
	onStart func(*ptrlang.Machine) // if set, is called once the inputs are
	onEnd   func(*outcome) error   // if set, is called last, while signals are still caught

	stdoutIsTaken bool // by a page, so the results go to standard error
}

// An outcome is what came of a job.
type outcome struct {
	*job
	machine *ptrlang.Machine // nil if the source was refused
	err     *ptrlang.Error   // nil if the program ended
	profile *profile         // nil without -profile
}

// execute runs a job as its flags say, and prints what came of it.
func execute(j *job) exitCode {
	if err := checkSave(j.flags.save, j.src); err != nil {
		return complain(err)
	}
	ctx, stop := j.flags.Context()
	defer stop()

	o := &outcome{job: j, err: j.src.refusal}
	if o.err == nil {
		if err := o.run(ctx); err != nil {
			return complain(err)
		}
	}
	code := o.saveAndPrint(ctx)
	if j.onEnd != nil {
		if err := j.onEnd(o); err != nil {
			return complain(err)
		}
	}
	return code
}

func (o *outcome) saveAndPrint(ctx context.Context) exitCode {
	if o.err == nil || o.machine == nil || o.flags.save == "" {
		return o.print(ctx)
	}
	saveErr := files.Write(o.flags.save, o.machine.Save) // first, since printing can take long
	code := o.print(ctx)
	if saveErr != nil {
		return complain(saveErr)
	}
	o.sayHowToResume()
	return code
}

// run returns an error that is the user's, not the program's.
func (o *outcome) run(ctx context.Context) (err error) {
	flags, config := o.flags, o.flags.configure(o.config)
	var tracer *tracer
	if flags.trace || flags.watch != nil {
		tracer = newTracer(newPrinter(ctx, os.Stderr), flags.watch, &config)
		defer tracer.flush() //nolint:errcheck // there is nowhere left to report it
	}
	if o.machine, err = o.start(config); err != nil {
		return err
	}
	m := o.machine
	if tracer != nil {
		tracer.watchLedger(m)
	}
	mentioned := m.Names()
	warnOfUnknown := func(flag, name string) {
		if !slices.Contains(mentioned, name) {
			fmt.Fprintf(os.Stderr, "ptrlang: warning: %s %s: the program has no such variable\n", flag, name)
		}
	}
	for _, in := range flags.inputs {
		if err := in.apply(m); err != nil {
			return fmt.Errorf("-set %s: %w", in.name, err)
		}
		warnOfUnknown("-set", in.name)
	}
	if flags.watch != nil {
		for _, name := range flags.watch.names {
			warnOfUnknown("-watch", name)
		}
		tracer.start(m)
	}
	if o.onStart != nil {
		o.onStart(m)
	}
	if flags.profile {
		o.profile = startProfile(m)
	}

	run := flags.withinBudgets(m)
	if term.IsTerminal(int(os.Stderr.Fd())) && tracer == nil {
		err = runWithStatus(ctx, m, run, os.Stderr, statusDelay)
	} else {
		err = run(ctx)
	}
	switch o.err, _ = errors.AsType[*ptrlang.Error](err); {
	case errors.Is(err, context.Canceled):
		o.err.Msg = fmt.Sprintf("interrupted after %d steps", m.Steps())
	case errors.Is(err, context.DeadlineExceeded):
		o.err.Msg = fmt.Sprintf("timed out after %v and %d steps", flags.Timeout, m.Steps())
	}
	return nil
}
