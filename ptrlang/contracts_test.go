package ptrlang_test

import (
	"bytes"
	"cmp"
	"context"
	"encoding/gob"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang"
)

// survive calls f until it does not panic.
func survive(f func()) {
	for done := false; !done; {
		func() {
			defer func() { done = recover() == nil }()
			f()
		}()
	}
}

func TestPanickingHooksLoseNoCall(t *testing.T) {
	events := func(panicAt int) (log []string) {
		note := func(event string) {
			if log = append(log, event); len(log) == panicAt {
				panic(event)
			}
		}
		m := newMachine(t, "one = 1\np = alloc one one\np = alloc one one\np = alloc one one", 1, ptrlang.Config{
			NoGenerations: true,
			OnStep:        func(s ptrlang.Step) { note(fmt.Sprint(s.Line, s.Value)) },
			OnCollect:     func(c gc.Collection) { note(fmt.Sprint("gc", c.Seq)) },
		})
		survive(func() { check(t, m.Run(t.Context())) })
		return log
	}
	want := events(0)
	for i := range want {
		if got := events(i + 1); !slices.Equal(got, want) || len(want) != 6 {
			t.Errorf("after a panic in call %d: got %q, want %q", i+1, got, want)
		}
	}
}

func TestPanicDuringSetLeavesNoVariable(t *testing.T) {
	m := newMachine(t, "", 5, ptrlang.Config{Stress: true, Record: func(gc.Collection) bool { panic("hook") }})
	defer func() {
		if recover() == nil || len(m.Names()) > 0 || m.Verify() != nil {
			t.Errorf("got the names %q, and %v", m.Names(), m.Verify())
		}
	}()
	_ = m.SetCells("new", make([]ptrlang.Value, 2))
}

func TestCancellationHasItsCause(t *testing.T) {
	for _, cause := range []error{errors.New("the server is closing"), ptrlang.ErrBusy, ptrlang.ErrOutOfMemory} {
		ctx, cancel := context.WithCancelCause(t.Context())
		cancel(cause)
		m := newMachine(t, "x = 1", 0, ptrlang.Config{})
		e := failure(t, m.Run(ctx), cause)
		if !errors.Is(e, context.Canceled) || !strings.Contains(e.Msg, cause.Error()) || e.Line != 1 || len(m.Vars()) > 0 {
			t.Errorf("got error %v, and %v", e, m.Vars())
		}
	}
}

func TestNamesAreACopy(t *testing.T) {
	m := newMachine(t, "x = 1", 0, ptrlang.Config{})
	m.Names()[0] = "y"
	if got := m.Names(); got[0] != "x" {
		t.Errorf("got the names %q", got)
	}
}

func TestValuesFormatAsBigIntDoes(t *testing.T) {
	for _, n := range []*big.Int{big.NewInt(42), big.NewInt(-42), new(big.Int).Lsh(big.NewInt(-1), 70)} {
		for format := range strings.FieldsSeq("%d %x %#X %b %o %O %+d %08d %-8d| %v %s %30v") {
			want := fmt.Sprintf(format, n)
			if got := fmt.Sprintf(format, ptrlang.BigInt(n)); got != want {
				t.Errorf("%s: got %q, want %q", format, got, want)
			}
			if got := fmt.Sprintf(format, gc.Int(n.Int64())); n.IsInt64() && got != want {
				t.Errorf("%s of a gc.Value: got %q, want %q", format, got, want)
			}
		}
	}
	if got := fmt.Sprintf("%d %6v %q %+v", gc.Address(7, 2), gc.Nil(), ptrlang.Int(1), ptrlang.Int(1)); got != `&7+2    nil "1" 1` {
		t.Errorf("got %s", got)
	}
}

func TestValuesSurviveEveryEncoding(t *testing.T) {
	vars, err := ptrlang.DoPtr("two = 2\np = alloc two two\np = set p p", 2)
	check(t, err)
	type document struct {
		Ptr []ptrlang.Value
		GC  []gc.Value
	}
	want := document{
		[]ptrlang.Value{{}, ptrlang.Int(-5), powerOfTwo(62), powerOfTwo(5000), vars["p"]},
		[]gc.Value{{}, gc.Int(int64(gc.MinInt)), gc.Nil(), gc.Immediate(1<<62 - 1), gc.Address(7, 2), gc.FromBits(7<<32 | 1<<31 | 1)},
	}
	var buf bytes.Buffer
	for name, roundTrip := range map[string]func(got *document) error{
		"JSON": func(got *document) error {
			return cmp.Or(json.NewEncoder(&buf).Encode(want), json.NewDecoder(&buf).Decode(got))
		},
		"XML": func(got *document) error {
			return cmp.Or(xml.NewEncoder(&buf).Encode(want), xml.NewDecoder(&buf).Decode(got))
		},
		"gob": func(got *document) error {
			return cmp.Or(gob.NewEncoder(&buf).Encode(want), gob.NewDecoder(&buf).Decode(got))
		},
	} {
		buf.Reset()
		var got document
		if err := roundTrip(&got); err != nil || !slices.Equal(got.Ptr, want.Ptr) || !slices.Equal(got.GC, want.GC) {
			t.Errorf("%s: got %.200v, %v", name, got, err)
		}
	}
	var got ptrlang.Vars
	buf.Reset()
	if err := cmp.Or(gob.NewEncoder(&buf).Encode(vars), gob.NewDecoder(&buf).Decode(&got)); err != nil || !maps.Equal(got, vars) {
		t.Errorf("gob: got %v, %v, want %v", got, err, vars)
	}
	for _, bad := range []string{"", "&0+0", "&1+-1", "&1", "host#1+", "1e3", "4611686018427387904x"} {
		wantErr(t, new(ptrlang.Value).UnmarshalText([]byte(bad)), ptrlang.ErrType)
		wantErr(t, new(gc.Value).UnmarshalText([]byte(strings.Replace(bad, "&0+0", "&", 1))), gc.ErrType)
	}
}

func TestDecodingTakesTheLargestNumberAndNoMore(t *testing.T) {
	largest := new(big.Int).Lsh(big.NewInt(-1), 1<<22)
	want := ptrlang.BigInt(largest.Add(largest, big.NewInt(1)))
	data, err := want.MarshalJSON()
	var got ptrlang.Value
	if err := cmp.Or(err, got.UnmarshalJSON(data)); err != nil || got != want {
		t.Errorf("the largest number does not come back: %v", err)
	}
	wantErr(t, got.UnmarshalJSON(append(data, '0')), ptrlang.ErrLimit)
}

func TestErrorKeepsItsKindThroughJSON(t *testing.T) {
	for src, kind := range map[string]error{"x =": ptrlang.ErrSyntax, "n = 9\np = alloc n n": ptrlang.ErrOutOfMemory, "x = div x x": ptrlang.ErrDivideByZero} {
		_, want := ptrlang.DoPtr(src, 1)
		data, err := json.Marshal(want)
		got := new(ptrlang.Error)
		if err := cmp.Or(err, json.Unmarshal(data, got)); err != nil || !errors.Is(got, kind) || !reflect.DeepEqual(error(got), want) {
			t.Errorf("%s gives %#v, %v", data, got, err)
		}
	}
}
