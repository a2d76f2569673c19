package compile

import (
	"fmt"
	"slices"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

func TestLoopsRunsAndWrites(t *testing.T) {
	f, refusal := syntax.Parse("a = 1\nwhile a\n k = 7\n while b\n  b = add k n\n if b\n  k = 7\n  v = 1\n v = 2\n a = sub v k\nwhile k\n k = add k v", syntax.Options{})
	if refusal != nil {
		t.Fatal(refusal)
	}
	p := Compile(f)
	var got []string
	for _, in := range p.Code {
		got = append(got, fmt.Sprint(in.Op, " in ", in.Loop, " run ", in.Run))
		if in.Op.IsHeader() {
			got[len(got)-1] += fmt.Sprint(" to ", in.IfTrue, "/", in.IfFalse)
		}
	}
	want := []string{
		"const in -1 run 2", "while in -1 run 1 to 2/12",
		"const in 0 run 2", "while in 0 run 1 to 4/6", "add in 1 run 2", "while in 1 run 1 to 4/6",
		"if in 0 run 1 to 7/9", "const in 0 run 5", "const in 0 run 4", "const in 0 run 3", "sub in 0 run 2", "while in 0 run 1 to 2/12",
		"while in -1 run 1 to 13/15", "add in 2 run 2", "while in 2 run 1 to 13/15",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
	if want := []Loop{{2, 12, NoLoop, 0}, {4, 6, 0, 0}, {13, 15, NoLoop, 2}}; !slices.Equal(p.Loops, want) {
		t.Errorf("got the loops %v, want %v", p.Loops, want)
	}
	for i, c := range []struct {
		writes Writes
		holds  gc.Value
		want   bool
	}{
		{p.Code[4].WritesA, gc.Int(7), true}, {p.Code[4].WritesA, gc.Int(6), false}, // k, only ever given 7
		{p.Code[4].WritesB, gc.Int(6), true}, {p.Code[4].WritesB, gc.Address(1, 0), false}, // n, never assigned
		{p.Code[10].WritesA, gc.Int(1), false}, {p.Code[10].WritesA, gc.Int(2), false}, // v, given two constants
		{p.Code[13].WritesA, gc.Int(7), false}, {p.Code[13].WritesB, gc.Int(2), true}, // k and v, in the next loop
	} {
		if got := p.Keeps(c.writes, c.holds); got != c.want {
			t.Errorf("case %d: Keeps = %t", i, got)
		}
	}
}
