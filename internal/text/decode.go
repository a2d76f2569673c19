// Package text decodes source files, and words messages.
package text

import (
	"encoding/binary"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

// An Encoding is what a file's byte-order mark says it is in.
type Encoding uint8

// The encodings that Decode tells apart.
const (
	UTF8 Encoding = iota // or there is no mark
	UTF16
	UTF32 // which is not decoded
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
