package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/ptrlang/ptrgc/internal/files"
)

const fmtHelp = `Usage: ptrlang fmt [-w] FILE...

Prints each file with one space a level and between words. Comments
and line numbers are kept. A file with a syntax error is left alone.
`

func fmtCommand(args []string) exitCode {
	c := newCommand("fmt", fmtHelp)
	c.manyFiles = true
	write := c.Bool("w", false, "rewrite the files instead of printing them")
	return c.main(args, func(file string) exitCode {
		if *write && file == "-" {
			return complain(errors.New("-w cannot rewrite standard input"))
		}
		src, code := loadProgram(file, false)
		if code != exitDone {
			return code
		}
		text, err := src.program.Format()
		switch {
		case err != nil:
		case !*write:
			_, err = fmt.Print(text)
		case text != src.text:
			if err := files.Write(file, func(w io.Writer) error { _, err := io.WriteString(w, text); return err }); err != nil {
				return complain(err)
			}
		}
		if err != nil {
			return complain(files.Error(src.name, err))
		}
		return exitDone
	})
}
