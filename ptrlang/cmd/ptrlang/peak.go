package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/ptrlang/ptrgc/internal/files"
	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/inspect"
)

const peakHelp = `Usage: ptrlang peak [flags] FILE|-

Prints the least -mem in which a program ends, then the step that needs that
many cells, and what holds them. It first runs the program as "ptrlang run"
does, within -mem, -steps and -fuel. The search then takes a few more runs,
which only -timeout or a signal stops.

Example: ptrlang peak examples/programs/list.ptr
`

func peakCommand(args []string) exitCode {
	c := newCommand("peak", peakHelp)
	flags := addMachineFlags(c, true)
	return c.main(args, func(file string) exitCode {
		src, err := load(file, flags.strict)
		if err != nil {
			return complain(err)
		}
		if src.refusal != nil {
			src.printError(src.refusal)
			return exitFailed
		}
		ctx, stop := flags.Context()
		defer stop()

		o := &outcome{job: &job{src: src, flags: flags, start: src.newMachine(flags)}}
		err = o.run(ctx)
		if err != nil {
			return complain(err)
		}
		if o.err != nil {
			return o.sayThereIsNoPeak()
		}
		return o.printPeak(ctx)
	})
}

func (o *outcome) sayThereIsNoPeak() exitCode {
	o.src.printError(o.err)
	o.printWarnings()
	reason := "the run was stopped, and may never end"
	if o.err.Shortage != nil {
		reason = fmt.Sprintf("the program leaks, or needs a -mem over %d", o.flags.mem)
	} else if _, failed := o.machine.Vars()[ptrlang.ErrorVar]; failed {
		reason = "the program fails"
	}
	return noPeak(reason)
}

func noPeak(reason string) exitCode {
	fmt.Fprintln(os.Stderr, "ptrlang: found no peak:", reason)
	return exitFailed
}

// printPeak searches for the peak of a job that is known to end.
func (j *job) printPeak(ctx context.Context) exitCode {
	stopClock := func() {}
	if term.IsTerminal(int(os.Stderr.Fd())) {
		stopClock = showClock(os.Stderr, "the program ends; searching for its peak", statusDelay)
	}
	answer, err := j.findPeak(ctx)
	stopClock()

	switch {
	case err != nil && ctx.Err() != nil:
		return noPeak("the program ends, but the search was stopped")
	case err != nil:
		return noPeak(fmt.Sprintf("with less memory, %s:%v", j.src.name, err))
	}
	_, err = fmt.Print(answer)
	if err != nil {
		return complain(files.Error("standard output", err))
	}
	return exitDone
}

// findPeak returns the peak on a line of its own, and then what a run in one cell fewer shows.
func (j *job) findPeak(ctx context.Context) (string, error) {
	m, err := j.machineWithInputs(j.flags.mem.Int())
	if err != nil {
		return "", err
	}
	peak, err := m.Peak(ctx)
	if err != nil {
		return "", err
	}
	if peak == 0 {
		return "0\nthe program needs no cells\n", nil
	}

	m, err = j.machineWithInputs(peak - 1)
	if err != nil {
		return fmt.Sprintf("%d\nreached by the inputs, before the first step\n", peak), nil
	}
	err = m.Run(ctx)
	e, failed := errors.AsType[*ptrlang.Error](err)
	switch {
	case !failed:
		return fmt.Sprintf("%d\nfewer may do, since the need depends on object ids\n", peak), nil
	case ctx.Err() != nil:
		return "", err
	}
	return fmt.Sprintf("%d\nreached at step %d, on line %d: %.80s\n%s",
		peak, m.Steps()+1, e.Line, inspect.Machine(m).Statement(e.Line), describeNeed(e)), nil
}

func (j *job) machineWithInputs(memSize int) (*ptrlang.Machine, error) {
	m, err := ptrlang.NewMachine(j.src.program, memSize, j.flags.configure(j.config))
	for i := 0; err == nil && i < len(j.flags.inputs); i++ {
		err = j.flags.inputs[i].apply(m)
	}
	return m, err
}

// describeNeed says what the cells are for, at the step where a run has failed.
func describeNeed(e *ptrlang.Error) string {
	const mostHolders = 10
	s := e.Shortage
	if s == nil {
		return "with one cell fewer: " + e.Msg + "\n"
	}
	var b strings.Builder
	width := len(fmt.Sprint(s.Allowed + 1))
	fmt.Fprintf(&b, "  %*d  requested\n", width, s.Requested)
	rest := s.Reachable
	for _, h := range s.Holders[:min(len(s.Holders), mostHolders)] {
		fmt.Fprintf(&b, "  %*d  held by %s\n", width, h.Cells, h.Name)
		rest -= h.Cells
	}
	if others := len(s.Holders) - mostHolders; others > 0 {
		fmt.Fprintf(&b, "  %*d  held by %s\n", width, rest, text.Count(others, "other variable"))
	}
	return b.String()
}
