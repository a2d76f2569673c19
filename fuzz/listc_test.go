package fuzz

import (
	"context"
	"errors"
	"io/fs"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/ptrlang/ptrgc/examples/listmachine"
	"github.com/ptrlang/ptrgc/examples/listmachine/listc"
)

var cDialects = []listc.Dialect{listc.ListC, listc.MicroC}

func TestListCAgreesWithEvaluator(t *testing.T) {
	t.Parallel()
	var runs, finished, collected int
	rapid.Check(t, func(t *rapid.T) {
		dialect := rapid.SampledFrom(cDialects).Draw(t, "dialect")
		tree := cProgram(t, dialect)
		src := joinNodes(tree, "\n")
		var want cEvaluator
		wantErr := want.run(tree, 0)

		r, err := listc.Compile(src, dialect)
		if err != nil || len(r.Warnings) > 0 {
			t.Fatalf("%s\ngot error %v, or warnings", src, err)
		}
		p, err := r.Program()
		check(t, err)

		// The heap has room for every cell, and Stress collects before making each.
		for _, collector := range []listmachine.Collector{listmachine.Cheney, listmachine.MarkSweep} {
			var out strings.Builder
			config := listmachine.Config{Collector: collector, Output: &out, Stress: true}
			m, err := listmachine.NewMachine(p, 3*want.conses, config)
			check(t, err)
			err = m.RunSteps(context.Background(), 1e7)
			if out.String() != want.output.String() || !errors.Is(err, wantErr) {
				t.Fatalf("%s\ngot %q, %v\nwant %q, %v", src, &out, err, &want.output, wantErr)
			}
		}

		runs++
		if wantErr == nil {
			finished++
		}
		if want.conses > 2 {
			collected++
		}
	})
	t.Logf("of %d runs, %d finished and %d made several cons cells", runs, finished, collected)
	if runs >= 100 && (finished < runs/3 || collected < runs/20) {
		t.Error("the programs do too little")
	}
}

// FuzzListCParser wants any text to be refused at a place in it, or else to give code
// that survives being written out, and runs alike on both heaps.
func FuzzListCParser(f *testing.F) {
	files, err := fs.Glob(listmachine.Programs, "programs/*.lc")
	if err != nil || len(files) == 0 {
		f.Fatalf("no example programs: %v", err)
	}
	for _, file := range files {
		src, err := listmachine.Programs.ReadFile(file)
		check(f, err)
		f.Add(string(src), false)
	}
	for _, src := range []string{
		"int (*g[2])[]; void main(int n) { for (n = 0; n < 2; ++n) *g[n] -= n ? --*&n : n--1; }",
		"void main() { switch (println) { case -1: { return; } } /* /* */ */ if (!null) {} else {} }",
		"#include <x>\nint a_b = 'a', c; void main(void) { whlie (0x1F) { i++; -x; \"s\"; } }",
		"int g = 2; void main() { int *p = &g; *p++ = g--; int a[] = {1, (2, 3)}; }",
		"\xff\xfei\x00n\x00t\x00\r\x00",
	} {
		f.Add(src, true)
	}

	f.Fuzz(func(t *testing.T, src string, isMicroC bool) {
		dialect := listc.ListC
		if isMicroC {
			dialect = listc.MicroC
		}
		r, err := listc.Compile(src, dialect)
		if err != nil {
			e, ok := errors.AsType[*listc.Error](err)
			if !ok || e.Line < 1 || e.Col < 1 || e.Col > 1+utf8.RuneCountInString(e.Source) {
				t.Fatalf("error %v has no place in the source", err)
			}
			if strings.Contains(e.Msg, "\n") || len(e.Msg) > 1000 {
				t.Fatalf("got the message %q, want one short line", e.Msg)
			}
			return
		}

		p, err := r.Program()
		check(t, err)
		for _, text := range []string{r.String(), p.Format()} {
			loaded, err := listmachine.Compile(text)
			check(t, err)
			if !slices.Equal(loaded.Words(), r.Code) {
				t.Fatalf("%s\nloads as %v, want %v", text, loaded.Words(), r.Code)
			}
		}
		collectorsAgree(t, p, 30, false)
	})
}
