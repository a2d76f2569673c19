package gc

import "github.com/ptrlang/ptrgc/internal/layout"

// immediateBits are set in every immediate. The high one makes its id too large
// for any table, so the collector needs no test for it.
const immediateBits = -1<<63 | layout.HandleBit

// Immediate returns a value that is neither an integer nor a handle, and holds the
// low 62 bits of payload. A VM can use it for booleans or characters. [Float] uses the payloads
// from 2^61 up.
func Immediate(payload uint64) Value { return layout.Of(int64(payload<<1) | immediateBits) }

// Immediate returns the payload that v was made from, and whether v is an immediate.
func (v Value) Immediate() (uint64, bool) {
	if v.Bits()&immediateBits != immediateBits {
		return 0, false
	}
	return uint64(v.Bits()&^immediateBits) >> 1, true
}
