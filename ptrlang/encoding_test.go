package ptrlang_test

import (
	"bytes"
	"cmp"
	"encoding/gob"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"math/big"
	"reflect"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang"
)

// everyFormat returns each set of flags with some widths and precisions, without a verb.
func everyFormat() (formats []string) {
	const flags = "+-# 0"
	for set := range 1 << len(flags) {
		prefix := "%"
		for i := range len(flags) {
			if set>>i&1 != 0 {
				prefix += flags[i : i+1]
			}
		}
		for _, size := range []string{"", "1", "9", "30", ".0", ".1", ".5", "9.5"} {
			formats = append(formats, prefix+size)
		}
	}
	return formats
}

func TestValuesFormatAsBigIntDoes(t *testing.T) {
	numbers := []*big.Int{
		new(big.Int), big.NewInt(420), big.NewInt(-420), big.NewInt(gc.MinInt),
		new(big.Int).Lsh(big.NewInt(1), 62), new(big.Int).Lsh(big.NewInt(-1), 600),
	}
	for _, n := range numbers {
		values := []fmt.Formatter{ptrlang.BigInt(n)}
		if n.Cmp(big.NewInt(gc.MaxInt)) <= 0 && n.IsInt64() {
			values = append(values, gc.Int(n.Int64()))
		}
		for _, prefix := range everyFormat() {
			for _, verb := range "bcdefgoqstvxEFGOUXz" {
				format := prefix + string(verb)
				want := fmt.Sprintf(format, n)
				switch verb { // the two differences that Format documents
				case 'q':
					want = fmt.Sprintf(format, n.String())
				case 'v':
					want = fmt.Sprintf(strings.ReplaceAll(format, "+", ""), n)
				}
				for _, v := range values {
					if got := fmt.Sprintf(format, v); got != want {
						t.Fatalf("%s of a %T: got %q, want %q", format, v, got, want)
					}
				}
			}
		}
	}
}

func TestAddressesFormatAsText(t *testing.T) {
	got := fmt.Sprintf("%d %6v %q %x", gc.Address(7, 2), gc.Nil(), someAddress(t), someAddress(t))
	if want := `&7+2    nil "&1+1" &1+1`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func someAddress(t *testing.T) ptrlang.Value {
	t.Helper()
	vars, err := ptrlang.DoPtr("two = 2\np = alloc two two\np = set p p", 2)
	check(t, err)
	return vars["p"]
}

// roundTrips encode in, and decode the result into out.
var roundTrips = map[string]func(in, out any) error{
	"JSON": func(in, out any) error {
		data, err := json.MarshalIndent(in, "", " ")
		return cmp.Or(err, json.Unmarshal(data, out))
	},
	"XML": func(in, out any) error {
		var b bytes.Buffer
		root := xml.StartElement{Name: xml.Name{Local: "root"}}
		return cmp.Or(xml.NewEncoder(&b).EncodeElement(in, root), xml.NewDecoder(&b).Decode(out))
	},
	"gob": func(in, out any) error {
		var b bytes.Buffer
		return cmp.Or(gob.NewEncoder(&b).Encode(in), gob.NewDecoder(&b).Decode(out))
	},
}

func wantRoundTrip[T any](t *testing.T, want T, encodings ...string) {
	t.Helper()
	for _, name := range encodings {
		var got T
		err := roundTrips[name](want, &got)
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s of a %T: got %.200s and error %v", name, want, fmt.Sprint(got), err)
		}
	}
}

func wantRoundTripInEveryPlace[V comparable](t *testing.T, v V) {
	t.Helper()
	type fields struct {
		Plain     V
		Attribute V `xml:",attr"`
		Text      V `xml:",chardata"`
		Optional  V `json:",omitzero" xml:",omitempty"`
		Nested    V `xml:"a>b"`
		Slice     []V
	}
	wantRoundTrip(t, v, "JSON", "XML", "gob")
	wantRoundTrip(t, fields{v, v, v, v, v, []V{v, v}}, "JSON", "XML", "gob")
	wantRoundTrip(t, struct{ Set, Unset *V }{Set: &v}, "JSON", "XML", "gob")
	wantRoundTrip(t, [2]V{1: v}, "JSON", "gob")
	wantRoundTrip(t, map[string]V{"x": v}, "JSON", "gob")
	wantRoundTrip(t, map[V]V{v: v}, "JSON", "gob")
	gob.Register(v)
	wantRoundTrip(t, []any{v}, "gob")
}

func TestValuesSurviveEveryEncoding(t *testing.T) {
	numbers := []ptrlang.Value{{}, ptrlang.Int(-5), powerOfTwo(62), powerOfTwo(5000)}
	for _, v := range append(numbers, someAddress(t)) {
		wantRoundTripInEveryPlace(t, v)
	}
	for _, v := range []gc.Value{
		{}, gc.Int(int64(gc.MinInt)), gc.Nil(), gc.Immediate(1<<62 - 1),
		gc.Address(7, 2), gc.FromBits(7<<32 | 1<<31 | 1),
	} {
		wantRoundTripInEveryPlace(t, v)
	}
	for _, bad := range []string{"", "&0+0", "&1+-1", "&1", "host#1+", "1e3", "4611686018427387904x"} {
		wantErr(t, new(ptrlang.Value).UnmarshalText([]byte(bad)), ptrlang.ErrType)
		bad = strings.Replace(bad, "&0+0", "&", 1)
		wantErr(t, new(gc.Value).UnmarshalText([]byte(bad)), gc.ErrType)
	}
	wantErr(t, new(ptrlang.Value).GobDecode([]byte{0xff}), ptrlang.ErrType)
}

func TestNumbersAndBigIntsReadEachOther(t *testing.T) {
	for _, v := range []ptrlang.Value{ptrlang.Int(-5), powerOfTwo(5000)} {
		for name, roundTrip := range roundTrips {
			var n big.Int
			var back ptrlang.Value
			err := cmp.Or(roundTrip(v, &n), roundTrip(&n, &back))
			if err != nil || n.Cmp(v.BigInt()) != 0 || back != v {
				t.Errorf("%s: got %v, then %v, and error %v", name, &n, back, err)
			}
		}
	}
}

func TestDecodingTakesTheLargestNumberAndNoMore(t *testing.T) {
	skipUnlessLongRun(t)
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

// The file was written by the release in which Error had no GobEncode method.
func TestErrorStoredAsGobStructOpens(t *testing.T) {
	stored := readFile(t, "testdata/error-struct.gob")

	type plainError ptrlang.Error // as README.md advises
	var got plainError
	check(t, gob.NewDecoder(strings.NewReader(stored)).Decode(&got))

	want := plainError{
		Line: 3, Col: 5, Source: "q = alloc n n",
		Msg: "out of memory: 2 cells requested, 2 reachable, 3 allowed; p holds 2",
		Shortage: &ptrlang.Shortage{
			Requested: ptrlang.Int(2), Reachable: 2, Allowed: 3,
			Holders: []ptrlang.Holder{{Name: "p", Cells: 2}},
		},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v with %+v, want %+v with %+v", got, got.Shortage, want, want.Shortage)
	}
}
