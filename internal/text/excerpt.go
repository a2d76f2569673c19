package text

import (
	"fmt"
	"strings"
	"unicode"
)

// Excerpt returns a line, and under it a caret at the given column. It shows only the part of a
// long line that is near the caret, and replaces unprintable characters other than tabs.
func Excerpt(line string, col int) string {
	const before, after = 80, 40
	if line == "" {
		return ""
	}
	var shown, pad strings.Builder
	if col > before+1 {
		shown.WriteString("...")
		pad.WriteString("   ")
	}
	at := 0
	for _, r := range line {
		if at++; at < col-before {
			continue
		}
		if at > max(col, before)+after {
			shown.WriteString("...")
			break
		}
		if r != '\t' && !unicode.IsGraphic(r) {
			r = unicode.ReplacementChar
		}
		shown.WriteRune(r)
		if at < col {
			pad.WriteString(blankFor(r))
		}
	}
	return fmt.Sprintf("    %s\n    %s^\n", &shown, &pad)
}

// blankFor returns white space as wide as r is in a terminal.
func blankFor(r rune) string {
	switch {
	case r == '\t':
		return "\t"
	case unicode.Is(unicode.Mn, r):
		return ""
	case unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul):
		return "  "
	}
	return " "
}
