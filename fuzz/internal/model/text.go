package model

import (
	"encoding/binary"
	"strings"
	"unicode"
	"unicode/utf16"
)

// notUTF8 stands in for a broken piece of UTF-16.
const notUTF8 = "\xff"

// lines decodes src and splits it into lines without their ends.
func lines(src string) []string {
	text := strings.ReplaceAll(decode(src), "\r\n", "\n")
	all := strings.Split(strings.ReplaceAll(text, "\r", "\n"), "\n")
	if last := len(all) - 1; all[last] == "" {
		return all[:last]
	}
	return all
}

// decode removes a byte-order mark and converts the UTF-16 that one announces.
func decode(src string) string {
	if rest, ok := strings.CutPrefix(src, "\xff\xfe"); ok {
		return fromUTF16([]byte(rest), binary.LittleEndian)
	}
	if rest, ok := strings.CutPrefix(src, "\xfe\xff"); ok {
		return fromUTF16([]byte(rest), binary.BigEndian)
	}
	return strings.TrimPrefix(src, "\ufeff")
}

func fromUTF16(b []byte, order binary.ByteOrder) string {
	var text strings.Builder
	for len(b) >= 2 {
		unit := rune(order.Uint16(b))
		b = b[2:]
		pair := unicode.ReplacementChar
		if len(b) >= 2 {
			pair = utf16.DecodeRune(unit, rune(order.Uint16(b)))
		}
		switch {
		case pair != unicode.ReplacementChar:
			text.WriteRune(pair)
			b = b[2:]
		case utf16.IsSurrogate(unit):
			text.WriteString(notUTF8)
		default:
			text.WriteRune(unit)
		}
	}
	if len(b) > 0 {
		text.WriteString(notUTF8)
	}
	return text.String()
}

func isSpacing(r rune) bool {
	return r == '\t' || unicode.Is(unicode.Zs, r)
}

// plainSpaces turns every space separator in an indentation into a space.
func plainSpaces(indent string) string {
	return strings.Map(func(r rune) rune {
		if r == '\t' {
			return r
		}
		return ' '
	}, indent)
}

func isName(word string) bool {
	for i, r := range word {
		inner := r == '_' || unicode.IsDigit(r) || unicode.IsMark(r)
		if !unicode.IsLetter(r) && (i == 0 || !inner) {
			return false
		}
	}
	return word != ""
}

func isConstant(word string) bool {
	digits := strings.TrimPrefix(word, "-")
	return digits != "" && strings.Trim(digits, "0123456789") == ""
}
