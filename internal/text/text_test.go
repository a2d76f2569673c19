package text

import (
	"math/big"
	"strings"
	"testing"
)

func TestDecode(t *testing.T) {
	for src, want := range map[string]struct {
		text     string
		encoding Encoding
	}{
		"a\xe9":                    {"a\xe9", UTF8},
		"\ufeffa":                  {"a", UTF8},
		"\xff\xfea\x00":            {"a", UTF16},
		"\xfe\xff\x00a":            {"a", UTF16},
		"\xff\xfe\x35\xd8\x00\xdc": {"𝐀", UTF16}, // a pair at the very end
		"\xfe\xff\xd8\x35\x00a":    {"\xffa", UTF16},
		"\xfe\xff\xd8\x35":         {"\xff", UTF16},
		"\xfe\xff\x00ab":           {"a\xff", UTF16},
		"\xff\xfe\x00\x00":         {"\xff\xfe\x00\x00", UTF32},
		"\x00\x00\xfe\xff":         {"\x00\x00\xfe\xff", UTF32},
	} {
		if text, encoding := Decode(src); text != want.text || encoding != want.encoding {
			t.Errorf("Decode(%q) = %q, %d, want %+v", src, text, encoding, want)
		}
	}
}

func TestWords(t *testing.T) {
	forty := strings.Repeat("é", 40)
	for _, c := range [][2]string{
		{Shorten(forty), forty}, {Shorten(forty + "x"), forty + "..."},
		{Count(0, "cell"), "0 cells"}, {Count(1, "cell"), "1 cell"},
		{Number(big.NewInt(255), 8), "255"}, {Number(big.NewInt(256), 8), "about 2^9"}, {Number(big.NewInt(-256), 8), "about -2^9"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestFlaw(t *testing.T) {
	for src, want := range map[string]string{
		"":                 "",
		"é\xe9":            "",
		"\ufffd":           "",
		"\xe9":             "got the byte 0xe9, which is not valid UTF-8",
		"\x00":             "got a NUL byte, want text",
		"\xfe\xff\xd8\x35": "got half of a character, want valid UTF-16",
		"\xff\xfe\x00\x00": "got UTF-32 text, want UTF-8 or UTF-16",
	} {
		text, encoding := Decode(src)
		got, _, _ := strings.Cut(encoding.Flaw(text), ";")
		if got != want {
			t.Errorf("%q: got %q, want %q", src, got, want)
		}
	}
}

func TestNearest(t *testing.T) {
	words := []string{"counts", "Count", "while", "if"}
	for word, want := range map[string]string{
		"count": "Count", // another case comes before a slip
		"whlie": "while",
		"whil":  "while",
		"whale": "while",
		"iff":   "if",
		"IF":    "if",
		"of":    "",
		"whlei": "",
	} {
		if got := Nearest(word, words); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", word, got, want)
		}
	}
}

func TestExcerpt(t *testing.T) {
	long := strings.Repeat("x", 300)
	for _, c := range []struct {
		line string
		col  int
		want string
	}{
		{"", 1, ""},
		{"\ta 世 b", 6, "    \ta 世 b\n    \t     ^\n"},
		{"a\x1b", 3, "    a\ufffd\n      ^\n"},
		{long, 150, "    ..." + long[:121] + "...\n" + strings.Repeat(" ", 87) + "^\n"},
	} {
		if got := Excerpt(c.line, c.col); got != c.want {
			t.Errorf("Excerpt(%q, %d) =\n%swant\n%s", c.line, c.col, got, c.want)
		}
	}
}
