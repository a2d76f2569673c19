package gc

import (
	"math"
	"math/bits"

	"github.com/ptrlang/ptrgc/internal/layout"
)

// A float is kept in an immediate by self-tagging (Melançon, Serrano and Feeley, arXiv
// 2411.16544). The five highest bits of its exponent are 00000, 01111, 10000 or 11111 for nearly
// every number that programs use. Adding 1 to those five clears the middle three in just these
// cases. A rotation brings the three to the low end, where they need not be stored.
const (
	floatBias     = 1 << 58
	floatRotation = 5
	floatBits     = immediateBits | 1<<62 // set in every float
)

// Float returns f as an immediate, with all its bits. The payload is 2^61 or more, so a VM may
// use the lower payloads of [Immediate] for other things.
//
// Float succeeds for both zeros, the infinities, every NaN, and all magnitudes from 2^-63 up to
// 2^65, which is about 1e-19 to 3e19. For most other numbers it reports false, and the VM must keep
// f in an object. Two floats are == if they have the same bits.
func Float(f float64) (Value, bool) {
	rotated := bits.RotateLeft64(math.Float64bits(f)+floatBias, floatRotation)
	if rotated&7 != 0 {
		return Value{}, false
	}
	return layout.Of(int64(rotated>>2) | floatBits), true
}

// Float returns the number that v was made from by [Float], and whether there is one.
func (v Value) Float() (float64, bool) {
	if cell(v).Bits&floatBits != floatBits {
		return 0, false
	}
	rotated := uint64(cell(v).Bits&^floatBits) << 2
	return math.Float64frombits(bits.RotateLeft64(rotated, -floatRotation) - floatBias), true
}
