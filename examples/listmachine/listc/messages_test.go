package listc_test

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/examples/listmachine"
	"github.com/ptrlang/ptrgc/examples/listmachine/listc"
)

// messages returns the error or the warnings for src, one to a line.
func messages(t *testing.T, src string, d listc.Dialect) string {
	t.Helper()
	r, err := listc.Compile(src, d)
	if err != nil {
		if !errors.Is(err, listmachine.ErrSyntax) {
			t.Errorf("%s: got %v, want it to match ErrSyntax", src, err)
		}
		return err.Error()
	}
	var lines []string
	for _, w := range r.Warnings {
		lines = append(lines, fmt.Sprint(w))
	}
	return strings.Join(lines, "\n")
}

func TestMessages(t *testing.T) {
	data, err := os.ReadFile("testdata/messages.txt")
	check(t, err)
	for _, paragraph := range strings.Split(string(data), "\n\n")[1:] {
		file, rest, _ := strings.Cut(paragraph, "\n")
		src, want, _ := strings.Cut(rest, "\n=>")
		if got := messages(t, src, dialectOf(file)); got != strings.TrimSpace(want) {
			t.Errorf("%s\ngot  %s\nwant%s", src, got, want)
		}
	}
}

func TestMessagesAboutBytes(t *testing.T) {
	for src, want := range map[string]string{
		"int \xe6;":                     "1:5: got the byte 0xe6, which is not valid UTF-8",
		"i\x00n\x00t\x00":               "got a NUL byte",
		"\xff\xfe\x00\x00i\x00\x00\x00": "1:1: got UTF-32 text",
		"int\rx\r\r@":                   `4:1: got "@"`,
		"void main() {} // a\rint\n":    "1:16: warning: this comment runs past a CR",
	} {
		if got := messages(t, src, listc.ListC); !strings.Contains(got, want) {
			t.Errorf("%q: got %q, want %q", src, got, want)
		}
	}
}
