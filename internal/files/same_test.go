package files

import (
	"os"
	"path/filepath"
	"testing"
)

func TestSameStream(t *testing.T) {
	keep := func(f *os.File, err error) *os.File {
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = f.Close() })
		return f
	}
	pipe := func() *os.File {
		r, w, err := os.Pipe()
		keep(r, err)
		return keep(w, err)
	}
	path := filepath.Join(t.TempDir(), "log")
	log, logAgain := keep(os.Create(path)), keep(os.Create(path))
	one, other, null := pipe(), pipe(), keep(os.Open(os.DevNull))

	actual := onWindows
	defer func() { onWindows = actual }()
	for _, onWindows = range []bool{actual, true} {
		if !SameStream(log, logAgain) || !IsOpenAs(path, log) {
			t.Errorf("Windows %t: a file differs from itself", onWindows)
		}
		if SameStream(one, other) || SameStream(one, null) || IsOpenAs(os.DevNull, one) {
			t.Errorf("Windows %t: a pipe is the same as another, or as the null device", onWindows)
		}
		if SameStream(one, one) == onWindows || IsOpenAs(os.DevNull, null) == onWindows {
			t.Errorf("Windows %t: want pipes and devices known by id only elsewhere", onWindows)
		}
	}
}
