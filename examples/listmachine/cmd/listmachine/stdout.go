package main

import (
	"fmt"
	"os"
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
	out, outErr := os.Stdout.Stat()
	diagnostics, err := os.Stderr.Stat()
	if s.midLine && outErr == nil && err == nil && os.SameFile(out, diagnostics) {
		fmt.Fprintln(os.Stderr)
		s.midLine = false
	}
}
