package session

import (
	"strings"
	"testing"
)

func TestFindPeak(t *testing.T) {
	want(t, "a queue", FindPeak(queue), Peak{Cells: 44})
	want(t, "no allocation", FindPeak("x = 1"), Peak{})
	for source, problem := range map[string]string{
		"x =":                       "cannot run",
		"x = 1\nwhile x":            "does not end",
		"x = div x x":               "on line 1: division by zero",
		"n = 100001\np = alloc n n": "on line 2: out of memory",
	} {
		if got := FindPeak(source); !strings.Contains(got.Problem, problem) {
			t.Errorf("%q: got %+v, want the problem %q", source, got, problem)
		}
	}
}
