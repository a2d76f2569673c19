package main

import (
	"errors"
	"flag"
	"strings"

	"github.com/ptrlang/ptrgc/internal/cli"
	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/internal/bignum"
)

// runFlags are the flags that run, resume and report share.
type runFlags struct {
	cli.Limits
	mem    cli.Count
	fuel   cli.Count
	work   cli.Count
	inputs []input
	watch  *watchList
	save   string

	json, outcome, profile, heap, strict, stats, trace, native, generations bool

	shortPauses bool
	set         *flag.FlagSet
}

const strictHelp = "accept only one space a level, five levels, and no blank lines or comments"

// addMachineFlags adds the flags that say how a program is run, which peak has too.
func addMachineFlags(c *command, generations bool) *runFlags {
	f := &runFlags{mem: 1_000_000, set: c.FlagSet}
	c.Var(&f.mem, "mem", "let the program have `N` reachable cells")
	f.AddFlags(c.FlagSet)
	c.Var(&f.fuel, "fuel",
		"stop after `N` units of fuel, which count steps, cells allocated, collecting and\n"+
			"big-number arithmetic, and so bound the time (default no limit)")
	c.Var(&f.work, "work",
		"fail if collecting takes over `N` units of work for each cell allocated (default no limit)")
	c.Func("set", "give a variable its starting value: `name=value`, where the value is an integer or a list such as [1,2,3]; may be repeated", f.addInput)
	c.BoolVar(&f.generations, "generations", generations,
		"collect new objects apart from old ones, and count references when memory is nearly full;\n"+
			"if false, every collection copies all that is reachable, as in the textbook")
	c.BoolVar(&f.shortPauses, "short-pauses", false,
		"collect a little at a time, so that no step waits long, at some cost in speed")
	c.BoolVar(&f.strict, "strict", false, strictHelp)
	c.BoolVar(&f.native, "native", true, "compile hot loops to machine code, where that is possible")
	return f
}

func addRunFlags(c *command, generations bool) *runFlags {
	f := addMachineFlags(c, generations)
	c.BoolVar(&f.json, "json", false, "print the variables as one JSON object")
	c.BoolVar(&f.outcome, "outcome", false,
		"print one JSON object with the status, line, message, variables and statistics")
	c.BoolVar(&f.profile, "profile", false,
		"print the busiest lines, and those that allocate most, to standard error")
	c.BoolVar(&f.heap, "heap", false, "print every reachable object after the variables")
	c.StringVar(&f.save, "save", "", "if the run fails or is stopped, save it in `FILE` for \"ptrlang resume\"")
	c.Func("watch", "trace in more detail the steps that touch a `LIST` of variables and lines, such as p,7,10-12, or all", f.addWatch)
	c.BoolVar(&f.stats, "stats", false, "print the run's statistics to standard error")
	c.BoolVar(&f.trace, "trace", false, "print each step, and what the collector does, to standard error")
	return f
}

// configure returns config with what the flags say of the machine.
func (f *runFlags) configure(config ptrlang.Config) ptrlang.Config {
	config.NoNative = !f.native
	config.NoGenerations, config.ShortPauses = f.isTextbook(), f.shortPauses
	config.MaxWorkPerCell = f.work.Int()
	return config
}

// isTextbook reports whether the flags ask for the textbook's collector. Where that is only the
// default, -short-pauses overrides it.
func (f *runFlags) isTextbook() bool {
	isGiven := false
	f.set.Visit(func(given *flag.Flag) { isGiven = isGiven || given.Name == "generations" })
	return !f.generations && (isGiven || !f.shortPauses)
}

// An input is one -set flag.
type input struct {
	name   string
	values []ptrlang.Value // just one, unless isList
	isList bool
}

func (f *runFlags) addInput(s string) error {
	name, text, _ := strings.Cut(s, "=")
	in := input{name: strings.TrimSpace(name)}
	text = strings.TrimSpace(text)
	words := []string{text}
	if in.isList = strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]"); in.isList {
		words = nil
		if inner := strings.TrimSpace(text[1 : len(text)-1]); inner != "" {
			words = strings.Split(inner, ",")
		}
	}
	for _, word := range words {
		n := bignum.Parse(strings.TrimSpace(word))
		if n == nil {
			return errors.New("want name=integer or name=[integer,...]")
		}
		in.values = append(in.values, ptrlang.BigInt(n))
	}
	f.inputs = append(f.inputs, in)
	return nil
}

func (in input) apply(m *ptrlang.Machine) error {
	if in.isList {
		return m.SetCells(in.name, in.values)
	}
	return m.Set(in.name, in.values[0])
}
