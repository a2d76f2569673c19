package main

import (
	"errors"
	"strings"

	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/inspect"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

const checkHelp = `Usage: ptrlang check [-strict] [-inputs LIST] FILE...

Reports each file's syntax error, without running it. Also warns of a variable
that is read and never assigned, and of a loop that cannot end once it starts. A
warning does not change the exit status.
`

func checkCommand(args []string) exitCode {
	c := newCommand("check", checkHelp)
	c.manyFiles = true
	strict := c.Bool("strict", false, strictHelp)
	inputs := make(nameSet)
	c.Func("inputs", "do not warn of these inputs: a `LIST` such as n,list", inputs.add)
	return c.main(args, func(file string) exitCode {
		src, code := loadProgram(file, *strict)
		if code != exitDone {
			return code
		}
		m, err := ptrlang.NewMachine(src.program, 0, ptrlang.Config{})
		if err != nil {
			return complain(err)
		}
		for _, w := range inspect.Machine(m).Warnings(inputs.has) {
			src.printWarning(w)
		}
		return exitDone
	})
}

// A nameSet is a flag that lists variables, with commas between. It may be repeated.
type nameSet map[string]bool

func (s nameSet) has(name string) bool { return s[name] }

func (s nameSet) add(list string) error {
	for name := range strings.SplitSeq(list, ",") {
		name = strings.TrimSpace(name)
		if !syntax.IsName(name) {
			return errors.New("want the names of variables, such as n,list")
		}
		s[name] = true
	}
	return nil
}

// loadProgram is load for commands that can do nothing with a refused source.
// It reports any error itself.
func loadProgram(file string, strict bool) (*source, exitCode) {
	src, err := load(file, strict)
	switch {
	case err != nil:
		return nil, complain(err)
	case src.refusal != nil:
		src.printError(src.refusal)
		return nil, exitFailed
	}
	return src, exitDone
}
