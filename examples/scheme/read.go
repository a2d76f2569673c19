package main

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ptrlang/ptrgc/gc"
)

// A syntax is a datum as it was read. It is in Go's memory, so the compiler roots nothing.
type syntax struct {
	kind syntaxKind
	pos  position

	value  gc.Value  // of an immediate
	number number    // of a number
	text   string    // of a symbol or a string
	items  []*syntax // of a list or a vector
	tail   *syntax   // what follows a list's dot, if anything; never a list
}

type syntaxKind uint8

const (
	syntaxImmediate syntaxKind = iota // a boolean, a character or a small integer: no object
	syntaxNumber                      // any other number
	syntaxSymbol
	syntaxString
	syntaxList
	syntaxVector
)

func (x *syntax) isSymbol(name string) bool { return x.kind == syntaxSymbol && x.text == name }

func (x *syntax) isProperList() bool { return x.kind == syntaxList && x.tail == nil }

// maxDepth bounds the nesting of the source, since the reader and the compiler recurse on
// Go's stack. Data that a script builds may be of any depth.
const maxDepth = 10_000

var errNotText = errors.New("got a NUL, or bytes that are not UTF-8")

type reader struct {
	src   string
	at    int // the offset of the next byte
	depth int
}

func (r *reader) rest() string { return r.src[r.at:] }

func (r *reader) pos() position { return position(r.at) }

func (r *reader) atEnd() bool { return r.at == len(r.src) }

func (r *reader) sees(prefix string) bool { return strings.HasPrefix(r.rest(), prefix) }

// take consumes prefix, if that comes next.
func (r *reader) take(prefix string) bool {
	if !r.sees(prefix) {
		return false
	}
	r.at += len(prefix)
	return true
}

// next consumes a character.
func (r *reader) next() rune {
	c, size := utf8.DecodeRuneInString(r.rest())
	if c == 0 || c == utf8.RuneError && size == 1 {
		failAt(r.pos(), "%w", errNotText)
	}
	r.at += size
	return c
}

// more reports whether there is another top-level form. It skips the lines that are meant
// for a shell, or for another Scheme.
func (r *reader) more() bool {
	r.skipBlanks()
	for r.sees("#!") || r.sees("#lang") {
		r.skipLine()
		r.skipBlanks()
	}
	return !r.atEnd()
}

func isBlank(c rune) bool { return unicode.IsSpace(c) || c == '\ufeff' }

// skipBlanks skips white space and comments.
func (r *reader) skipBlanks() {
	for {
		r.at = len(r.src) - len(strings.TrimLeftFunc(r.rest(), isBlank))
		switch {
		case r.sees(";"):
			r.skipLine()
		case r.sees("#|"):
			r.skipBlockComment()
		case r.take("#;"):
			r.read()
		default:
			return
		}
	}
}

func (r *reader) skipLine() {
	for !r.atEnd() && !r.sees("\n") && !r.sees("\r") {
		r.at++
	}
}

func (r *reader) skipBlockComment() {
	start := r.pos()
	r.take("#|")
	for open := 1; open > 0; {
		switch {
		case r.atEnd():
			failAt(start, "this comment is not closed: want |#")
		case r.take("#|"):
			open++
		case r.take("|#"):
			open--
		default:
			r.at++
		}
	}
}

// abbreviations has ,@ before the comma that it starts with.
var abbreviations = []struct{ mark, name string }{
	{"'", "quote"},
	{"`", "quasiquote"},
	{",@", "unquote-splicing"},
	{",", "unquote"},
}

// read consumes a datum.
func (r *reader) read() *syntax {
	r.depth++
	defer func() { r.depth-- }()
	if r.depth > maxDepth {
		failAt(r.pos(), "got more than %d levels of nesting", maxDepth)
	}

	before := r.pos()
	r.skipBlanks()
	start := r.pos()
	for _, a := range abbreviations {
		if r.take(a.mark) {
			name := &syntax{kind: syntaxSymbol, pos: start, text: a.name}
			return &syntax{kind: syntaxList, pos: start, items: []*syntax{name, r.read()}}
		}
	}

	switch {
	case r.atEnd():
		failAt(before, "got the end of the file, want an expression")
	case r.seesCloser():
		failAt(start, "got %c, want an expression; are the parentheses balanced?", r.next())
	case r.take("("):
		return r.readItems(&syntax{kind: syntaxList, pos: start}, ")")
	case r.take("["):
		return r.readItems(&syntax{kind: syntaxList, pos: start}, "]")
	case r.take("#("):
		return r.readItems(&syntax{kind: syntaxVector, pos: start}, ")")
	case r.take(`"`):
		return &syntax{kind: syntaxString, pos: start, text: r.readString(start)}
	case r.take(`#\`):
		return &syntax{kind: syntaxImmediate, pos: start, value: character(r.readCharacter(start))}
	}
	return atom(r.readWord(), start)
}

func (r *reader) seesCloser() bool { return r.sees(")") || r.sees("]") }

// readItems consumes the rest of a list or a vector.
func (r *reader) readItems(x *syntax, closer string) *syntax {
	for r.moreItems(x, closer) {
		canEnd := x.kind == syntaxList && len(x.items) > 0
		if canEnd && r.peekWord() == "." {
			r.take(".")
			r.readTail(x, closer)
			break
		}
		x.items = append(x.items, r.read())
	}
	r.take(closer)
	return x
}

// readTail consumes what follows a list's dot.
func (r *reader) readTail(x *syntax, closer string) {
	if !r.moreItems(x, closer) {
		failAt(r.pos(), "got %s, want an expression after the dot", closer)
	}
	tail := r.read()
	if r.moreItems(x, closer) {
		failAt(r.pos(), "got more than one expression after a dot")
	}

	if tail.kind == syntaxList { // (a . (b c)) is (a b c)
		x.items = append(x.items, tail.items...)
		tail = tail.tail
	}
	x.tail = tail
}

// moreItems goes on to x's next item and reports true, or to its closer and reports false.
func (r *reader) moreItems(x *syntax, closer string) bool {
	r.skipBlanks()
	switch {
	case r.atEnd():
		failAt(x.pos, "%s is not closed: got the end of the file, want %s", r.opening(x), closer)
	case r.sees(closer):
		return false
	case r.seesCloser():
		failAt(r.pos(), "got %s, want %s to close %s", r.rest()[:1], closer, r.opening(x))
	}
	return true
}

// opening names a list by how it starts.
func (r *reader) opening(x *syntax) string {
	switch {
	case x.kind == syntaxVector:
		return "#(..."
	case len(x.items) > 0 && x.items[0].kind == syntaxSymbol:
		return r.src[x.pos:x.pos+1] + shorten(x.items[0].text) + " ..."
	}
	return r.src[x.pos:x.pos+1] + "..."
}

func isDelimiter(c rune) bool { return isBlank(c) || strings.ContainsRune("()[]\"';`,", c) }

// peekWord returns what comes before the next delimiter.
func (r *reader) peekWord() string {
	if n := strings.IndexFunc(r.rest(), isDelimiter); n >= 0 {
		return r.rest()[:n]
	}
	return r.rest()
}

func (r *reader) readWord() string {
	word := r.peekWord()
	for range word {
		r.next() // which checks the encoding
	}
	return word
}

// atom returns the boolean, number or symbol that a word spells.
func atom(word string, pos position) *syntax {
	switch word {
	case ".":
		failAt(pos, "got a dot, want an expression")
	case "#t", "#true":
		return &syntax{kind: syntaxImmediate, pos: pos, value: truth}
	case "#f", "#false":
		return &syntax{kind: syntaxImmediate, pos: pos, value: falsehood}
	}

	n, isNumber := parseNumber(word, 10, pos)
	switch {
	case !isNumber:
		return &syntax{kind: syntaxSymbol, pos: pos, text: word}
	case n.exact != nil && isSmall(n.exact):
		return &syntax{kind: syntaxImmediate, pos: pos, value: gc.Int(n.exact.Int64())}
	}
	return &syntax{kind: syntaxNumber, pos: pos, number: n}
}

var characterNames = map[string]rune{
	"null": 0, "alarm": '\a', "backspace": '\b', "tab": '\t', "newline": '\n',
	"return": '\r', "escape": 0x1b, "space": ' ', "delete": 0x7f,
}

// readCharacter consumes what follows #\.
func (r *reader) readCharacter(start position) rune {
	if r.atEnd() {
		failAt(start, "got the end of the file, want a character")
	}
	first := r.next()
	if isDelimiter(first) || r.peekWord() == "" {
		return first
	}

	name := string(first) + r.readWord()
	if c, ok := characterNames[strings.ToLower(name)]; ok {
		return c
	}
	c, ok := parseCodePoint(name[1:])
	if first != 'x' || !ok {
		failAt(start, `got #\%s, want a character such as #\a, #\space or #\x41`, shorten(name))
	}
	return c
}

func parseCodePoint(hex string) (rune, bool) {
	n, err := strconv.ParseUint(hex, 16, 31)
	return rune(n), err == nil && utf8.ValidRune(rune(n))
}

// readString consumes what follows an opening quote.
func (r *reader) readString(start position) string {
	var text []byte
	for !r.take(`"`) {
		switch {
		case r.atEnd():
			failAt(start, `this string is not closed: got the end of the file, want "`)
		case r.sees(`\`):
			text = append(text, r.readEscape()...)
		case r.take("\r\n"), r.take("\r"):
			text = append(text, '\n')
		default:
			text = utf8.AppendRune(text, r.next())
		}
	}
	if !utf8.Valid(text) {
		failAt(start, `got escapes for bytes that are not UTF-8, want characters such as \xe9;`)
	}
	return string(text)
}

var (
	hexEscape  = regexp.MustCompile(`^\\x([[:xdigit:]]+);`)
	lineEscape = regexp.MustCompile(`^\\[ \t]*(\r\n|\r|\n)[ \t]*`)
)

// readEscape consumes one of Scheme's escapes or one of Go's, and returns what it stands for.
func (r *reader) readEscape() string {
	if joint := lineEscape.FindString(r.rest()); joint != "" {
		r.take(joint)
		return ""
	}
	if match := hexEscape.FindStringSubmatch(r.rest()); match != nil {
		if c, ok := parseCodePoint(match[1]); ok {
			r.take(match[0])
			return string(c)
		}
	}

	c, isCharacter, rest, err := strconv.UnquoteChar(r.rest(), '"')
	if err != nil {
		failAt(r.pos(), `got a bad escape, want one such as \n, \", \\ or \x41;`)
	}
	r.at = len(r.src) - len(rest)
	if isCharacter {
		return string(c)
	}
	return string([]byte{byte(c)})
}
