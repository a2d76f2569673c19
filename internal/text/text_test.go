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
