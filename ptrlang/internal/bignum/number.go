// Package bignum has immutable big numbers, which programs, machines and their
// hosts share without copying.
package bignum

import (
	"math/big"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/ptrlang/ptrgc/gc"
)

// A Number is an integer that does not fit a gc.Value. Nobody may change it.
type Number struct {
	big.Int
	canonical atomic.Pointer[Number] // what Canonical has found, or nil
}

// Small returns n as a gc.Value, and whether it fits one.
func Small(n *big.Int) (gc.Value, bool) {
	v := gc.Int(n.Int64())
	return v, n.IsInt64() && v.Int() == n.Int64()
}

// New returns a copy of n with no spare capacity, so that it takes no more memory than a machine
// counts for it.
func New(n *big.Int) (c *Number) {
	const shortWords = 128 / bits.UintSize
	if words := n.Bits(); len(words) > shortWords {
		c = new(Number)
		c.SetBits(slices.Clone(words))
	} else { // one allocation instead of two, for sizes up to a product of two small numbers
		short := new(struct {
			Number
			words [shortWords]big.Word
		})
		short.SetBits(short.words[:copy(short.words[:], words)])
		c = &short.Number
	}
	if n.Sign() < 0 {
		c.Neg(&c.Int)
	}
	return c
}

// Parse converts decimal digits, after an optional sign. It returns nil for any
// other text. Unlike SetString it takes far less than quadratic time.
func Parse(s string) *big.Int {
	digits := s
	if s != "" && (s[0] == '-' || s[0] == '+') {
		digits = s[1:]
	}
	for _, c := range []byte(digits) {
		if c < '0' || c > '9' {
			return nil
		}
	}
	var powers []*big.Int // powers[i] is 10^(leafDigits<<i)
	for i := 0; leafDigits<<i < len(digits); i++ {
		if i == 0 {
			powers = append(powers, new(big.Int).Exp(big.NewInt(10), big.NewInt(leafDigits), nil))
		} else {
			powers = append(powers, new(big.Int).Mul(powers[i-1], powers[i-1]))
		}
	}
	n := parseHalves(digits, powers)
	if n != nil && s[0] == '-' {
		n.Neg(n)
	}
	return n
}

const leafDigits = 1024

func parseHalves(digits string, powers []*big.Int) *big.Int {
	for i, power := range slices.Backward(powers) {
		if cut := len(digits) - leafDigits<<i; cut > 0 {
			n := parseHalves(digits[:cut], powers[:i])
			return n.Add(n.Mul(n, power), parseHalves(digits[cut:], powers[:i]))
		}
	}
	n, _ := new(big.Int).SetString(digits, 10)
	return n
}
