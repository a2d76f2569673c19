package grammar

import (
	"slices"
	"unicode"

	"pgregory.net/rapid"
)

// informal derives the productions that the grammar defines in comments.
var informal = map[string]func(*derivation){
	"Indent":          (*derivation).indent,
	"Dedent":          (*derivation).dedent,
	"Margin":          (*derivation).margin,
	"letter":          character("abcXYZ", unicode.L),
	"mark":            character("\u0301", unicode.M),
	"unicode_digit":   character("019", unicode.Nd),
	"space_separator": spaceSeparator,
	"comment_char":    (*derivation).commentChar,
}

var spaceSeparator = character(" ", unicode.Zs)

// character derives one of the usual characters, or any from the table.
func character(usual string, table *unicode.RangeTable) func(*derivation) {
	g := rapid.RuneFrom([]rune(usual), table)
	return func(d *derivation) { d.text.WriteRune(g.Draw(d.t, "character")) }
}

func (d *derivation) indent() {
	d.indents = append(d.indents, rapid.SliceOfN(rapid.Bool(), 1, 4).Draw(d.t, "indent"))
}

func (d *derivation) dedent() {
	d.indents = d.indents[:max(0, len(d.indents)-1)]
}

func (d *derivation) margin() {
	for _, tab := range slices.Concat(d.indents...) {
		if tab {
			d.text.WriteByte('\t')
		} else {
			spaceSeparator(d)
		}
	}
}

var commentChars = rapid.OneOf(
	rapid.Map(rapid.Rune(), func(r rune) string { return string(r) }),
	rapid.Map(rapid.Byte(), func(b byte) string { return string([]byte{b}) }),
	rapid.SampledFrom([]string{"#", "=", "\xff", "\u0085", "\u2028"}),
).Filter(func(s string) bool { return s != "\r" && s != "\n" })

func (d *derivation) commentChar() { d.text.WriteString(commentChars.Draw(d.t, "comment")) }
