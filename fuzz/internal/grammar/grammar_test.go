package grammar

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/ptrlang/ptrgc/fuzz/internal/model"
)

const published = "../../../docs/grammar.ebnf"

func programs(t *testing.T, path string) *rapid.Generator[string] {
	t.Helper()
	g, err := Load(path)
	if err != nil {
		t.Fatal(err)
	}
	return g.Programs()
}

// edited returns the path of a copy of the published grammar with one change.
func edited(t *testing.T, from, to string) string {
	t.Helper()
	text, err := os.ReadFile(published)
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "grammar.ebnf")
	if err := os.WriteFile(path, []byte(strings.Replace(string(text), from, to, 1)), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// derives reports whether one of g's first examples satisfies f.
func derives(g *rapid.Generator[string], f func(string) bool) bool {
	for seed := range 500 {
		if f(g.Example(seed)) {
			return true
		}
	}
	return false
}

func TestProgramsParse(t *testing.T) {
	g := programs(t, published)
	rapid.Check(t, func(t *rapid.T) {
		if line, kind := model.Check(g.Draw(t, "src"), false); kind != model.OK {
			t.Fatalf("%s error on line %d", kind, line)
		}
	})
}

func TestProgramsVary(t *testing.T) {
	g := programs(t, published)
	patterns := []string{`^\x{FEFF}`, `\r\n`, `#`, `\x{A0}`, `\pM`, `-\d{20}`, `(?m)^\t+if\s*=`, `[^\r\n]$`, `(\n[^\n]*){20}`}
	for op := range strings.FieldsSeq("add sub mul div mod lt gt eq leq geq and or nand alloc get set") {
		patterns = append(patterns, `=\s*`+op+`\s`)
	}
	for _, pattern := range patterns {
		if !derives(g, regexp.MustCompile(pattern).MatchString) {
			t.Errorf("no program matches %s", pattern)
		}
	}
	if !derives(g, func(src string) bool { return !utf8.ValidString(src) }) {
		t.Error("every program is UTF-8")
	}
}

func TestWrongGrammarIsCaught(t *testing.T) {
	for from, to := range map[string]string{
		`"nand"`:              `"xor"`,
		`[ "-" ]`:             `[ "+" ]`,
		`Assignment line_end`: `Assignment line_end Body`,
		`operator spacing`:    `operator [ spacing ]`,
	} {
		if !derives(programs(t, edited(t, from, to)), func(src string) bool {
			_, kind := model.Check(src, false)
			return kind == model.Syntax
		}) {
			t.Errorf("with %s for %s, every program still parses", to, from)
		}
	}
}

func TestLoadErrors(t *testing.T) {
	for want, path := range map[string]string{
		"absent.ebnf":        filepath.Join(t.TempDir(), "absent.ebnf"),
		"expected":           edited(t, `"set" .`, `"set"`),
		"missing production": edited(t, `"set"`, `undefined`),
		"no known meaning":   edited(t, `"0" … "9"`, ``),
		"recurs":             edited(t, `space { space }`, `space spacing`),
	} {
		if _, err := Load(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one with %q", err, want)
		}
	}
}
