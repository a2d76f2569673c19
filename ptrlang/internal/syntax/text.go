package syntax

import (
	"encoding/binary"
	"fmt"
	"iter"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// decode turns a file's bytes into UTF-8 without a byte-order mark, and names
// the encoding it took them for. Whatever is not valid stays invalid, for the
// parser to refuse unless it is in a comment.
func decode(src string) (text, encoding string) {
	switch {
	case strings.HasPrefix(src, "\xff\xfe\x00\x00"), strings.HasPrefix(src, "\x00\x00\xfe\xff"):
		return src, "UTF-32"
	case strings.HasPrefix(src, "\xff\xfe"):
		return fromUTF16([]byte(src[2:]), binary.LittleEndian), "UTF-16"
	case strings.HasPrefix(src, "\xfe\xff"):
		return fromUTF16([]byte(src[2:]), binary.BigEndian), "UTF-16"
	}
	return strings.TrimPrefix(src, "\ufeff"), "UTF-8"
}

func fromUTF16(src []byte, order binary.ByteOrder) string {
	const invalid = 0xff
	text := make([]byte, 0, len(src)/2)
	for ; len(src) >= 2; src = src[2:] {
		r := rune(order.Uint16(src))
		if utf16.IsSurrogate(r) && len(src) >= 4 {
			if pair := utf16.DecodeRune(r, rune(order.Uint16(src[2:]))); pair != unicode.ReplacementChar {
				r, src = pair, src[2:]
			}
		}
		if utf16.IsSurrogate(r) {
			text = append(text, invalid)
		} else {
			text = utf8.AppendRune(text, r)
		}
	}
	if len(src) > 0 {
		text = append(text, invalid)
	}
	return string(text)
}

// encodingProblem returns what is wrong with the bytes of code, or nil.
func encodingProblem(code, encoding string) *problem {
	for i, r := range code {
		switch {
		case r != 0 && (r != utf8.RuneError || strings.HasPrefix(code[i:], string(utf8.RuneError))):
			continue
		case encoding == "UTF-32":
			return problemf(i, "got UTF-32 text, want UTF-8 or UTF-16")
		case r == 0:
			return problemf(i, "got a NUL byte, want text; if this is UTF-16, save it with a byte-order mark, or as UTF-8")
		case encoding == "UTF-16":
			return problemf(i, "got half of a character, want valid UTF-16")
		}
		return problemf(i, "got the byte %#x, which is not valid UTF-8; if the file is in a code page such as Windows-1252, save it as UTF-8", code[i])
	}
	return nil
}

// A line is one line of text, which is indent + code + spacing + comment.
type line struct {
	number, offset int
	indent, code   string
	comment        string // from the "#" on
}

// lines yields the lines of text. They end with LF, CRLF or CR.
func lines(text string) iter.Seq[line] {
	return func(yield func(line) bool) {
		for number, rest := 1, text; rest != ""; number++ {
			l := line{number: number, offset: len(text) - len(rest)}
			l.code, rest = cutLine(rest)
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

// Shorten cuts a word or number that is too long for a message.
func Shorten(s string) string {
	const keep = 40
	if utf8.RuneCountInString(s) <= keep {
		return s
	}
	return fmt.Sprintf("%.*s...", keep, s)
}

// Count returns "1 cell" or "2 cells".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// Lines yields the lines of src, decoded and numbered as the parser sees them.
func Lines(src string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		text, _ := decode(src)
		for number := 1; text != ""; number++ {
			var first string
			if first, text = cutLine(text); !yield(number, first) {
				return
			}
		}
	}
}
