package ptrlang_test

import (
	"errors"
	"os"
	"testing"

	"github.com/ptrlang/ptrgc/ptrlang"
)

// inLongRun reports whether this is the one pass of CI that leaves nothing out.
func inLongRun() bool { return os.Getenv("PTRGC_LONG") != "" }

func skipUnlessLongRun(t *testing.T) {
	t.Helper()
	if !inLongRun() {
		t.Skip("slow: set PTRGC_LONG=1 to run it")
	}
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func wantErr(tb testing.TB, err, kind error) {
	tb.Helper()
	if !errors.Is(err, kind) {
		tb.Fatalf("got error %v, want %v", err, kind)
	}
}

// failure is wantErr, and returns the *Error in err, if any.
func failure(tb testing.TB, err, kind error) *ptrlang.Error {
	tb.Helper()
	wantErr(tb, err, kind)
	e, _ := errors.AsType[*ptrlang.Error](err)
	return e
}

func newMachine(tb testing.TB, src string, memSize int, config ptrlang.Config) *ptrlang.Machine {
	tb.Helper()
	p, err := ptrlang.Compile(src)
	check(tb, err)
	m, err := ptrlang.NewMachine(p, memSize, config)
	check(tb, err)
	return m
}

func get(tb testing.TB, m *ptrlang.Machine, name string) ptrlang.Value {
	tb.Helper()
	v, ok := m.Get(name)
	if !ok {
		tb.Fatalf("there is no variable %s", name)
	}
	return v
}

func wantVar(tb testing.TB, m *ptrlang.Machine, name string, want ptrlang.Value) {
	tb.Helper()
	if got := get(tb, m, name); got != want {
		tb.Fatalf("%s = %v, want %v", name, got, want)
	}
}
