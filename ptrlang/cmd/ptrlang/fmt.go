package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/ptrlang/ptrgc/internal/cli"
	"github.com/ptrlang/ptrgc/internal/files"
)

const fmtHelp = `Usage: ptrlang fmt [-l] [-d] [-w] FILE...

Prints each file with one space a level and between words. Comments
and line numbers are kept. A file with a syntax error is left alone.
`

func fmtCommand(args []string) exitCode {
	c := newCommand("fmt", fmtHelp)
	c.manyFiles = true
	write := c.Bool("w", false, "rewrite the files instead of printing them")
	list := c.Bool("l", false, "list the files that would change instead of printing them")
	showDiff := c.Bool("d", false, "print the changes as a diff instead, and exit with 1 if there are any")
	stop := cli.QuitOnSignal()
	defer stop()
	return c.main(args, func(file string) exitCode {
		if *write && file == "-" {
			return complain(errors.New("-w cannot rewrite standard input"))
		}
		src, code := loadProgram(file, false)
		if code != exitDone {
			return code
		}
		formatted, err := src.program.Format()
		if err != nil {
			return complain(files.Error(src.name, err))
		}
		var out string
		changed := formatted != src.text
		if *list && changed {
			out = src.name + "\n"
		}
		if *showDiff && changed {
			out += string(diff.Diff(src.name+".orig", []byte(src.text), src.name, []byte(formatted)))
			code = exitFailed
		}
		if !*write && !*list && !*showDiff {
			out = formatted
		}
		if _, err = fmt.Print(out); err == nil && *write && changed {
			err = files.Replace(file, func(w io.Writer) error {
				_, err := io.WriteString(w, formatted)
				return err
			})
		}
		if err != nil {
			return complain(err)
		}
		return code
	})
}
