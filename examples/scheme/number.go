package main

import (
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
	"regexp"
	"strconv"
	"strings"

	"github.com/ptrlang/ptrgc/gc"
)

// A number is an exact integer of any size, or a float, in Go's memory. There are no fractions.
type number struct {
	exact *big.Int // nil for a float
	float float64
}

func (m *machine) newNumber(n number) gc.Value {
	if n.exact != nil {
		return m.newBigInt(n.exact)
	}
	return m.newFloat(n.float)
}

func (m *machine) newInteger(n int64) gc.Value {
	if gc.MinInt <= n && n <= gc.MaxInt {
		return gc.Int(n)
	}
	return m.newBigInt(big.NewInt(n))
}

// isSmall reports whether n fits in a gc integer.
func isSmall(n *big.Int) bool {
	return n.IsInt64() && gc.MinInt <= n.Int64() && n.Int64() <= gc.MaxInt
}

// newBigInt makes an object only if n needs one. That holds a byte that is 1 if n is
// negative, and then n's magnitude.
func (m *machine) newBigInt(n *big.Int) gc.Value {
	if isSmall(n) {
		return gc.Int(n.Int64())
	}
	content := make([]byte, 1+(n.BitLen()+7)/8)
	if n.Sign() < 0 {
		content[0] = 1
	}
	n.FillBytes(content[1:])
	return m.intern(tagBigInt, content)
}

// With its sign rotated to the bottom and floatBias taken off its exponent, a float from
// about 1e-38 to 1e38 fits in 61 bits, and so in an immediate. Any other takes one cell.
const floatBias = (1023 - 127) << 53

func (m *machine) newFloat(f float64) gc.Value {
	packed := bits.RotateLeft64(math.Float64bits(f), 1) - floatBias
	if packed < 1<<61 {
		return gc.Immediate(packed<<1 | 1)
	}
	var content [8]byte
	binary.LittleEndian.PutUint64(content[:], math.Float64bits(f))
	return m.intern(tagFloat, content[:])
}

// floatOf is the inverse of newFloat. It reports false if v is not a float.
func (m *machine) floatOf(v gc.Value) (float64, bool) {
	if payload, ok := v.Immediate(); ok && payload&1 == 1 {
		return math.Float64frombits(bits.RotateLeft64(payload>>1+floatBias, -1)), true
	}
	if m.tag(v) == tagFloat {
		return math.Float64frombits(binary.LittleEndian.Uint64(m.heap.Bytes(v))), true
	}
	return 0, false
}

func (m *machine) isExact(v gc.Value) bool { return v.IsInt() || m.tag(v) == tagBigInt }

func (m *machine) isNumber(v gc.Value) bool {
	_, isFloat := m.floatOf(v)
	return isFloat || m.isExact(v)
}

func (m *machine) wantNumber(v gc.Value) gc.Value {
	if !m.isNumber(v) {
		m.failType(v, "a number")
	}
	return v
}

// isInteger is true of 2.0, as well as of 2.
func (m *machine) isInteger(v gc.Value) bool {
	if f, ok := m.floatOf(v); ok {
		return f == math.Trunc(f) && !math.IsInf(f, 0)
	}
	return m.isExact(v)
}

// float returns the float that is nearest to a number.
func (m *machine) float(v gc.Value) float64 {
	if v.IsInt() {
		return float64(v.Int())
	}
	if f, ok := m.floatOf(v); ok {
		return f
	}
	f, _ := m.bigInt(m.want(v, tagBigInt, "a number")).Float64()
	return f
}

// bigInt returns the value of an integer, exact or not.
func (m *machine) bigInt(v gc.Value) *big.Int {
	switch {
	case v.IsInt():
		return big.NewInt(v.Int())
	case m.tag(v) == tagBigInt:
		content := m.heap.Bytes(v)
		n := new(big.Int).SetBytes(content[1:])
		if content[0] == 1 {
			n.Neg(n)
		}
		return n
	case !m.isInteger(v):
		m.failType(v, "an integer")
	}
	n, _ := big.NewFloat(m.float(v)).Int(nil)
	return n
}

// bigFloat returns the exact value of any number but NaN.
func (m *machine) bigFloat(v gc.Value) *big.Float {
	if m.isExact(v) {
		return new(big.Float).SetInt(m.bigInt(v))
	}
	return big.NewFloat(m.float(v))
}

// count returns a size or an index. One that is too large for any object is made math.MaxInt32.
func (m *machine) count(v gc.Value) int {
	if v.IsInt() && v.Int() >= 0 {
		return int(min(v.Int(), math.MaxInt32))
	}
	if !m.isInteger(v) || m.float(v) < 0 {
		m.failType(v, "an integer that is 0 or more")
	}
	return int(min(m.float(v), math.MaxInt32))
}

// index returns v, if it is below limit.
func (m *machine) index(v gc.Value, limit int) int {
	i := m.count(v)
	if i >= limit {
		failf("got the index %s, want one below %d", m.describe(v), limit)
	}
	return i
}

// span returns the part of a vector or string that an optional start and end select.
func (m *machine) span(bounds []gc.Value, length int) (start, end int) {
	end = length
	if len(bounds) > 1 {
		end = m.index(bounds[1], length+1)
	}
	if len(bounds) > 0 {
		start = m.index(bounds[0], end+1)
	}
	return start, end
}

// largeQuotient is the size from which a quotient must keep some of its fraction as a float.
// A smaller one may round to a whole number, as a ratio that tends to 1 does.
const largeQuotient = 1 << 32

// ratio returns a/b, which is exact if it is an integer. The divisor must not be zero. It fails
// at pos if a large quotient would round to a whole number, whose last digits may be wrong.
func ratio(a, b *big.Int, pos position) number {
	quotient, remainder := new(big.Int).QuoRem(a, b, new(big.Int))
	if remainder.Sign() == 0 {
		return number{exact: quotient}
	}
	const floatPrecision = 53
	nearest := new(big.Float).SetPrec(floatPrecision)
	f, _ := nearest.Quo(new(big.Float).SetInt(a), new(big.Float).SetInt(b)).Float64()
	if math.Abs(f) >= largeQuotient && f == math.Trunc(f) {
		failAt(pos, "this quotient has more digits than a float keeps, "+
			"and there are no fractions; use quotient, or make an operand inexact")
	}
	return number{float: f}
}

var (
	floatSyntax   = regexp.MustCompile(`^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)
	radixPrefixes = map[string]int{"#b": 2, "#o": 8, "#d": 10, "#x": 16}
	specialFloats = map[string]float64{
		"+inf.0": math.Inf(1), "-inf.0": math.Inf(-1), "+nan.0": math.NaN(),
	}
)

// parseNumber reports false if word is not a number. It reads 1/2 as (/ 1 2), and
// reports at pos if that fails.
func parseNumber(word string, radix int, pos position) (number, bool) {
	if len(word) > 2 && radixPrefixes[word[:2]] != 0 {
		radix = radixPrefixes[word[:2]]
		word = word[2:]
	}
	if n, ok := new(big.Int).SetString(word, radix); ok {
		return number{exact: n}, true
	}
	if above, below, ok := strings.Cut(word, "/"); ok {
		a, aOK := new(big.Int).SetString(above, radix)
		b, bOK := new(big.Int).SetString(below, radix)
		if aOK && bOK && b.Sign() > 0 {
			return ratio(a, b, pos), true
		}
	}
	if radix == 10 && floatSyntax.MatchString(word) {
		f, _ := strconv.ParseFloat(word, 64) // one that is out of range is infinite
		return number{float: f}, true
	}
	f, ok := specialFloats[word]
	return number{float: f}, ok
}

// formatNumber writes a float so that it cannot be taken for an exact integer.
func (m *machine) formatNumber(v gc.Value, radix int) string {
	if v.IsInt() {
		return strconv.FormatInt(v.Int(), radix)
	}
	if m.isExact(v) {
		return m.bigInt(v).Text(radix)
	}
	s := strconv.FormatFloat(m.float(v), 'g', -1, 64)
	if !strings.ContainsAny(s, ".eIN") {
		s += ".0"
	}
	return s
}
