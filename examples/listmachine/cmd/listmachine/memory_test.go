// The race detector changes what Go allocates.

//go:build !race

package main

import (
	"flag"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/examples/listmachine/listc"
)

var sourceBytes = flag.Int("source-bytes", 32<<10, "the size of the sources in TestMemory")

// denseSources repeat the middle part. A "#" there is a different name each time.
var denseSources = [][3]string{
	// The most code for a byte.
	{"void main(int a){a", "&&a++", ";}"},
	{"void main(int a){a", ">a++", ";}"},
	{"void main(int a){a", "&&a", ";}"},
	{"void main(int a){a", ">a", ";}"},
	{"void main(int a){a", "[a]", ";}"},
	{"void main(int a){", "a;", "}"},
	{"void main(int a){\r\n", "a++;", "}\r"},
	{"void main(int a){", "a?a:a;", "}"},
	{"void main(int a){", "if(a)a;", "}"},
	{"void main(int a){", "if(a)a;else ", "a;}"},
	{"void main(int a){", "while(a)a;", "}"},
	{"void main(int a){", "for(a;a;a)a;", "}"},
	{"void main(int a){switch(a){", "case 1:{}", "}}"},
	{"int f(){}void main(){", "f();", "}"},

	// Nesting.
	{"void main(){", "{}", "}"},
	{"void main(int a){", strings.Repeat("!", 900) + "a;", "}"},
	{"void main(int a){", strings.Repeat("a=", 900) + "a;", "}"},
	{"void main(int a){", strings.Repeat("while(a)", 900) + "a;", "}"},
	{"int ", "*", "a;"},
	{"void main(){}int*a", "[]", ";"},

	// Declarations.
	{"void main(){}", "int a;", ""},
	{"void main(){}", "int #;", ""},
	{"void main(){}", "int a=a++;", ""},
	{"void main(){}", "int #(){}", ""},
	{"void main(){}", "int f(int a){}", ""},
	{"void main(){}int f(", "int #,", "int a){}"},
	{"void main(){", "int a;", "}"},
	{"void main(){", "int #;", "}"},
	{"void main(){", "int a=a++;", "}"},

	// Warnings.
	{"void main(){", "int a;a;", "}"},
	{"void main(){", "int*a;a++;", "}"},
	{"void main(){}", "int #(){!#();}", ""},
	{"void main(){}", "//\ra\n", ""},

	// Little or no code, and mistakes.
	{"void main(){}", "\n", ""},
	{"", "/*", ""},
	{"", ";", ""},
	{"", "--", ""},
	{"", "1 ", "x"},
	{"", "#:", "x"},
	{"", "int(", ""},
	{"", "a_", ""},
	{"void main(){print\"", "a", "\";}"},
	{"void main(){", "a", ";}"},
	{"void main(){int a[]={", "1,", "};}"},
	{"void main(int a){", "a++;", "b;}"},
	{"void main(){", "int #;", "unknown;}"},
	{"void main(){", "int a;", "b;}"},
	{"void main(){", "int #;", "Xabc;}"},
	{"void main(){g();}", "int f(){}", ""},
	{"", "int #(){}", ""},
}

// TestMemory wants fewer than 100 bytes allocated for each byte of a source, legal or not,
// both by listc.Compile and by the command, from reading the file to starting the program.
func TestMemory(t *testing.T) {
	discard, err := os.OpenFile(os.DevNull, os.O_WRONLY, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer func(stderr *os.File) { os.Stderr = stderr }(os.Stderr)
	os.Stderr = discard

	file := filepath.Join(t.TempDir(), "dense.c") // Micro-C has more warnings than List-C
	opts, err := parseArgs([]string{"-steps", "1", file})
	if err != nil {
		t.Fatal(err)
	}
	for _, parts := range denseSources {
		src := repeatMiddle(parts, *sourceBytes)
		err := os.WriteFile(file, []byte(src), 0o600)
		if err != nil {
			t.Fatal(err)
		}
		library := allocated(func() { _, _ = listc.Compile(src, listc.MicroC) }) / len(src)
		command := allocated(func() { err = run(opts) }) / len(src)
		t.Logf("%3d %3d  %.30q  %.40q", library, command, parts, err)
		if max(library, command) >= 100 {
			t.Errorf("%.30q: got %d and %d bytes for each byte, want under 100", parts, library, command)
		}
	}
}

func repeatMiddle(parts [3]string, size int) string {
	var b strings.Builder
	b.WriteString(parts[0])
	for i := int64(0); ; i++ {
		middle := strings.ReplaceAll(parts[1], "#", "X"+strconv.FormatInt(i, 36))
		if b.Len()+len(middle)+len(parts[2]) > size {
			return b.String() + parts[2]
		}
		b.WriteString(middle)
	}
}

// allocated returns how many bytes f allocates.
func allocated(f func()) int {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return int(after.TotalAlloc - before.TotalAlloc)
}
