package model

import (
	"encoding/binary"
	"strings"
	"testing"
	"unicode/utf16"
)

// nested returns a program whose last line is under the given number of headers.
func nested(headers int, last string) string {
	var b strings.Builder
	for i := range headers {
		b.WriteString(strings.Repeat(" ", i) + "if x\n")
	}
	return b.String() + strings.Repeat(" ", headers) + last
}

func toUTF16(text string, order binary.AppendByteOrder) string {
	var b []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + text)) {
		b = order.AppendUint16(b, unit)
	}
	return string(b)
}

func TestCheck(t *testing.T) {
	type verdict struct {
		line int
		kind Kind
	}
	ok := verdict{0, OK}
	syntax := func(line int) verdict { return verdict{line, Syntax} }
	limit := func(line int) verdict { return verdict{line, Limit} }
	le, be := binary.LittleEndian, binary.BigEndian
	digits := strings.Repeat("0", maxDigits)

	for _, c := range []struct {
		name, src     string
		loose, strict verdict
	}{
		{"mixed line ends", "a=1\rb=2\r\nc=3\n?", syntax(4), syntax(4)},
		{"LF then CR is two ends", "a=1\n\r?", syntax(3), syntax(2)},
		{"blank last line", "a=1\n \u2003", ok, syntax(2)},
		{"comment without a space", "a=1#\xff", ok, syntax(1)},
		{"not UTF-8", "a=1\nb\xff=1", syntax(2), syntax(2)},
		{"second mark", "\ufeff\ufeffa=1", syntax(1), syntax(1)},
		{"little-endian", toUTF16("𝑥=1\r\nif 𝑥", le), ok, ok},
		{"big-endian", toUTF16("𝑥=1\r\n?", be), syntax(2), syntax(2)},
		{"odd last byte", toUTF16("a=1\n", le) + "a", syntax(2), syntax(2)},
		{"lone surrogate", toUTF16("a", be) + "\xd8\x00\x00=\x001", syntax(1), syntax(1)},
		{"lone surrogate in a comment", toUTF16("#", be) + "\xd8\x00\x00\n\x00?", syntax(2), syntax(1)},
		{"marks and digits in a name", "e\u0301٣_=1", ok, ok},
		{"mark starts a name", "\u0301e=1", syntax(1), syntax(1)},
		{"other digits in a constant", "a=٣", syntax(1), syntax(1)},
		{"bare minus", "a=-", syntax(1), syntax(1)},
		{"spacing between words", "a\u3000=add\tb\u00a0c\t", ok, ok},
		{"form feed", "a=1\f", syntax(1), syntax(1)},
		{"wide space indents by one", "if a\n b=1\n\u2003c=1", ok, syntax(3)},
		{"tab after spaces", "if a\n if a\n \tb=1", ok, syntax(3)},
		{"tab before spaces", "if a\n if a\n\t b=1", syntax(3), syntax(3)},
		{"left of the base", " a=1\nb=1", syntax(2), syntax(1)},
		{"closed level", "if a\n b=1\nc=1\n d=1", syntax(4), syntax(4)},
		{"deepest strict header", nested(5, "if x"), ok, ok},
		{"deepest header", nested(1000, "if x"), ok, syntax(7)},
		{"nesting before the statement", nested(1001, "?"), limit(1002), syntax(7)},
		{"indentation before nesting", nested(1000, "a=1\n") + strings.Repeat(" ", 1001) + "a=1", syntax(1002), syntax(7)},
		{"longest constant", "a=-" + digits, ok, ok},
		{"leading zeros count", "a=" + digits + "1\n?", limit(1), limit(1)},
		{"statement before digits", "a=" + digits + "1 b", syntax(1), syntax(1)},
		{"longest source", strings.Repeat("#", maxSourceBytes), ok, syntax(1)},
		{"source too long", strings.Repeat("#", maxSourceBytes+1), limit(1), limit(1)},
	} {
		for strict, want := range map[bool]verdict{false: c.loose, true: c.strict} {
			if line, kind := Check(c.src, strict); (verdict{line, kind}) != want {
				t.Errorf("%s, strict %t: got %d, %s, want %v", c.name, strict, line, kind, want)
			}
		}
	}
}
