package main

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/cli"
	"github.com/ptrlang/ptrgc/internal/files"
	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/internal/snapshot"
)

const resumeHelp = `Usage: ptrlang resume [flags] FILE|-

Goes on with a run that "ptrlang run -save FILE" has saved. It takes run's flags,
but -mem defaults to what the run had, and -steps and -fuel count from here.

Example: ptrlang resume -mem 2M -save job.snap job.snap
`

func resumeCommand(args []string) exitCode {
	c := newCommand("resume", resumeHelp)
	flags := addRunFlags(c, true)
	c.Lookup("mem").DefValue = "what the run had"
	return c.main(args, func(file string) exitCode {
		f, err := files.Open(file)
		if err != nil {
			return complain(err)
		}
		defer f.Close() //nolint:errcheck // only read
		r, src := bufio.NewReader(f), &source{name: files.Name(file)}
		header, _ := r.Peek(snapshot.HeaderBytes) // Restore reports what is wrong with it
		if memSize, err := snapshot.MemSize(header); err == nil && !c.isSet("mem") {
			flags.mem = cli.Count(memSize)
		}
		return execute(&job{src: src, flags: flags, start: func(config ptrlang.Config) (*ptrlang.Machine, error) {
			m, err := ptrlang.Restore(r, flags.mem.Int(), config)
			_ = f.Close() // -save may name this file, and Windows replaces no open file
			if errors.Is(err, ptrlang.ErrOutOfMemory) {
				err = fmt.Errorf("%w; give it a larger -mem", err)
			}
			if err != nil {
				return nil, files.Error(src.name, err)
			}
			src.name += " (saved source)"
			return m, nil
		}})
	})
}

func (o *outcome) sayHowToResume() {
	more := ""
	if s := o.err.Shortage; s != nil {
		if n, ok := s.Requested.Int64(); ok && n < gc.MaxCells {
			more = fmt.Sprintf("-mem %d ", 2*(n+int64(s.Reachable)))
		}
	}
	fmt.Fprintf(os.Stderr, "ptrlang: saved; to go on, run: ptrlang resume %s%s\n", more, shellWord(o.flags.save))
}

var plainWord = regexp.MustCompile(`^[\w./][\w./+=:@-]*$`)

// shellWord quotes a file's name, if it needs that to be pasted into a shell.
func shellWord(s string) string {
	if plainWord.MatchString(s) {
		return s
	}
	return "-- '" + strings.ReplaceAll(s, "'", `'\''`) + "'"
}
