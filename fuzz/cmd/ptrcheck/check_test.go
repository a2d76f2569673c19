// These tests share no memory between goroutines, and would take minutes under the race detector.
//go:build !race

package main

import (
	"flag"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/ptrlang/ptrgc/fuzz/internal/model"
)

var seed = flag.Int64("seed", 1, "the seed of the programs that students are given")

// defaults returns the programs of a run with no flags.
var defaults = sync.OnceValue(func() []program {
	return slices.Collect(programs(*seed, defaultPrograms))
})

const copying = "copies what it keeps"

var mistakes = []student{
	// Counting cells.
	{"never collects"},
	{"collects only once"},
	{"charges a header"},
	{"rounds sizes up"},
	{"counts objects"},
	{"has one cell too few"},
	{"has one cell too many"},
	{"has no limit"},
	{"halves the memory"},
	{"never compacts"},
	{"allocates before it checks"},

	// Finding what is reachable.
	{"counts references"},
	{"never clears marks"},
	{"ignores interior addresses"},
	{"ignores interior addresses in cells"},
	{"does not trace"},
	{"traces one level"},
	{"scans only the first cell"},
	{"skips the last cell"},
	{"scans from the address on"},
	{"frees the fill"},
	{"takes numbers for addresses"},
	{"marks without a visited set"},
	{"marks by recursion"},

	// Moving.
	{copying, "copies shared objects twice"},
	{copying, "leaves stale addresses in cells"},
	{copying, "drops offsets when moving"},
	{copying, "reads the fill before moving"},
	{"numbers addresses by their place"},

	// The rest of the language.
	{"keeps an address past the end"},
	{"adds only address and number"},
	{"subtracts to an address"},
	{"gets from the object's start"},
	{"wraps negative offsets"},
	{"sets without advancing"},
	{"starts at base 0"},
	{"wraps at 32 bits"},
	{"wraps at 64 bits"},
	{"divides in floating point"},
	{"allows mod by 0"},
	{"takes negatives for false"},
	{"counts lines from 0"},
	{"blames the header"},
	{"gives only #error"},
	{"checks no syntax"},
	{"creates no variable by reading"},
	{"creates variables that never run"},
}

func TestMistakesAreCaught(t *testing.T) {
	for _, s := range mistakes {
		t.Run(s[len(s)-1], func(t *testing.T) {
			t.Parallel()
			k := &checker{subject: s}
			f := k.search(slices.Values(defaults()))
			if f == nil {
				t.Fatal("it passes")
			}
			t.Logf("after %d cases, %d statements:\n%s", k.cases, len(f.program), f.file())
			if len(f.program) > 15 || f.passesAlone {
				t.Error("the program is not shrunk, or does not fail by itself")
			}
			right := &checker{subject: student{}}
			if right.checkIn(f.program, f.mem) != nil {
				t.Error("a right implementation fails it too")
			}
			asFile := model.Run(f.file(), model.Options{MemSize: f.mem})
			if wanted(asFile) != wanted(f.want) {
				t.Errorf("as a file it gives %s", wanted(asFile))
			}
		})
	}
}

func TestAllowedChoicesPass(t *testing.T) {
	for _, s := range []student{
		{"has falling bases", "leaves out addresses"},
		{"truncates", "has small bases", "creates the target first", "collects at every alloc"},
		{copying, "writes addresses as lists", "writes True"},
		{"frees the old target"},
	} {
		t.Run(strings.Join(s, ", "), func(t *testing.T) {
			t.Parallel()
			course := &checker{subject: s}
			if f := course.search(slices.Values(defaults())); f != nil {
				t.Errorf("it fails:\n%s", f.file())
			}
			exact := &checker{subject: s, exact: true}
			f := exact.search(slices.Values(defaults()))
			if (f == nil) != s.has("frees the old target") {
				t.Errorf("with -exact, got the failure %+v", f)
			}
		})
	}
}

func TestProgramsAreFairAndShort(t *testing.T) {
	for _, p := range defaults() {
		if _, fair := p.vet(); !fair || len(p) > maxStatements {
			t.Errorf("got the program\n%v", p)
		}
	}
}

func TestDecidedRulesAreNotAsked(t *testing.T) {
	for _, last := range []string{
		"x = div minus two", "x = mod two minus", "x = alloc zero two", "x = alloc minus two",
		"x = lt two p", "x = eq p two", "x = mod two p", "while two",
	} {
		p := program{"two = 2", "minus = -3", "p = alloc two two", last}
		if _, fair := p.vet(); fair {
			t.Errorf("%q is taken to be fair", last)
		}
	}
}
