package ptrlang_test

import (
	"fmt"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/ptrlang"
)

func TestMessages(t *testing.T) {
	for _, src := range strings.Split(readFile(t, "testdata/errors.txt"), "---\n")[1:] {
		before, after, _ := strings.Cut(src, "### ")
		want := fmt.Sprint(strings.Count(before, "\n")+1, ":", strings.TrimSpace(after))
		if _, err := ptrlang.DoPtr(src, 10); fmt.Sprint(err) != want {
			t.Errorf("%s\ngot  %v\nwant %s", before, err, want)
		}
	}
}

func TestEncodings(t *testing.T) {
	for src, want := range map[string]string{
		"x = 1 # caf\xe9 \x00":                       "",
		"\ufeffif\u00a0y\r\u00a0z = 2\rx\u202f=\t1":  "",
		"\xff\xfex\x00=\x001\x00#\x00=\xd8\x00\xde":  "",
		"\xfe\xff\x00x\x00=\x001\x00#\xd8\x00\x00\n": "",
		"x = 1\nमान = 2":                             "",
		"x = 1\ncaf\xe9 = 1":                         "2:4: syntax error: got the byte 0xe9, which is not valid UTF-8",
		"x\x00=\x001\x00":                            "1:2: syntax error: got a NUL byte, want text; if this is UTF-16",
		"\xff\xfex\x00=\x001":                        "1:3: syntax error: got half of a character, want valid UTF-16",
		"\xff\xfe\x00\x00x\x00\x00\x00":              "1:1: syntax error: got UTF-32 text",
		"x\u200b = 1":                                "1:2: syntax error: got \"\\u200b\" (U+200B), want \"=\" after \"x\"; that character is invisible",
	} {
		vars, err := ptrlang.DoPtr(src, 0)
		if want == "" && (err != nil || vars["x"] != ptrlang.Int(1)) || !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("%q: got %v and error %v, want %q", src, vars, err, want)
		}
	}
}

func TestVariablesAsTheyStood(t *testing.T) {
	vars, err := ptrlang.DoPtr("a = 1\nb = div a c\nd = 2", 0)
	want := ptrlang.Vars{"a": ptrlang.Int(1), "c": ptrlang.Int(0), ptrlang.ErrorVar: ptrlang.Int(2)}
	if e := failure(t, err, ptrlang.ErrDivideByZero); !reflect.DeepEqual(vars, want) || e.Source != "b = div a c" {
		t.Errorf("got %v and %+v, want %v", vars, e, want)
	}
}

func TestShortage(t *testing.T) {
	m := newMachine(t, "two = 2\nother = alloc two two\nwhile two\n list = alloc two list", 9, ptrlang.Config{})
	got := failure(t, m.Run(t.Context()), ptrlang.ErrOutOfMemory).Shortage
	want := &ptrlang.Shortage{
		Requested: ptrlang.Int(2), Reachable: 8, Allowed: 9,
		Holders: []ptrlang.Holder{{Name: "list", Cells: 6}, {Name: "other", Cells: 2}},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestCallersMistakes(t *testing.T) {
	vars, err := ptrlang.DoPtr("x =", -1)
	if failure(t, err, ptrlang.ErrConfig) != nil || vars != nil {
		t.Errorf("got %v and %#v, want no result and no line", vars, err)
	}
	p, err := ptrlang.Compile("")
	check(t, err)
	for _, config := range []ptrlang.Config{{MaxNumberBits: 63}, {MaxNumberBytes: -1}, {YoungCells: -1}, {MaxWorkPerCell: -1}} {
		_, err = ptrlang.NewMachine(p, 0, config)
		wantErr(t, err, ptrlang.ErrConfig)
	}
	_, err = ptrlang.NewMachine(nil, 0, ptrlang.Config{})
	wantErr(t, err, ptrlang.ErrConfig)
	wantErr(t, newMachine(t, "", 0, ptrlang.Config{}).RunSteps(t.Context(), -1), ptrlang.ErrConfig)
}

func TestWarnings(t *testing.T) {
	p, err := ptrlang.Compile("count = 1\nx = add cuont zero\nN = add y n\nif counts\n x = add cuont other")
	check(t, err)
	const plain = `%s: warning: %q is never assigned, so it reads as 0`
	const near = plain + "; did you mean %q?"
	want := []string{
		fmt.Sprintf(near, "2:9", "cuont", "count"), fmt.Sprintf(plain, "3:9", "y"), fmt.Sprintf(near, "3:11", "n", "N"),
		fmt.Sprintf(near, "4:4", "counts", "count"), fmt.Sprintf(plain, "5:16", "other"),
	}
	if got := p.Warnings(); fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("got  %v\nwant %v", got, want)
	}
}

func TestHintsWorkIfPasted(t *testing.T) {
	for src, want := range map[string]int{
		"x = x + 1": 7, "x = x - 12": -6, "x = x-1": 5, "x = 2 * 21": 42, "x = x <= 6": 1, "x += 1": 7, "x *= x": 36, "x++": 7,
		"x = add x -3": 3, "x = x mod 4": 2, "x = one + 1": 51, "x = not x": 0, "x = one": 50,
	} {
		_, err := ptrlang.Compile(src)
		_, hint, _ := strings.Cut(failure(t, err, ptrlang.ErrSyntax).Msg, "; ")
		pasted := "x = 6\none = 50\n"
		for _, quoted := range regexp.MustCompile(`"(.*?)"`).FindAllStringSubmatch(hint, -1) {
			pasted += quoted[1] + "\n"
		}
		if vars, err := ptrlang.DoPtr(pasted, 0); err != nil || vars["x"] != ptrlang.Int(want) {
			t.Errorf("%s: the hint %s gives %v, %v, want x = %d", src, hint, vars, err, want)
		}
	}
}
