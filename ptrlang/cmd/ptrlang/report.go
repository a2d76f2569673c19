package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/ptrlang/ptrgc/internal/files"
	"github.com/ptrlang/ptrgc/ptrlang/internal/report"
)

const reportHelp = `Usage: ptrlang report [flags] -o OUT.html FILE|-

Does what "ptrlang run" does, and also writes one self-contained page: the cells
in use over time, a player for the collections, the objects at the end, and after
out-of-memory what holds the cells. A small -mem gives more collections to watch.

Example: ptrlang report -mem 16 -o run.html examples/programs/list.ptr
`

func reportCommand(args []string) exitCode {
	c := newCommand("report", reportHelp)
	flags := addRunFlags(c)
	output := c.String("o", "", "write the page to `OUT.html` (required)")
	generations := c.Bool("generations", false, "allow minor collections, as run does")
	return c.main(args, func(file string) exitCode {
		if err := checkOutput(*output, file); err != nil {
			return complain(err)
		}
		src, err := load(file, flags.strict)
		if err != nil {
			return complain(err)
		}
		recorder := report.NewRecorder(src.name, src.text, flags.mem.Int(), *generations)
		ctx, stop := flags.Context()
		defer stop()
		out, err := execute(ctx, src, flags, recorder.Config(), recorder.Start)
		if err != nil {
			return complain(err)
		}
		code := out.print(flags)
		if err := files.Write(*output, func(w io.Writer) error { return recorder.WriteHTML(w, out.err) }); err != nil {
			return complain(err)
		}
		return code
	})
}

// checkOutput catches a bad -o before a long run, and before it costs the source.
func checkOutput(output, source string) error {
	if output == "" {
		return errors.New(`got no -o, want the name of the page to write; see "ptrlang report -h"`)
	}
	if output == "-" || filepath.Ext(output) == ".ptr" {
		return fmt.Errorf("got -o %s, want the name of the page to write, such as run.html", output)
	}
	if _, err := os.Stat(filepath.Dir(output)); err != nil {
		return files.Error(output, err)
	}
	out, outErr := os.Stat(output)
	src, srcErr := os.Stat(source)
	switch {
	case outErr == nil && out.IsDir():
		return fmt.Errorf("%s: is a directory", output)
	case outErr == nil && srcErr == nil && os.SameFile(out, src):
		return fmt.Errorf("%s: the page would overwrite the program", output)
	}
	return nil
}
