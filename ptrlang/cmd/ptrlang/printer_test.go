package main

import (
	"context"
	"errors"
	"io"
	"math/big"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/ptrlang"
)

func TestPrinterConvertsASharedNumberOnce(t *testing.T) {
	v := ptrlang.BigInt(new(big.Int).Lsh(big.NewInt(1), 100_000))
	p := newPrinter(t.Context(), io.Discard)
	want := p.text(v)
	if n := testing.AllocsPerRun(10, func() { p.text(v) }); n > 2 || want != v.String() {
		t.Errorf("%v allocations to print it again", n)
	}
}

func TestPrinterStopsBetweenLines(t *testing.T) {
	var out strings.Builder
	p := newPrinter(t.Context(), &out)
	over, cancel := context.WithCancel(t.Context())
	cancel()
	p.ctx = over
	printVars(p, ptrlang.Vars{"a": ptrlang.Int(1), "b": ptrlang.BigInt(new(big.Int).Lsh(big.NewInt(1), 100)), "c": {}})
	if err := p.flush(); !errors.Is(err, errCutShort) || out.String() != "a = 1\n" {
		t.Errorf("got %q, and the error %v", &out, err)
	}
}
