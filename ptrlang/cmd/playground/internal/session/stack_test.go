package session

import (
	"cmp"
	"fmt"
	"strings"
	"testing"
)

// spell writes frames as "main: returnAddress savedBP x".
func spell(frames []Frame) string {
	var all []string
	for _, f := range frames {
		s := f.Title + ":"
		for _, slot := range f.Slots {
			s += " " + cmp.Or(slot.Name, string(slot.Use))
		}
		all = append(all, s)
	}
	return strings.Join(all, "; ")
}

func TestFrames(t *testing.T) {
	const link = ": returnAddress savedBP"
	for _, c := range []struct{ machine, source, want string }{ // each fails by dividing by 0
		{
			"listc", "int g[2]; void main() { int x; { int y; } { int z; f(x); } } void f(int a[]) { 1/0; }",
			"globals: g[0] g[1] g; main" + link + " x z; f" + link + " a unnamed unnamed",
		},
		{
			"listc", "int g = 1; void main() { int a[2]; int x = 3; int y = x/0; }",
			"globals: g; main" + link + " a[0] a[1] a x y unnamed unnamed unnamed",
		},
		{"microc", "void main() { { int y; } 1/0; int z; }", "main" + link + " unnamed unnamed"},
		{
			"listc", "void f(int old) {} void main() { f(1); } void f(int n) { 1/n; f(0); }",
			"main" + link + "; f" + link + " n; f" + link + " n unnamed unnamed",
		},
		{
			"list", "NIL CSTI 0 CALL 1 f f: DUP DIV",
			"outside any call: unnamed; called at pc 3" + link + " unnamed unnamed",
		},
		{
			"listc", "void main() { int a[1]; a[-2] = 9999; 1/0; }",
			bottomTitle(false, nil) + ":" + strings.Repeat(" unnamed", 6),
		},
	} {
		v := answer(Settings{Machine: c.machine, Collector: "cheney", Source: c.source}, theEnd)
		want(t, c.source, spell(v.Frames), c.want)
	}
}

func TestRootsOfOneNameAreToldApart(t *testing.T) {
	const src = "dynamic xs; void main() { dynamic xs; xs = cons(1, 2); f(xs); } " +
		"void f(dynamic xs) { cons(xs, 1/0); }"
	v := answer(Settings{Machine: "listc", Collector: "cheney", Source: src, Memory: 9}, theEnd)
	want(t, "roots", fmt.Sprint(v.Heap.Roots), "[{main.xs #1 1} {xs #1 1} {s[7] #1 1}]")
}

func TestLongOutputIsCutBetweenNumbers(t *testing.T) {
	const src = "void main() { int i; for (i = 0; i < 20000; ++i) print -123456; }"
	v := answer(Settings{Machine: "listc", Collector: "cheney", Source: src}, theEnd)
	want(t, "all bytes", v.OutputSkipped+len(v.Output), 20000*len("-123456 "))
	want(t, "the first word", strings.Fields(v.Output)[0], "-123456")
}
