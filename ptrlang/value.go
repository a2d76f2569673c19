package ptrlang

import (
	"math/big"

	"golang.org/x/exp/constraints"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/bignum"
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
	word   gc.Value   // a number of up to 63 bits, or an address
	big    bignum.Key // a larger number
	object gc.Weak    // for an address: a weak reference, by which its machine checks it
	fresh  *newObject // for an address from Call.NewObject: the object to be made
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
	if n == nil {
		return Value{}
	}
	if v, ok := bignum.Small(n); ok {
		return Value{word: v}
	}
	return Value{big: bignum.New(n).Key()}
}

// Int64 returns the number v. It reports false if v is an address, or does not
// fit an int64.
func (v Value) Int64() (int64, bool) {
	if n := v.big.Number(); n != nil && n.IsInt64() {
		return n.Int64(), true
	} else if n != nil || !v.word.IsInt() {
		return 0, false
	}
	return v.word.Int(), true
}

// BigInt returns a new copy of the number v, or nil if v is an address.
func (v Value) BigInt() *big.Int {
	if n := v.number(); n != nil {
		return new(big.Int).Set(n)
	}
	return nil
}

// number is BigInt without the copy.
func (v Value) number() *big.Int {
	if n := v.big.Number(); n != nil {
		return &n.Int
	}
	if v.word.IsAddress() {
		return nil
	}
	return big.NewInt(v.word.Int())
}

// Address returns the object id and offset of the address v. It reports false
// if v is a number.
func (v Value) Address() (object, offset int, ok bool) {
	if !v.word.IsAddress() {
		return 0, 0, false
	}
	return v.word.ID(), v.word.Offset(), true
}
