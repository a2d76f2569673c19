package syntax

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ptrlang/ptrgc/internal/text"
)

// encodingProblem returns what is wrong with the bytes of code, or nil.
func encodingProblem(code string, encoding text.Encoding) *problem {
	for i := range code {
		if flaw := encoding.Flaw(code[i:]); flaw != "" {
			return problemf(i, "%s", flaw)
		}
	}
	return nil
}

// A line is one line of text, which is indent + code + spacing + comment.
type line struct {
	number, offset int
	length         int // the line's length in bytes, without its line ending
	indent, code   string
	comment        string // the text from the "#" on
}

// lines yields the lines of text. They end with LF, CRLF or CR.
func lines(text string) iter.Seq[line] {
	return func(yield func(line) bool) {
		for number, rest := 1, text; rest != ""; number++ {
			l := line{number: number, offset: len(text) - len(rest)}
			l.code, rest = cutLine(rest)
			l.length = len(l.code)
			if i := strings.IndexByte(l.code, '#'); i >= 0 {
				l.code, l.comment = l.code[:i], l.code[i:]
			}
			code := strings.TrimLeftFunc(l.code, isSpace)
			l.indent, l.code = l.code[:len(l.code)-len(code)], strings.TrimRightFunc(code, isSpace)
			if !yield(l) {
				return
			}
		}
	}
}

func cutLine(text string) (first, rest string) {
	for i := range len(text) {
		switch text[i] {
		case '\n':
			return text[:i], text[i+1:]
		case '\r':
			return text[:i], strings.TrimPrefix(text[i+1:], "\n")
		}
	}
	return text, ""
}

func isSpace(r rune) bool {
	return r == ' ' || r == '\t' || r >= utf8.RuneSelf && unicode.Is(unicode.Zs, r)
}

// Lines yields the lines of src, decoded and numbered as the parser sees them.
func Lines(src string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		rest, _ := text.Decode(src)
		for number := 1; rest != ""; number++ {
			var first string
			if first, rest = cutLine(rest); !yield(number, first) {
				return
			}
		}
	}
}
