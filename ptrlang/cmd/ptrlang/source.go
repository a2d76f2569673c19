package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ptrlang/ptrgc/ptrlang"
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
	s := &source{name: path}
	if path == "-" {
		s.name = "<stdin>"
	}
	data, err := read(path)
	if err != nil {
		return nil, fileError(s.name, err)
	}
	s.text = string(data)
	compile := ptrlang.Compile
	if strict {
		compile = ptrlang.CompileStrict
	}
	s.program, err = compile(s.text)
	if errors.As(err, &s.refusal) && isBinary(s.text) {
		return nil, fmt.Errorf("%s: got binary data, want UTF-8 text, or UTF-16 with a byte-order mark", s.name)
	}
	return s, nil
}

// read stops one byte past the limit, which is enough for the compiler to refuse.
func read(path string) ([]byte, error) {
	f := os.Stdin
	if path != "-" {
		var err error
		if f, err = os.Open(path); err != nil {
			return nil, err
		}
		defer f.Close() //nolint:errcheck // only read
	}
	return io.ReadAll(io.LimitReader(f, ptrlang.MaxSourceBytes+1))
}

// fileError names the user's file, in place of a system call and its argument.
func fileError(name string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}

func isBinary(text string) bool {
	for _, mark := range []string{"\xff\xfe", "\xfe\xff", "\x00\x00\xfe\xff"} {
		if strings.HasPrefix(text, mark) {
			return false
		}
	}
	isControl := func(r rune) bool { return r < ' ' && !unicode.IsSpace(r) }
	return strings.Contains(text, "\x00") || !utf8.ValidString(text) && strings.ContainsFunc(text, isControl)
}

// printError prints "file:line:col: message", then the line with a caret.
func (s *source) printError(e *ptrlang.Error) {
	fmt.Fprintf(os.Stderr, "%s:%v\n%s", s.name, e, excerpt(e.Source, e.Col))
}

// excerpt returns a line, and under it a caret at the given column. It shows
// only the neighbourhood of the caret, and nothing that a terminal would obey.
func excerpt(line string, col int) string {
	const before, after = 80, 40
	if line == "" {
		return ""
	}
	var text, pad strings.Builder
	if col > before+1 {
		text.WriteString("...")
		pad.WriteString("   ")
	}
	at := 0
	for _, r := range line {
		if at++; at < col-before {
			continue
		}
		if at > max(col, before)+after {
			text.WriteString("...")
			break
		}
		if r != '\t' && !unicode.IsGraphic(r) {
			r = unicode.ReplacementChar
		}
		text.WriteRune(r)
		if at < col {
			pad.WriteString(blankFor(r))
		}
	}
	return fmt.Sprintf("    %s\n    %s^\n", &text, &pad)
}

// blankFor returns white space as wide as r is in a terminal.
func blankFor(r rune) string {
	switch {
	case r == '\t':
		return "\t"
	case unicode.Is(unicode.Mn, r):
		return ""
	case unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul):
		return "  "
	}
	return " "
}
