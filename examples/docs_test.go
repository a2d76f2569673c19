// Package examples_test checks the module as a whole: its manual and its imports.
package examples_test

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const root = ".."

var (
	codeBlock = regexp.MustCompile("(?ms)^```(\\w+)\n(.*?)^```$")
	link      = regexp.MustCompile(`\]\(([^)#]*)(?:#([^)]*))?\)`)
	lineEnd   = regexp.MustCompile(`(?m) +$`)

	heading     = regexp.MustCompile(`(?m)^#{1,6} +(.*?) *$`)
	punctuation = regexp.MustCompile(`[^\pL\pM\pN_ -]`)
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// pages returns the text of the READMEs and of each page under docs, by path.
func pages(t *testing.T) map[string]string {
	paths, err := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	check(t, err)
	paths = append(paths, filepath.Join(root, "README.md"))
	paths = append(paths, filepath.Join(root, "examples", "scheme", "README.md"))

	texts := make(map[string]string)
	for _, path := range paths {
		text, err := os.ReadFile(path)
		check(t, err)
		texts[path] = string(text)
	}
	return texts
}

// output runs a command in the module's root, and returns all that it prints.
func output(t *testing.T, name string, args ...string) string {
	t.Helper()
	cmd := exec.Command(name, args...)
	cmd.Dir = root
	out, err := cmd.CombinedOutput()
	if _, ran := errors.AsType[*exec.ExitError](err); !ran {
		check(t, err)
	}
	return string(out)
}

func wantOutput(t *testing.T, what, got, want string) {
	t.Helper()
	if tidy := func(s string) string { return lineEnd.ReplaceAllString(strings.TrimRight(s, "\n"), "") }; tidy(got) != tidy(want) {
		t.Errorf("%s\nprints\n%s\nbut the page says\n%s", what, got, want)
	}
}

// TestManual runs each go, ptr and c block, and wants the next block as its output.
// A c block is List-C, and gets the argument 4.
// In a console block it runs each line that starts with "$ ", and goes on with "> ".
func TestManual(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip(err)
	}
	bin := t.TempDir()
	wantOutput(t, "go build", output(t, "go", "build", "-o", bin, "./ptrlang/cmd/ptrlang", "./examples/listmachine/cmd/listmachine"), "")
	t.Setenv("PATH", bin+string(filepath.ListSeparator)+os.Getenv("PATH"))

	ran := make(map[string]int)
	runners := map[string]string{"go": `go run "$0"`, "ptr": `ptrlang run "$0"`, "c": `listmachine -lang listc "$0" 4`}
	for path, text := range pages(t) {
		blocks := codeBlock.FindAllStringSubmatch(text, -1)
		for i, block := range blocks {
			language, code := block[1], block[2]
			ran[language]++
			if runner, ok := runners[language]; ok {
				if i+1 == len(blocks) {
					t.Fatalf("%s: the last block has no output after it", path)
				}
				file := filepath.Join(t.TempDir(), "main."+language)
				check(t, os.WriteFile(file, []byte(code), 0o600))
				wantOutput(t, path+":\n"+code, output(t, "sh", "-c", runner, file), blocks[i+1][2])
			}
			if language == "console" {
				for _, exchange := range strings.Split("\n"+code, "\n$ ")[1:] {
					command, want, _ := strings.Cut(strings.ReplaceAll(exchange, "\n> ", "\r"), "\n")
					command = strings.ReplaceAll(command, "\r", "\n")
					wantOutput(t, path+": "+command, output(t, "sh", "-c", command), want)
				}
			}
		}
	}
	if ran["go"] == 0 || ran["ptr"] == 0 || ran["c"] == 0 || ran["console"] == 0 {
		t.Errorf("found only these blocks: %v", ran)
	}
}

// anchors returns the anchors of a page's headings, as GitHub makes them: in lower case,
// without punctuation, with hyphens for spaces, and numbered if they repeat.
func anchors(page string) []string {
	var all []string
	for _, m := range heading.FindAllStringSubmatch(withoutCode(page), -1) {
		title := link.ReplaceAllString(m[1], "")
		title = punctuation.ReplaceAllString(strings.ToLower(title), "")
		plain := strings.ReplaceAll(title, " ", "-")

		anchor := plain
		for n := 1; slices.Contains(all, anchor); n++ {
			anchor = fmt.Sprintf("%s-%d", plain, n)
		}
		all = append(all, anchor)
	}
	return all
}

func withoutCode(page string) string { return codeBlock.ReplaceAllString(page, "") }

func TestAnchors(t *testing.T) {
	page := strings.Join([]string{
		"# The collector's parts",
		"## Rule 1: mark-sweep, `snake_case` & Čech ",
		"```sh\n# a comment\n```",
		"### See [the tutorial](tutorial.md#idioms)",
		"## run",
		"#error is no heading",
		"## Run",
	}, "\n")
	want := []string{
		"the-collectors-parts", "rule-1-mark-sweep-snake_case--čech", "see-the-tutorial",
		"run", "run-1",
	}
	if got := anchors(page); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLinks(t *testing.T) {
	texts := pages(t)
	for path, text := range texts {
		for _, m := range link.FindAllStringSubmatch(withoutCode(text), -1) {
			file, anchor := m[1], m[2]
			target := path
			if file != "" {
				target = filepath.Join(filepath.Dir(path), file)
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: the link %s leads to no file", path, m[0])
			} else if anchor != "" && !slices.Contains(anchors(texts[target]), anchor) {
				t.Errorf("%s: the link %s leads to no heading", path, m[0])
			}
		}
	}
}

func TestJobFinishesInASecondProcess(t *testing.T) {
	file := filepath.Join(t.TempDir(), "job.snapshot")
	wantOutput(t, "job", output(t, "go", "run", "./examples/job", file), "waiting after 2 steps")
	wantOutput(t, "job 5", output(t, "go", "run", "./examples/job", file, "5"), "total 60 after 5 steps")
}
