package main

import (
	"fmt"
	"os"

	"github.com/ptrlang/ptrgc/internal/files"
)

// stdout is standard output, and knows whether a line is left open there.
type stdout struct{ midLine bool }

func (s *stdout) Write(p []byte) (int, error) {
	if len(p) > 0 {
		s.midLine = p[len(p)-1] != '\n'
	}
	return os.Stdout.Write(p)
}

// endLine keeps a message or a prompt off the program's last line, if both
// streams go to one place. Standard output stays the program's alone.
func (s *stdout) endLine() {
	if s.midLine && files.SameStream(os.Stdout, os.Stderr) {
		fmt.Fprintln(os.Stderr)
		s.midLine = false
	}
}
