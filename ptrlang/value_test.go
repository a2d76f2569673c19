package ptrlang_test

import (
	"encoding/json"
	"maps"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/ptrlang"
)

func TestNumbersHaveOneForm(t *testing.T) {
	for text, v := range map[string]ptrlang.Value{
		"0":                    {},
		"-128":                 ptrlang.Int(int8(-128)),
		"4611686018427387903":  ptrlang.Int(int64(1<<62 - 1)),
		"4611686018427387904":  ptrlang.Int(int64(1 << 62)),
		"-4611686018427387904": ptrlang.Int(int64(-1 << 62)),
		"-4611686018427387905": ptrlang.Int(int64(-1<<62 - 1)),
		"-9223372036854775808": ptrlang.Int(int64(math.MinInt64)),
		"18446744073709551615": ptrlang.Int(uint64(math.MaxUint64)),
	} {
		n, _ := new(big.Int).SetString(text, 10)
		vars, err := ptrlang.DoPtr("x = "+text, 0)
		check(t, err)
		if vars["x"] != v || ptrlang.BigInt(n) != v || v.String() != text || v.BigInt().Cmp(n) != 0 {
			t.Errorf("%s: got %v from the program and %v from Int", text, vars["x"], v)
		}
		if small, ok := v.Int64(); ok != n.IsInt64() || ok && small != n.Int64() {
			t.Errorf("%s: Int64 = %d, %t", text, small, ok)
		}
	}
}

func TestAddressesAndJSON(t *testing.T) {
	const src = "n = 3\nk = 2\np = alloc n n\np = add p k\nq = add p zero\nbig = -18446744073709551616"
	vars, err := ptrlang.DoPtr(src, 3)
	check(t, err)
	again, err := ptrlang.DoPtr(src, 3)
	check(t, err)
	p := vars["p"]
	if _, isNumber := p.Int64(); isNumber || p.BigInt() != nil || p.String() != "&1+2" || p != vars["q"] || p != again["p"] {
		t.Errorf("got %v, then %v", vars, again)
	}
	data, err := json.Marshal(vars)
	check(t, err)
	if want := `{"big":-18446744073709551616,"k":2,"n":3,"p":{"object":1,"offset":2},"q":{"object":1,"offset":2},"zero":0}`; string(data) != want {
		t.Errorf("got %s, want %s", data, want)
	}

	var decoded ptrlang.Vars
	if err := json.Unmarshal(data, &decoded); err != nil || !maps.Equal(decoded, vars) {
		t.Errorf("decoded as %v, %v", decoded, err)
	}
	for _, bad := range []string{`1.5`, `"one"`, `""`, `true`, `[1]`, `{}`, `{"object":1}`, `{"object":4294967297,"offset":0}`, `{"object":1,"offset":1073741824}`} {
		wantErr(t, json.Unmarshal([]byte(bad), &p), ptrlang.ErrType)
	}
	if err := json.Unmarshal([]byte(strings.Repeat("1", 50)+".5"), &p); err == nil || !strings.Contains(err.Error(), "1..., want") {
		t.Errorf("got error %v, want one that shows where it cuts the number", err)
	}
}

// The second round of each loop runs in the fast loop.
func TestSmallestInteger(t *testing.T) {
	least, _ := new(big.Int).SetString("-4611686018427387904", 10)
	m := newMachine(t, `
		least = -4611686018427387904
		minus = -1
		one = 1
		n = 3
		while n
		 product = mul least minus
		 quotient = div least minus
		 negated = sub zero least
		 remainder = mod least minus
		 below = sub least one
		 n = add n minus
	`, 0, ptrlang.Config{})
	check(t, m.Run(t.Context()))
	for _, name := range []string{"product", "quotient", "negated"} {
		wantVar(t, m, name, ptrlang.BigInt(new(big.Int).Neg(least)))
	}
	wantVar(t, m, "remainder", ptrlang.Int(0))
	wantVar(t, m, "below", ptrlang.BigInt(least.Sub(least, big.NewInt(1))))
}
