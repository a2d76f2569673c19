package syntax

import (
	"strconv"
	"unicode"
	"unicode/utf8"

	"github.com/ptrlang/ptrgc/internal/text"
)

type tokenKind uint8

const (
	end tokenKind = iota
	name
	number
	equals
	badWord // letters and digits that make neither a name nor a number
	symbol  // any other character
)

type token struct {
	kind   tokenKind
	text   string
	offset int
}

// String describes the token in a message.
func (t token) String() string {
	switch t.kind {
	case end:
		return "the end of the line"
	case number:
		return "the number " + text.Shorten(t.text)
	}
	return strconv.Quote(text.Shorten(t.text))
}

// tokens are the start of a line: enough for the longest statement and its end.
// Those past the last are of kind end.
type tokens [6]token

func tokenize(code string) (ts tokens) {
	rest := code
	for i := range ts {
		rest = rest[span(rest, isSpace):]
		kind, n := nextToken(rest)
		ts[i] = token{kind, rest[:n], len(code) - len(rest)}
		rest = rest[n:]
	}
	return ts
}

// nextToken returns the kind and length of the token at the start of s.
func nextToken(s string) (tokenKind, int) {
	first, size := utf8.DecodeRuneInString(s)
	switch {
	case s == "":
		return end, 0
	case first == '=':
		return equals, 1
	case !inName(first) && (first != '-' || len(s) == 1 || !isDigit(rune(s[1]))):
		return symbol, size
	}
	n := size + span(s[size:], inName)
	switch {
	case unicode.IsLetter(first):
		return name, n
	case (first == '-' || isDigit(first)) && size+span(s[size:], isDigit) == n:
		return number, n
	}
	return badWord, n
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// span returns the length of the longest prefix of s whose characters all pass test.
func span(s string, test func(rune) bool) int {
	for i, r := range s {
		if !test(r) {
			return i
		}
	}
	return len(s)
}

// inName reports whether r may be part of a name. Combining marks may, since many scripts cannot
// spell a word without them.
func inName(r rune) bool {
	if r < utf8.RuneSelf {
		return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || isDigit(r) || r == '_'
	}
	return unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark)
}

// IsName reports whether s can name a variable.
func IsName(s string) bool {
	kind, n := nextToken(s)
	return kind == name && n == len(s)
}
