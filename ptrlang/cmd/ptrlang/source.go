package main

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ptrlang/ptrgc/internal/files"
	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/internal/snapshot"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// A source is a file that has been read and given to the compiler.
type source struct {
	name, text string
	program    *ptrlang.Program // nil if refused
	refusal    *ptrlang.Error
}

// load reads and compiles a file, or standard input for "-". An error means that
// it is unreadable, not that the program is wrong.
func load(path string, strict bool) (*source, error) {
	s := &source{name: files.Name(path)}
	var err error
	if s.text, err = files.Read(path, ptrlang.MaxSourceBytes); err != nil {
		return nil, err
	}
	compile := ptrlang.Compile
	if strict {
		compile = ptrlang.CompileStrict
	}
	s.program, err = compile(s.text)
	if _, notSnapshot := snapshot.MemSize([]byte(s.text[:min(len(s.text), snapshot.HeaderBytes)])); notSnapshot == nil {
		return nil, fmt.Errorf(`%s: got a saved run, want a program; "ptrlang resume" goes on with it`, s.name)
	}
	if errors.As(err, &s.refusal) && isBinary(s.text) {
		return nil, fmt.Errorf("%s: got binary data, want UTF-8 text, or UTF-16 with a byte-order mark", s.name)
	}
	return s, nil
}

var comments = regexp.MustCompile(`#[^\r\n]*`)

// isBinary reports whether src is no kind of text. Comments may hold anything.
func isBinary(src string) bool {
	if _, encoding := text.Decode(src); encoding != text.UTF8 {
		return false
	}
	src = comments.ReplaceAllString(src, "")
	isControl := func(r rune) bool { return r < ' ' && !unicode.IsSpace(r) }
	return strings.Contains(src, "\x00") || !utf8.ValidString(src) && strings.ContainsFunc(src, isControl)
}

// newMachine returns a job's start.
func (s *source) newMachine(flags *runFlags) func(ptrlang.Config) (*ptrlang.Machine, error) {
	return func(config ptrlang.Config) (*ptrlang.Machine, error) {
		return ptrlang.NewMachine(s.program, flags.mem.Int(), config)
	}
}

func (s *source) printWarning(w syntax.Warning) {
	warning := ptrlang.Warning{Line: w.Line, Col: w.Col, Msg: w.Msg}
	fmt.Fprintf(os.Stderr, "%s:%v\n%s", s.name, warning, text.Excerpt(w.Source, w.Col))
}

// printError prints "file:line:col: message", then the line with a caret.
func (s *source) printError(e *ptrlang.Error) {
	fmt.Fprintf(os.Stderr, "%s:%v\n%s", s.name, e, text.Excerpt(e.Source, e.Col))
}
