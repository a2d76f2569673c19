package main

const checkHelp = `Usage: ptrlang check [-strict] FILE...

Reports each file's syntax error, without running it. Also warns of a variable
that is read and never assigned, and of a loop that cannot end once it starts. A
warning does not change the exit status.
`

func checkCommand(args []string) exitCode {
	c := newCommand("check", checkHelp)
	c.manyFiles = true
	strict := c.Bool("strict", false, strictHelp)
	return c.main(args, func(file string) exitCode {
		src, code := loadProgram(file, *strict)
		if code == exitDone {
			for _, w := range src.program.Warnings() {
				src.printWarning(w)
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
