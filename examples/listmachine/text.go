package listmachine

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ptrlang/ptrgc/internal/text"
)

// decodeText returns src as UTF-8 with LF line ends and no byte-order mark.
func decodeText(src string) string {
	src, _ = text.Decode(src)
	src = strings.ReplaceAll(src, "\r\n", "\n")
	return strings.ReplaceAll(src, "\r", "\n")
}

// A Place is a line and a column, counted from 1.
type Place struct{ Line, Col int32 }

// after returns the place that follows text, which starts at p.
func (p Place) after(text string) Place {
	if i := strings.LastIndexByte(text, '\n'); i >= 0 {
		p, text = Place{p.Line + int32(strings.Count(text, "\n")), 1}, text[i+1:]
	}
	return Place{p.Line, p.Col + int32(utf8.RuneCountInString(text))}
}

// A token is a word of the source. Its text is empty at the end.
type token struct {
	text string
	Place
}

// String describes the token in a message.
func (t token) String() string {
	switch {
	case t.text == "":
		return "the end of the file"
	case strings.ContainsAny(t.text, "\x00\ufffd"): // as which invalid bytes count
		return "data that is neither UTF-8 text nor UTF-16 with a byte-order mark"
	}
	if start, isCut := strings.CutSuffix(text.Shorten(t.text), "..."); isCut {
		return strconv.Quote(start) + "..."
	}
	return strconv.Quote(t.text)
}

// separates is true of the semicolon too, since the book lists code with it.
func separates(r rune) bool { return unicode.IsSpace(r) || r == ';' }

func (a *assembler) scan() token {
	rest := strings.TrimLeftFunc(a.rest, separates)
	for strings.HasPrefix(rest, "#") {
		_, rest, _ = strings.Cut(rest, "\n")
		rest = strings.TrimLeftFunc(rest, separates)
	}
	t := token{rest, a.at.after(a.rest[:len(a.rest)-len(rest)])}
	if i := strings.IndexFunc(rest, func(r rune) bool { return separates(r) || r == '#' || r == ':' }); i >= 0 {
		if rest[i] == ':' {
			i++
		}
		t.text = rest[:i]
	}
	a.rest, a.at = rest[len(t.text):], t.after(t.text)
	return t
}
