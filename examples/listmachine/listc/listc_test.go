package listc_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/examples/listmachine"
	"github.com/ptrlang/ptrgc/examples/listmachine/listc"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func dialectOf(file string) listc.Dialect {
	if strings.HasSuffix(file, ".c") {
		return listc.MicroC
	}
	return listc.ListC
}

func compile(t *testing.T, src string, d listc.Dialect) *listc.Result {
	t.Helper()
	r, err := listc.Compile(src, d)
	if err != nil {
		t.Fatalf("%.200s\n%v", src, err)
	}
	return r
}

// wantRun runs r on both heaps. What it prints is followed by its error, if any.
func wantRun(t *testing.T, r *listc.Result, args []int64, want string) {
	t.Helper()
	p, err := r.Program()
	check(t, err)
	for _, collector := range []listmachine.Collector{listmachine.Cheney, listmachine.MarkSweep} {
		var out strings.Builder
		config := listmachine.Config{Collector: collector, Args: args, Output: &out}
		m, err := listmachine.NewMachine(p, listmachine.DefaultHeapWords, config)
		check(t, err)
		if err := m.Run(t.Context()); err != nil {
			fmt.Fprint(&out, err)
		}
		if out.String() != want {
			t.Errorf("%.200s\ncollector %d: got %q, want %q", r.Text, collector, &out, want)
		}
	}
}

func TestConformance(t *testing.T) {
	cases, err := os.ReadFile("testdata/conformance.jsonl")
	check(t, err)
	for line := range bytes.Lines(cases) {
		var c struct {
			Name, Source, Code, Stdout string
			Args                       []int64
		}
		check(t, json.Unmarshal(line, &c))
		t.Run(c.Name, func(t *testing.T) {
			r := compile(t, c.Source, dialectOf(c.Name))
			if r.String() != c.Code {
				t.Errorf("got\n%v\nwant\n%s", r, c.Code)
			}
			wantRun(t, r, c.Args, c.Stdout)
		})
	}
}

func TestPrograms(t *testing.T) {
	programs := map[string]struct {
		arg  int64
		want string
	}{
		"cycle.lc":   {0, "1 1 "},
		"deep.lc":    {300, "1 "},
		"garbage.lc": {2000, "0 "},
		"holes.lc":   {0, "3 "},
		"list.lc":    {333, "55611 "},
		"queens.lc":  {6, "4 "},
		"reverse.lc": {4, "4 3 2 1 \n"},
		"sharing.lc": {0, "77 1 "},
	}
	files, err := listmachine.Programs.ReadDir("programs")
	check(t, err)
	for _, file := range files {
		if !strings.HasSuffix(file.Name(), ".lc") {
			continue
		}
		src, err := listmachine.Programs.ReadFile("programs/" + file.Name())
		check(t, err)
		r := compile(t, string(src), listc.ListC)
		if len(r.Warnings) > 0 {
			t.Errorf("%s: got the warnings %v", file.Name(), r.Warnings)
		}
		wantRun(t, r, []int64{programs[file.Name()].arg}, programs[file.Name()].want)
		delete(programs, file.Name())
	}
	if len(programs) > 0 {
		t.Errorf("did not find %v", programs)
	}
}

// TestGrouping holds each statement to a form whose meaning is plain.
func TestGrouping(t *testing.T) {
	for terse, plain := range map[string]string{
		"1+a=2+3;":              "1+(a=(2+3));",
		"a*b=a||b;":             "a*(b=(a||b));",
		"!a=0+1;":               "!(a=(0+1));",
		"!a<b;":                 "(!a)<b;",
		"!print a+b;":           "!(print (a+b));",
		"a&&print b||a;":        "a&&(print (b||a));",
		"println+1;":            "(println)+1;",
		"a<b<1==a>b;":           "((a<b)<1)==(a>b);",
		"a-b*2%3-1;":            "(a-((b*2)%3))-1;",
		"*a[1]=2;":              "(*(a[1]))=2;",
		"*(a)[1];":              "*(a[1]);",
		"*(a+1)[2];":            "(*(a+1))[2];",
		"**(a+1)[2];":           "*((*(a+1))[2]);",
		"*car(a)[2];":           "(*(car(a)))[2];",
		"&*-1[2];":              "&((*(-1))[2]);",
		"*&a[1]=2;":             "(*(&(a[1])))=2;",
		"a**b;":                 "a*(*b);",
		"((a))[1][2]=3;":        "(a[1])[2]=3;",
		"a--1;":                 "a-(-1);",
		"a-- /**/ 1;":           "a-(-1);",
		"a- --b;":               "a-(b-=1);",
		"++*a[1]+2;":            "((*(a[1]))+=1)+2;",
		"a++;":                  "++a-1;",
		"a--;":                  "--a+1;",
		"*a++=1;":               "*(a++)=1;",
		"!a[1]--;":              "!((a[1])--);",
		"a+++b;":                "(a++)+b;",
		"a---1;":                "(a--)-1;",
		"int c=a+1;":            "int c;c=a+1;",
		"int *a=a;":             "int *a;a=a;",
		"dynamic c=cons(1,c);":  "dynamic c;c=cons(1,c);",
		"a?b:a?1:2;":            "a?b:(a?1:2);",
		"a?b=1:b=2;":            "a?(b=1):(b=2);",
		"a||b=a?1:2;":           "a||(b=(a?1:2));",
		"print a||b?1:2;":       "print ((a||b)?1:2);",
		"1+a*=2+3;":             "1+(a*=(2+3));",
		"00000000000000000012;": "12;",
		"/*/ // */a;/*/**/*/":   "a;",
		"// /*\na;":             "a;",
		"if(a)1;":               "if(a)1;else{}",
		"for(a;b;1)2;":          "{a;while(b){2;1;}}",
		"int *(v[2]);":          "int v[2];",
		"int (*v[2])[3];":       "int v[2];",
		"int (*v)[2][3];":       "int v;",
		"dynamic v[];":          "int v;",
		"dynamic ((v));":        "dynamic v;",
	} {
		const frame = "void main(int a, int b) { %s }"
		got := compile(t, fmt.Sprintf(frame, terse), listc.ListC)
		want := compile(t, fmt.Sprintf(frame, plain), listc.ListC)
		if !slices.Equal(got.Code, want.Code) {
			t.Errorf("%s gives\n%v\nbut %s gives\n%v", terse, got, plain, want)
		}
	}
}

func TestCorners(t *testing.T) {
	for src, want := range map[string]string{
		// The words of the additions are not reserved.
		"void main() { int for; int case; int switch; for = 1; case = 2; switch = for + case;" +
			"for (for = 0; for < 1; ++for) switch (switch) { case 3: { print case; } } }": "2 ",
		"void main() { for((1)); switch(2) + 1; for (1; 0; 1) {} switch (1) { case 1: { for(3); } } }" +
			"void for(int n) { print n; } void switch(int n) { print n; }": "1 2 3 ",

		"void main() { switch (1) {} switch (2) { case 2: { print 1; } case 2: { print 2; } } }": "1 ",
		"void f(int a, int a) { print a; } void main() { f(1, 2); }":                             "2 ",
		"void f(int a[2][3]) { print a; } void main() { f(7); }":                                 "7 ",
		"int g; void main() { print &g; } int g;":                                                "1 ",
		"int f() {} void main() { int x; print f() == &x; }":                                     "1 ",
		"void main() { print 1; } void main() { print 2; }":                                      "2 ",
		"void main() { print 2147483647 + 1; print -2147483647; }":                               "2147483648 -2147483647 ",

		// Globals get their values in order, once all are declared.
		"int a = b + 1; int f() { return print a; } int b = f() * 2; void main() { print b; }": "1 2 ",

		// Constants and offsets too large for an instr.
		"void main() { int a[40000]; int b = 2000000000; print b; }": "2000000000 ",

		// A missing argument is 0, even where globals come before the call of main.
		"int g; void main(int n) { g = 5; print n == 0; print g; }": "1 5 ",
	} {
		wantRun(t, compile(t, src, listc.ListC), nil, want)
	}
}

func TestEarlierFunctionGetsTheLatersParameters(t *testing.T) {
	got := compile(t, "void main(int a) { b; } void main(int a, int b) {}", listc.ListC)
	const want = "24 19 2 16 25 13 0 1 1 11 15 -1 15 0 21 1 15 0 21 1"
	if got.String() != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestGlobalsAreAssignedBeforeLDARGS(t *testing.T) {
	got := compile(t, "int a = 7; void main() {} int b;", listc.MicroC)
	const want = "15 1 15 1 0 0 0 7 12 15 -1 24 19 0 16 25 15 0 21 -1"
	if got.String() != want {
		t.Errorf("got %v, want %s", got, want)
	}
}

func TestSourceAsPeopleSaveIt(t *testing.T) {
	const src = "// one\nvoid main() {\n\tprint 7;\n}\n"
	want := compile(t, src, listc.ListC)
	for name, saved := range map[string]string{
		"CRLF":           strings.ReplaceAll(src, "\n", "\r\n"),
		"CR":             strings.ReplaceAll(src, "\n", "\r"),
		"CRCRLF":         strings.ReplaceAll(src, "\n", "\r\r\n"),
		"UTF-8 mark":     "\ufeff" + src,
		"UTF-16LE":       "\xff\xfe" + strings.Join(strings.Split(src, ""), "\x00") + "\x00",
		"UTF-16BE":       "\xfe\xff\x00" + strings.Join(strings.Split(src, ""), "\x00"),
		"Latin-1":        strings.ReplaceAll(src, "one", "\xe6\xf8\xe5"),
		"no-break space": strings.ReplaceAll(src, " ", "\u00a0"),
	} {
		got := compile(t, saved, listc.ListC)
		if got.String() != want.String() || !slices.Equal(got.Lines, want.Lines) || got.Warnings != nil {
			t.Errorf("%s: got %v on the lines %v, with %v", name, got, got.Lines, got.Warnings)
		}
	}
}

// TestLongSources has what repeats without nesting, and so has no limit but the file's size.
func TestLongSources(t *testing.T) {
	const n = 20_000
	for _, body := range []string{
		"print 1" + strings.Repeat("+a", n) + ";",
		"print 1" + strings.Repeat("&&1", n) + ";",
		"print 1+a" + strings.Repeat("[2]", n) + ";",
		strings.Repeat("if (a) {} else ", n) + "print 1;",
		strings.Repeat("int b; a;", n) + "print 1;",
		strings.Repeat("/*", n) + strings.Repeat("*/", n) + "print 1;",
	} {
		wantRun(t, compile(t, "void main(int a) {"+body+"}", listc.ListC), nil, "1 ")
	}
}

// BenchmarkCompile has sources of two sizes, whose bytes a second should be alike.
func BenchmarkCompile(b *testing.B) {
	for name, source := range map[string]func(n int) string{
		"statements": func(n int) string {
			return "void main(int a) {" + strings.Repeat("int b; b = a + 1;\n", n) + "}"
		},
		"redefinitions": func(n int) string {
			params := strings.Repeat("int a, ", n) + "int b"
			return strings.Repeat("void main() { a; }\n", n) + "void main(" + params + ") {}"
		},
	} {
		for _, n := range []int{10_000, 100_000} {
			b.Run(fmt.Sprint(name, "/", n), func(b *testing.B) {
				src := source(n)
				b.SetBytes(int64(len(src)))
				for b.Loop() {
					if _, err := listc.Compile(src, listc.ListC); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func TestLimits(t *testing.T) {
	for _, nest := range []struct{ before, open, core, shut, after string }{
		{"", "(", "a", ")", ";"},
		{"", "!", "a", "", ";"},
		{"", "*", "a", "", ";"},
		{"", "a=", "a", "", ";"},
		{"", "print ", "a", "", ";"},
		{"", "main(", "a", ")", ";"},
		{"", "a[", "a", "]", ";"},
		{"", "cons(1,", "a", ")", ";"},
		{"", "a?a:", "a", "", ";"},
		{"", "if(a)", "a;", "", ""},
		{"", "while(a)", "a;", "", ""},
		{"", "for(a;a;a)", "a;", "", ""},
		{"", "switch(a){case 1:{", "a;", "}}", ""},
		{"", "{", "a;", "}", ""},
		{"int ", "(", "a", ")", ";"},
		{"int ", "*", "a", "", ";"},
	} {
		source := func(levels int) string {
			body := strings.Repeat(nest.open, levels) + nest.core + strings.Repeat(nest.shut, levels)
			return "void main(int a) {" + nest.before + body + nest.after + "}"
		}
		compile(t, source(998), listc.ListC)
		_, err := listc.Compile(source(1001), listc.ListC)
		if !errors.Is(err, listmachine.ErrLimit) || !strings.Contains(err.Error(), "1000 levels") {
			t.Errorf("%q: got error %v, want the nesting limit", nest, err)
		}
	}

	longest := "void main(){}"
	longest += strings.Repeat(" ", listc.MaxSourceBytes-len(longest))
	compile(t, longest, listc.ListC)
	if _, err := listc.Compile(longest+" ", listc.ListC); !errors.Is(err, listmachine.ErrLimit) {
		t.Errorf("got error %v, want ErrLimit", err)
	}
	if _, err := listc.Compile("void main(){}", 2); !errors.Is(err, listmachine.ErrConfig) {
		t.Errorf("got error %v for an unknown dialect, want ErrConfig", err)
	}
}

func ExampleCompile() {
	r, err := listc.Compile(`
int second(dynamic xs) { return car(cdr(xs)); }
void main() { print second(cons(1, nil)); }`, listc.ListC)
	if err != nil {
		panic(err)
	}
	p, err := r.Program()
	if err != nil {
		panic(err)
	}
	m, err := listmachine.NewMachine(p, listmachine.DefaultHeapWords, listmachine.Config{})
	if err != nil {
		panic(err)
	}

	fmt.Println(r)
	fmt.Println(m.Run(context.Background()))
	for _, call := range m.Calls() {
		fmt.Println(call.Func, "was called on line", call.Line)
	}
	// Output:
	// 24 19 0 18 25 13 0 0 1 11 29 28 21 1 15 0 21 0 0 1 26 27 19 1 5 22 15 -1 15 0 21 -1
	// 2:33: Cannot take car of null at {11:CAR}
	// second was called on line 3
	// main was called on line 3
}
