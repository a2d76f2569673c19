package main

import (
	"fmt"
	"os"
)

const checkHelp = `Usage: ptrlang check [-strict] FILE...

Reports each file's syntax error, without running it. Also warns of a variable
that is never assigned, and is a near spelling of one that is; a warning does
not change the exit status.
`

func checkCommand(args []string) exitCode {
	c := newCommand("check", checkHelp)
	c.manyFiles = true
	strict := c.Bool("strict", false, strictHelp)
	return c.main(args, func(file string) exitCode {
		src, code := loadProgram(file, *strict)
		if code == exitDone {
			for _, w := range src.program.Warnings() {
				fmt.Fprintf(os.Stderr, "%s:%v\n%s", src.name, w, excerpt(w.Source, w.Col))
			}
		}
		return code
	})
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
