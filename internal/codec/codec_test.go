package codec

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"testing"
	"time"
)

// A value is a number or, if that is nil, the word "word".
type value struct{ n *big.Int }

func (v value) String() string {
	if v.n == nil {
		return "word"
	}
	return v.n.String()
}

func (v value) Format(f fmt.State, verb rune) {
	Format(f, verb, v, func() *big.Int { return v.n })
}

func TestFormat(t *testing.T) {
	for _, c := range []struct{ format, positive, negative, word string }{
		{"%v", "420", "-420", "word"},
		{"%#x", "0x1a4", "-0x1a4", "word"},
		{"%+d", "+420", "-420", "word"},
		{"%+s", "+420", "-420", "word"},
		{"%+v", "420", "-420", "word"},
		{"% v", " 420", "-420", "word"},
		{"%+06v", "000420", "-00420", "00word"},
		{"%-6s", "420   ", "-420  ", "word  "},
		{"%.2v", "420", "-420", "wo"},
		{"%7q", `  "420"`, ` "-420"`, ` "word"`},
		{"%.1f", "%!f(big.Int=420)", "%!f(big.Int=-420)", "w"},
	} {
		wants := map[value]string{
			{big.NewInt(420)}: c.positive, {big.NewInt(-420)}: c.negative, {}: c.word,
		}
		for v, want := range wants {
			if got := fmt.Sprintf(c.format, v); got != want {
				t.Errorf("%s of %s: got %q, want %q", c.format, v.String(), got, want)
			}
		}
	}
}

func TestKinds(t *testing.T) {
	general := errors.New("general")
	special := fmt.Errorf("special: %w", general)
	kinds := Kinds{{"special", special}, {"general", general}}

	for name, sentinel := range map[string]error{
		"special": special, "general": general,
		"canceled": context.Canceled, "deadline-exceeded": context.DeadlineExceeded,
	} {
		if got := kinds.Name(fmt.Errorf("wrapped: %w", sentinel)); got != name {
			t.Errorf("%v has the name %q, want %q", sentinel, got, name)
		}
		if got := kinds.Err(name); got != sentinel { //nolint:errorlint // it must be that very one
			t.Errorf("%q names %v, want %v", name, got, sentinel)
		}
	}
	if kinds.Name(io.EOF) != "" || kinds.Name(nil) != "" || kinds.Err("") != nil {
		t.Error("an unknown error has a name, or the reverse")
	}
	if got := kinds.Name(errors.Join(special, context.Canceled)); got != "canceled" {
		t.Errorf("a cancellation with a cause has the name %q", got)
	}
}

func TestStopped(t *testing.T) {
	if err := Stopped(t.Context()); err != nil {
		t.Errorf("a live context gives %v", err)
	}

	late, cancel := context.WithDeadline(t.Context(), time.Time{})
	defer cancel()
	if err := Stopped(late); err != context.DeadlineExceeded { //nolint:errorlint // and no more
		t.Errorf("with no cause: got %v", err)
	}

	caused, cancelWith := context.WithCancelCause(t.Context())
	cancelWith(io.EOF)
	err := Stopped(caused)
	matchesBoth := errors.Is(err, context.Canceled) && errors.Is(err, io.EOF)
	if !matchesBoth || err.Error() != "context canceled: EOF" {
		t.Errorf("with a cause: got %v", err)
	}
}
