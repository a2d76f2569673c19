package cli

import (
	"flag"
	"slices"
	"testing"
)

func TestCount(t *testing.T) {
	for s, want := range map[string]Count{
		"0": 0, "010": 10, "+7": 7, "1_000": 1000, "1e6": 1e6, "64k": 64_000, "2M": 2e6, "1.5M": 15e5, "3G": 3e9, "9223372036854775807": 1<<63 - 1,
		"": -1, "-1": -1, "1.5": -1, "0x10": 16, "1e19": -1, "1e999999999": -1, "k": -1, "1kk": -1, "1/1": -1, "2m": -1, "9223372036854775808": -1,
	} {
		got := Count(-1)
		if err := got.Set(s); got != want || (err != nil) != (want < 0) {
			t.Errorf("%q: got %d, %v, want %d", s, got, err, want)
		}
	}
}

func TestParse(t *testing.T) {
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	var limits Limits
	limits.AddFlags(flags)
	verbose := flags.Bool("v", false, "")
	operands, err := Parse(flags, []string{"-v", "a", "-steps", "5", "-9", "-", "--", "-v"})
	if err != nil || !*verbose || limits.Budget() != 5 || !slices.Equal(operands, []string{"a", "-9", "-", "-v"}) {
		t.Errorf("got %q, %v, with %+v", operands, err, limits)
	}
}
