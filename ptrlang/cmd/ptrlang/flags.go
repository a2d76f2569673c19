package main

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"

	"github.com/ptrlang/ptrgc/ptrlang"
)

// runFlags are the flags that run and report share.
type runFlags struct {
	mem, steps                 count
	timeout                    time.Duration
	inputs                     []input
	json, strict, stats, trace bool
}

const strictHelp = "accept only one space a level, five levels, and no blank lines or comments"

func addRunFlags(c *command) *runFlags {
	f := &runFlags{mem: 1_000_000}
	c.Var(&f.mem, "mem", "let the program have `N` reachable cells")
	c.Var(&f.steps, "steps", "stop after `N` steps (default no limit)")
	c.Func("timeout", "stop after a `duration` such as 500ms or 2s (default no limit)", f.setTimeout)
	c.Func("set", "preset a variable: `name=value`, where the value is an integer or a list such as [1,2,3]; may be repeated", f.addInput)
	c.BoolVar(&f.json, "json", false, "print the variables as one JSON object")
	c.BoolVar(&f.strict, "strict", false, strictHelp)
	c.BoolVar(&f.stats, "stats", false, "print the run's statistics to standard error")
	c.BoolVar(&f.trace, "trace", false, "print each step and collection to standard error")
	return f
}

// A count is a flag that is 0 or more. Unlike flag.Int it reads 010 as ten, as
// the language does.
type count int64

func (c *count) String() string { return strconv.FormatInt(int64(*c), 10) }

func (c *count) Set(s string) error {
	n, err := strconv.ParseInt(strings.ReplaceAll(s, "_", ""), 10, 64)
	if err != nil || n < 0 {
		return fmt.Errorf("want a whole number from 0 to %d", int64(math.MaxInt64))
	}
	*c = count(n)
	return nil
}

func (f *runFlags) memSize() int { return int(min(f.mem, math.MaxInt)) }

func (f *runFlags) setTimeout(s string) (err error) {
	if f.timeout, err = time.ParseDuration(s); err != nil || f.timeout < 0 {
		return errors.New("want a duration such as 500ms or 2s")
	}
	return nil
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
		n, ok := new(big.Int).SetString(strings.TrimSpace(word), 10)
		if !ok {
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
