// Package text decodes source files, and helps to write error messages.
package text

import (
	"encoding/binary"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// An Encoding is what a file's byte-order mark says it is in.
type Encoding uint8

// The encodings that Decode tells apart.
const (
	UTF8 Encoding = iota // also for a file with no mark
	UTF16
	UTF32 // recognised, but not decoded
)

// Decode turns a file's bytes into UTF-8 without a byte-order mark. Whatever is
// not valid stays invalid, for a parser to refuse unless it is in a comment.
func Decode(src string) (string, Encoding) {
	switch {
	case strings.HasPrefix(src, "\xff\xfe\x00\x00"), strings.HasPrefix(src, "\x00\x00\xfe\xff"):
		return src, UTF32
	case strings.HasPrefix(src, "\xff\xfe"):
		return fromUTF16([]byte(src[2:]), binary.LittleEndian), UTF16
	case strings.HasPrefix(src, "\xfe\xff"):
		return fromUTF16([]byte(src[2:]), binary.BigEndian), UTF16
	}
	return strings.TrimPrefix(src, "\ufeff"), UTF8
}

// Flaw returns a message if rest, a part of what [Decode] returned, starts with a
// NUL or with bytes that make no character. Otherwise it returns "".
func (e Encoding) Flaw(rest string) string {
	r, size := utf8.DecodeRuneInString(rest)
	isInvalid := r == utf8.RuneError && size == 1
	switch {
	case r != 0 && !isInvalid:
		return ""
	case e == UTF32:
		return "got UTF-32 text, want UTF-8 or UTF-16"
	case r == 0:
		return "got a NUL byte, want text; " +
			"if this is UTF-16, save it with a byte-order mark, or as UTF-8"
	case e == UTF16:
		return "got half of a character, want valid UTF-16"
	}
	return fmt.Sprintf("got the byte %#x, which is not valid UTF-8; "+
		"if the file is in a code page such as Windows-1252, save it as UTF-8", rest[0])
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
