package listc_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/examples/listmachine"
	"github.com/ptrlang/ptrgc/examples/listmachine/listc"
)

func check(t testing.TB, err error) {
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

func compile(t testing.TB, src string, d listc.Dialect) *listc.Result {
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
