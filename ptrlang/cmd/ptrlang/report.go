package main

import (
	"errors"
	"io"

	"github.com/ptrlang/ptrgc/internal/files"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/report"
)

const reportHelp = `Usage: ptrlang report [flags] -o OUT.html FILE|-

Does what "ptrlang run" does, and also writes one self-contained page: the cells
in use over time, a player for the collections, the objects at the end, and after
out-of-memory what holds the cells. A small -mem gives more collections to watch.

Example: ptrlang report -mem 16 -o run.html examples/programs/list.ptr
`

func reportCommand(args []string) exitCode {
	c := newCommand("report", reportHelp)
	flags := addRunFlags(c, false)
	output := c.String("o", "", "write the page to `OUT.html` (required)")
	return c.main(args, func(file string) exitCode {
		if *output == "" {
			return complain(errors.New(`got no -o, want the name of the page to write; see "ptrlang report -h"`))
		}
		src, err := load(file, flags.strict)
		if err == nil {
			err = checkPage(*output, flags.save, src)
		}
		if err != nil {
			return complain(err)
		}
		recorder := report.NewRecorder(src.name, src.text, flags.mem.Int())
		writePage := func(o *outcome) error {
			return files.Write(*output, func(w io.Writer) error { return recorder.WriteHTML(w, o.err) })
		}
		return execute(&job{
			src: src, flags: flags, start: src.newMachine(flags),
			config: recorder.Config(), onStart: recorder.Start, onEnd: writePage,
			stdoutIsTaken: files.StartsStdout(*output),
		})
	})
}
