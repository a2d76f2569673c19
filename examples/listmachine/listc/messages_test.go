package listc_test

import (
	"errors"
	"fmt"
	"os"
	"regexp"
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

// TestMessages also follows each piece of advice, and runs the program that results.
func TestMessages(t *testing.T) {
	data, err := os.ReadFile("testdata/messages.txt")
	check(t, err)
	for _, paragraph := range strings.Split(string(data), "\n\n")[1:] {
		file, rest, _ := strings.Cut(paragraph, "\n")
		src, rest, _ := strings.Cut(rest, "\n=>")
		want, steps, isFollowed := strings.Cut(rest, "\n-> ")
		got := messages(t, src, dialectOf(file))
		if got != strings.TrimSpace(want) {
			t.Errorf("%s\ngot  %s\nwant%s", src, got, want)
		}
		if isFollowed {
			follow(t, file, src, got, strings.Split(strings.TrimSpace(steps), "\n-> "))
		} else if hasAdvice.MatchString(got) {
			t.Errorf("%s\nthe advice is not followed: %s", src, got)
		}
	}
}

var (
	hasAdvice = regexp.MustCompile(`^\d+:\d+: [^w].*; `) // and is no warning
	dictation = regexp.MustCompile(`(?:write|mean) "([^"(]+)`)
)

// follow takes the steps that a message advises. The last says what the program must print.
func follow(t *testing.T, file, src, message string, steps []string) {
	t.Helper()
	last := len(steps) - 1
	for _, step := range steps[:last] {
		old, replacement, isEdit := strings.Cut(step, " becomes")
		switch {
		case !isEdit:
			file = strings.TrimPrefix(step, "rename to ")
		case !strings.Contains(src, old):
			t.Errorf("%s\nhas no %q to change", src, old)
		default:
			src = strings.ReplaceAll(src, old, strings.TrimSpace(replacement))
		}
	}
	if words := dictation.FindStringSubmatch(message); words != nil && !strings.Contains(src, words[1]) {
		t.Errorf("%s\ndoes not follow the advice: %s", src, message)
	}

	p, err := listmachine.Compile(src)
	if !strings.HasSuffix(file, ".out") {
		r := compile(t, src, dialectOf(file))
		if len(r.Warnings) > 0 {
			t.Errorf("%s\ngot the warnings %v", src, r.Warnings)
		}
		p, err = r.Program()
	}
	check(t, err)
	var out strings.Builder
	m, err := listmachine.NewMachine(p, listmachine.DefaultHeapWords, listmachine.Config{Output: &out})
	check(t, err)
	err = m.RunSteps(t.Context(), 1e5)
	if got := "prints " + strings.TrimSpace(out.String()); err != nil || got != steps[last] {
		t.Errorf("%s\n%s, with error %v, want: %s", src, got, err, steps[last])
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
