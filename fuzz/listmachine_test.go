package fuzz

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ptrlang/ptrgc/examples/listmachine"
)

// listPrograms generates loops of snippets that mostly leave the stack as they
// found it, so that runs last long enough to collect. Slots 0 to 3 are variables,
// and those from 4 up lie above sp.
func listPrograms() *rapid.Generator[string] {
	snippets := []string{
		"CSTI %d CSTI %d LDI CSTI %d LDI CONS STI INCSP -1",
		"CSTI %d CSTI %d NIL CONS CSTI %d LDI CONS STI INCSP -1",
		"CSTI %d LDI CSTI %d LDI CONS CSTI %d LDI SETCDR INCSP -1",
		"CSTI %d CSTI %d CSTI %d CONS DUP DUP SETCAR CDR STI INCSP -1",
		"CSTI %d LDI CSTI %d LDI EQ PRINTI CSTI %d MUL INCSP -1",
		"CSTI %d GETBP CSTI %d ADD CSTI %d SUB STI INCSP -1",
		"CSTI %d CSTI %d CSTI %d ADD LDI STI INCSP -1",
	}
	return rapid.Custom(func(t *rapid.T) string {
		lines := []string{"INCSP 4 top:"}
		slot := rapid.IntRange(0, 8)
		for range rapid.IntRange(1, 12).Draw(t, "snippets") {
			lines = append(lines, fmt.Sprintf(rapid.SampledFrom(snippets).Draw(t, "snippet"), slot.Draw(t, "a"), slot.Draw(t, "b"), slot.Draw(t, "c")))
			if rapid.IntRange(0, 20).Draw(t, "noise") == 20 {
				lines = append(lines, fmt.Sprint("WORD ", rapid.IntRange(-1, 32).Draw(t, "word")))
			}
		}
		return strings.Join(lines, "\n") + "\nGOTO top"
	})
}

// collectorsAgree runs p on each heap, and a step at a time, which bypasses the
// fused instruction. It returns the number of collections.
func collectorsAgree(t tester, p *listmachine.Program, heapWords int, stress bool) (collections int64) {
	t.Helper()
	var want string
	for i, config := range []listmachine.Config{
		{Collector: listmachine.Cheney},
		{Collector: listmachine.MarkSweep},
		{Collector: listmachine.Cheney, Trace: io.Discard},
	} {
		var out strings.Builder
		config.Output, config.Args, config.StackWords, config.Stress = &out, []int64{5}, 200, stress
		m, err := listmachine.NewMachine(p, heapWords, config)
		check(t, err)
		err = m.RunSteps(context.Background(), 2000)
		s := m.Stats()
		got := fmt.Sprintf("%q, %v after %d steps, %d collections and %d cells in use", &out, err, s.Steps, s.Collections, s.UsedCells)
		if i == 0 {
			want, collections = got, s.Collections
		}
		if got != want || strings.Contains(got, "Internal error") {
			t.Fatalf("run %d: got %s\nwant %s", i, got, want)
		}
	}
	return collections
}

func TestListMachineCollectorsAgree(t *testing.T) {
	t.Parallel()
	var runs, collected int
	rapid.Check(t, func(t *rapid.T) {
		p, err := listmachine.Compile(listPrograms().Draw(t, "src"))
		check(t, err)
		runs++
		if collectorsAgree(t, p, rapid.IntRange(0, 90).Draw(t, "words"), rapid.Bool().Draw(t, "stress")) > 1 {
			collected++
		}
	})
	if runs >= 50 && collected < runs/5 {
		t.Errorf("only %d runs of %d collected", collected, runs)
	}
}

// reassemble returns the words that p's mnemonic form stands for. It relies on
// the documented opcodes and on labels being named for their address, and not on
// the assembler.
func reassemble(p *listmachine.Program) string {
	text := p.Format()
	var words []string
	for word := range strings.FieldsSeq(text) {
		if op := slices.Index(mnemonics, word); op >= 0 {
			words = append(words, fmt.Sprint(op))
		} else if word != "WORD" && !strings.HasSuffix(word, ":") {
			words = append(words, strings.TrimPrefix(word, "L"))
		}
	}
	return strings.Join(words, " ")
}

var mnemonics = strings.Fields(`CSTI ADD SUB MUL DIV MOD EQ LT NOT DUP SWAP LDI STI GETBP GETSP INCSP GOTO IFZERO
	IFNZRO CALL TCALL RET PRINTI PRINTC LDARGS STOP NIL CONS CAR CDR SETCAR SETCDR`)

func roundTrip(t tester, p *listmachine.Program) {
	t.Helper()
	q, err := listmachine.Compile(p.Format())
	check(t, err)
	if q.Format() != p.Format() {
		t.Fatalf("got\n%s\nwant\n%s", q.Format(), p.Format())
	}
}

func TestListMachineRoundTrip(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		word := rapid.OneOf(rapid.Int64Range(-1, 33), rapid.Int64Range(15, 21), rapid.Int64Range(-1<<62, 1<<62-1))
		src := strings.Trim(fmt.Sprint(rapid.SliceOfN(word, 1, 40).Draw(t, "words")), "[]")
		p, err := listmachine.Compile(src)
		check(t, err)
		if got := reassemble(p); got != src {
			t.Fatalf("%s\nstands for %s", p.Format(), got)
		}
		roundTrip(t, p)
		collectorsAgree(t, p, 9, false)
	})
}

func listSeeds(f *testing.F) []string {
	files, err := filepath.Glob("../examples/listmachine/programs/*.lm")
	if err != nil || len(files) == 0 {
		f.Fatalf("no example programs: %v", err)
	}
	seeds := []string{"", "\xff\xfe2\x005\x00", "\ufeff0 1\r\n22 25", listPrograms().Example(1), listPrograms().Example(2)}
	for _, file := range files {
		src, err := os.ReadFile(file)
		check(f, err)
		seeds = append(seeds, string(src))
	}
	return seeds
}

func FuzzListLoader(f *testing.F) {
	for _, src := range listSeeds(f) {
		f.Add(src)
	}
	f.Fuzz(func(t *testing.T, src string) {
		p, err := listmachine.Compile(src)
		if err == nil {
			roundTrip(t, p)
		} else if e, ok := errors.AsType[*listmachine.Error](err); !ok || e.Col < 1 || e.Line < 1 ||
			e.Line > 1+strings.Count(src, "\n")+strings.Count(src, "\r") {
			t.Fatalf("error %v has no place in the source", err)
		}
	})
}

// FuzzListMachine takes a word from each byte, so that most mutations are programs.
func FuzzListMachine(f *testing.F) {
	for _, src := range listSeeds(f) {
		if p, err := listmachine.Compile(src); err == nil {
			var code []byte
			for word := range strings.FieldsSeq(reassemble(p)) {
				n, err := strconv.Atoi(word)
				check(f, err)
				code = append(code, byte(n))
			}
			f.Add(code, uint8(12), false)
		}
	}
	f.Fuzz(func(t *testing.T, code []byte, heapWords uint8, stress bool) {
		var src []byte
		for _, b := range code {
			src = fmt.Appendln(src, int8(b))
		}
		p, err := listmachine.Compile(string(src) + "25")
		check(t, err)
		collectorsAgree(t, p, int(heapWords), stress)
	})
}
