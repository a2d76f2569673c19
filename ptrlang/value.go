package ptrlang

import (
	"encoding/json"
	"fmt"
	"math/big"

	"golang.org/x/exp/constraints"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// Vars are a program's variables, by name. After a program error they also hold
// [ErrorVar].
type Vars map[string]Value

// ErrorVar is the key in [Vars] for the line on which a program failed.
const ErrorVar = "#error"

// A Value is a number of any size, or an address. It is immutable, outlives its
// run, and keeps none of the run's memory alive. The zero Value is the number 0.
//
// Values compare with ==, which for addresses means the same cell of the same
// object of the same [Machine]. Addresses from [DoPtr] have no machine, and
// compare by object id and offset.
type Value struct {
	// word is a number that fits it, an address, or the sign of a larger number.
	word      gc.Value
	magnitude string  // of a larger number: big-endian bytes
	object    gc.Weak // of an address: how its machine knows it
}

// Int returns the number n.
func Int[T constraints.Integer](n T) Value {
	switch {
	case n > 0 && uint64(n) > gc.MaxInt:
		return BigInt(new(big.Int).SetUint64(uint64(n)))
	case int64(n) < gc.MinInt:
		return BigInt(big.NewInt(int64(n)))
	}
	return Value{word: gc.Int(n)}
}

// BigInt returns the number n, which it copies. A nil n is 0.
func BigInt(n *big.Int) Value {
	switch {
	case n == nil:
		return Value{}
	case n.IsInt64() && gc.MinInt <= n.Int64() && n.Int64() <= gc.MaxInt:
		return Value{word: gc.Int(n.Int64())}
	}
	return Value{word: gc.Int(n.Sign()), magnitude: string(n.Bytes())}
}

// Int64 returns the number v. It reports false if v is an address, or does not
// fit an int64.
func (v Value) Int64() (int64, bool) {
	if v.magnitude == "" && v.word.IsInt() {
		return v.word.Int(), true
	}
	if n := v.BigInt(); n != nil && n.IsInt64() {
		return n.Int64(), true
	}
	return 0, false
}

// BigInt returns a new copy of the number v, or nil if v is an address.
func (v Value) BigInt() *big.Int {
	switch {
	case v.word.IsAddress():
		return nil
	case v.magnitude == "":
		return big.NewInt(v.word.Int())
	}
	n := new(big.Int).SetBytes([]byte(v.magnitude))
	if v.word.Int() < 0 {
		n.Neg(n)
	}
	return n
}

// Address returns the object id and offset of the address v. It reports false
// if v is a number.
func (v Value) Address() (object, offset int, ok bool) {
	if !v.word.IsAddress() {
		return 0, 0, false
	}
	return v.word.ID(), v.word.Offset(), true
}

// String formats a number in decimal, and an address as "&7+2".
func (v Value) String() string {
	if v.magnitude != "" {
		return v.BigInt().String()
	}
	return v.word.String()
}

// MarshalJSON encodes a number as a JSON number, and an address as
// {"object":7,"offset":2}.
func (v Value) MarshalJSON() ([]byte, error) {
	if object, offset, ok := v.Address(); ok {
		return fmt.Appendf(nil, `{"object":%d,"offset":%d}`, object, offset), nil
	}
	return []byte(v.String()), nil
}

// UnmarshalJSON is the inverse of [Value.MarshalJSON]. An address that it gives
// belongs to no machine.
func (v *Value) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	}
	if n, ok := new(big.Int).SetString(string(data), 10); ok {
		*v = BigInt(n)
		return nil
	}
	addr := struct{ Object, Offset int32 }{Offset: -1}
	if json.Unmarshal(data, &addr) != nil || addr.Object < 1 || addr.Offset < 0 || addr.Offset > 1<<28 {
		return fmt.Errorf(`%w: got %s, want an integer or an address such as {"object":7,"offset":2}`,
			ErrType, syntax.Shorten(string(data)))
	}
	*v = Value{word: gc.Address(int(addr.Object), int(addr.Offset))}
	return nil
}
