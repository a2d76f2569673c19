package syntax

import (
	"maps"
	"slices"
	"strings"
	"testing"
)

func parse(t *testing.T, src string) *File {
	t.Helper()
	f, refusal := Parse(src, Options{})
	if refusal != nil {
		t.Fatalf("%q: %+v", src, refusal)
	}
	return f
}

func TestStatementsAndPositions(t *testing.T) {
	f := parse(t, "# c\r\n  ž=-07\r  while  ž\n\n  \tq = set\u00a0p ž # d")
	want := []Stmt{{Const, 0, 0, None, None, 2, 7, 13, 0}, {While, 0, None, 0, None, 3, 16, 25, 0}, {Set, 1, 1, 2, 0, 5, 30, 43, 0}}
	if !slices.Equal(f.Stmts, want) || !slices.Equal(f.Names, []string{"ž", "q", "p"}) || f.Number(&f.Stmts[0]) != "-07" {
		t.Fatalf("got %v and %q", f.Stmts, f.Names)
	}
	var cols []int
	for _, part := range []Part{Whole, Operation, FirstOperand, SecondOperand} {
		cols = append(cols, f.Pos(&f.Stmts[2], part).Col)
	}
	if test := f.Pos(&f.Stmts[1], FirstOperand); !slices.Equal(cols, []int{4, 8, 12, 14}) || test != (Pos{3, 10, "  while  ž"}) {
		t.Errorf("got the columns %v, and the test at %+v", cols, test)
	}
}

func TestFormat(t *testing.T) {
	for src, want := range map[string]string{
		"":                                    "",
		"\n\nif  a\n\n\t# b \t\n\tx=1#c \n\n": "\n\nif a\n\n # b \t\n x = 1 #c \n",
		"if a\n  if b\n#\x00\xe9":             "if a\n if b\n#\x00\xe9\n",
		"\xff\xfe\x35\xd8\x00\xdc=\x001\x00#\x00\x35\xd8\x00\xdc": "𝐀 = 1 #𝐀\n",
	} {
		if got, refusal := parse(t, src).Format(); got != want {
			t.Errorf("%q: got %q, %v, want %q", src, got, refusal, want)
		}
	}
	if _, refusal := parse(t, "x=1#"+strings.Repeat(" ", MaxSourceBytes-4)).Format(); refusal == nil {
		t.Error("a source that grows past the limit is formatted")
	}
}

func TestLinesAndNames(t *testing.T) {
	if got := maps.Collect(Lines("\ufeffa\r\n\rb\n")); !maps.Equal(got, map[int]string{1: "a", 2: "", 3: "b"}) {
		t.Errorf("got the lines %v", got)
	}
	for s, want := range map[string]bool{"a_1": true, "e\u0301": true, "Zz9": true, "": false, "_a": false, "1a": false, "a b": false, "a-": false} {
		if IsName(s) != want {
			t.Errorf("IsName(%q) = %t", s, !want)
		}
	}
}
