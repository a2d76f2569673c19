package listc

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ptrlang/ptrgc/internal/text"
)

// A token is a word, number or symbol of the source.
type token struct {
	text string
	mark
	kind tokenKind
}

// A mark is a point in the source from which scanning can start again.
type mark struct {
	pos
	offset int32 // in bytes
}

type tokenKind uint8

const (
	endToken tokenKind = iota // the end of the file
	badToken                  // what cannot be scanned; its text is the error message
	nameToken
	numberToken
	keywordToken
	symbolToken
)

// is reports whether t is the given keyword or symbol.
func (t token) is(text string) bool { return t.text == text && t.kind != nameToken }

func (t token) isType() bool { return t.is("int") || t.is("char") || t.is("dynamic") }

func (t token) isIncrement() bool { return t.is("++") || t.is("--") }

// isLast reports whether scanning stops at t.
func (t token) isLast() bool { return t.kind == endToken || t.kind == badToken }

// end returns the position just after t.
func (t token) end() pos { return pos{t.line, t.col + int32(len(t.text))} }

// String describes t in a message.
func (t token) String() string {
	if t.kind == endToken {
		return "the end of the file"
	}
	return quote(t.text)
}

func quote(s string) string { return strconv.Quote(text.Shorten(s)) }

var (
	// "for", "switch" and "case" are not here: the book lets them be names.
	keywords  = strings.Fields("char else false if int null print println return true void while")
	listWords = strings.Fields("car cdr cons dynamic nil setcar setcdr") // keywords of List-C

	// The longer symbols come first, since the first that fits is taken.
	symbols = strings.Fields(`== != <= >= && || ++ -- += -= *= /= %=
		( ) ; , = + - * / % < > ! & [ ] { } ? :`)
)

func (d Dialect) keywords() []string {
	if d == MicroC {
		return keywords
	}
	return slices.Concat(keywords, listWords)
}

const (
	unclosedComment = `this comment is never closed; comments nest, so each "/*" needs its own "*/"`
	commentPastCR   = "this comment runs past a CR, to the next LF; use one kind of line end"
)

// A scanner cuts the source into tokens, one at a time. A copy of it scans on by itself.
type scanner struct {
	src      string
	rest     string // the end of src that is not yet scanned
	at       pos    // of rest
	encoding text.Encoding
	keywords []string

	onCommentPastCR func(pos) // may be nil
}

func newScanner(src string, encoding text.Encoding, d Dialect) scanner {
	return scanner{src: src, rest: src, at: pos{1, 1}, encoding: encoding, keywords: d.keywords()}
}

// next returns the next token. It does not move past an endToken or a badToken. The
// parser reports a bad token when it gets there, so an earlier mistake comes first.
func (s *scanner) next() token {
	s.skipBlanks()
	switch {
	case s.rest == "":
		return s.take(endToken, 0)
	case strings.HasPrefix(s.rest, "/*"):
		return s.bad(unclosedComment)
	case s.atDigit():
		return s.number()
	case isLetter(rune(s.rest[0])), s.rest[0] == '_':
		return s.word()
	}
	return s.symbol()
}

func (s *scanner) atDigit() bool { return s.rest != "" && isDigit(rune(s.rest[0])) }

// skipBlanks skips white space and comments. It stops at a comment that is never closed.
func (s *scanner) skipBlanks() {
	for {
		s.skip(s.span(isSpace))
		switch {
		case strings.HasPrefix(s.rest, "//"):
			s.lineComment()
		case strings.HasPrefix(s.rest, "/*"):
			length, isClosed := blockCommentLength(s.rest)
			if !isClosed {
				return
			}
			s.skip(length)
		default:
			return
		}
	}
}

func (s *scanner) lineComment() {
	comment, _, _ := strings.Cut(s.rest, "\n")
	if s.onCommentPastCR != nil && strings.Contains(strings.TrimSpace(comment), "\r") {
		s.onCommentPastCR(s.at)
	}
	s.skip(len(comment))
}

// blockCommentLength measures the comment that starts src, with those nested in it.
func blockCommentLength(src string) (length int, isClosed bool) {
	depth := 0
	for length < len(src) {
		switch {
		case strings.HasPrefix(src[length:], "/*"):
			depth++
			length += 2
		case strings.HasPrefix(src[length:], "*/"):
			depth--
			length += 2
		default:
			length++
		}
		if depth == 0 {
			return length, true
		}
	}
	return length, false
}

// number takes in any letters and points too, so as to refuse 0x1F or 1.5 as a whole.
func (s *scanner) number() token {
	digits := s.rest[:s.span(func(r rune) bool { return isWordPart(r) || r == '.' })]
	if strings.TrimFunc(digits, isDigit) != "" {
		return s.bad(numberAdvice(digits))
	}
	if _, err := strconv.ParseInt(digits, 10, 32); err != nil {
		return s.bad(fmt.Sprintf("got %s, want a number up to %d", quote(digits), math.MaxInt32))
	}
	return s.take(numberToken, len(digits))
}

// word takes in underscores too, so as to refuse my_name as a whole.
func (s *scanner) word() token {
	word := s.rest[:s.span(isWordPart)]
	switch {
	case strings.Contains(word, "_"):
		return s.bad(underscoreAdvice(word, s.src))
	case slices.Contains(s.keywords, word):
		return s.take(keywordToken, len(word))
	}
	return s.take(nameToken, len(word))
}

func (s *scanner) symbol() token {
	if s.atTwoMinusSigns() {
		return s.take(symbolToken, len("-"))
	}
	for _, symbol := range symbols {
		if s.rest[0] == symbol[0] && strings.HasPrefix(s.rest, symbol) {
			return s.take(symbolToken, len(symbol))
		}
	}
	if flaw := s.encoding.Flaw(s.rest); flaw != "" {
		return s.bad(flaw)
	}
	return s.bad(characterAdvice(s.rest))
}

// atTwoMinusSigns reports whether "--" and a number come next. In the book, which has no
// "--", a--1 is a - (-1).
func (s *scanner) atTwoMinusSigns() bool {
	if !strings.HasPrefix(s.rest, "--") {
		return false
	}
	ahead := scanner{rest: s.rest[len("--"):]}
	ahead.skipBlanks()
	return ahead.atDigit()
}

func (s *scanner) here() mark { return mark{s.at, int32(len(s.src) - len(s.rest))} }

func (s *scanner) take(kind tokenKind, length int) token {
	t := token{s.rest[:length], s.here(), kind}
	s.skip(length)
	return t
}

func (s *scanner) bad(msg string) token { return token{msg, s.here(), badToken} }

// span returns the number of bytes before the first character that is not wanted.
func (s *scanner) span(wanted func(rune) bool) int {
	return len(s.rest) - len(strings.TrimLeftFunc(s.rest, wanted))
}

func (s *scanner) skip(length int) {
	for _, r := range s.rest[:length] {
		s.at.col++
		if r == '\n' {
			s.at = pos{s.at.line + 1, 1}
		}
	}
	s.rest = s.rest[length:]
}

func isDigit(r rune) bool    { return '0' <= r && r <= '9' }
func isLetter(r rune) bool   { return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' }
func isWordPart(r rune) bool { return isLetter(r) || isDigit(r) || r == '_' }

// isSpace is true of no-break spaces too, which come with code copied from a web page.
func isSpace(r rune) bool {
	if r < utf8.RuneSelf {
		return r == ' ' || r == '\t' || r == '\r' || r == '\n'
	}
	return unicode.Is(unicode.Zs, r)
}
