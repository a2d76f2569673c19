package model

import (
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

// TestUnknownsAreSound computes both with unknown bases and with bases that
// the language allows. What the first way claims must hold in the second.
func TestUnknownsAreSound(t *testing.T) {
	type pair struct{ symbolic, concrete number }
	ops := operations[:slices.Index(operations, "alloc")]
	rapid.Check(t, func(t *rapid.T) {
		var pool []pair
		for _, multiple := range rapid.Permutation([]int64{1, 2, 3, 1 << 31}).Draw(t, "bases")[:3] {
			base := &unknown{bits: baseBits, born: 1, lastSeen: 1}
			pool = append(pool, pair{base.number(), number{constant: big.NewInt(multiple << 31)}})
		}
		for _, k := range []int64{0, 1, -1, 2, 1<<31 - 1, 1 << 31, -1 << 31} {
			n := number{constant: big.NewInt(k)}
			pool = append(pool, pair{n, n})
		}
		for range 200 {
			op := rapid.SampledFrom(ops).Draw(t, "op")
			x, y := rapid.SampledFrom(pool).Draw(t, "x"), rapid.SampledFrom(pool).Draw(t, "y")
			got, gotKind := apply(op, x.symbolic, y.symbolic)
			want, wantKind := apply(op, x.concrete, y.concrete)
			switch {
			case gotKind != Unspecified && gotKind != wantKind:
				t.Fatalf("%s ends in %s, want %s", op, gotKind, wantKind)
			case gotKind != OK:
			case got.Int != nil && got.Int.Cmp(want.Int) != 0, got.numeric().bits() < want.Int.BitLen():
				t.Fatalf("%s gives %v of %d bits, want %v", op, got, got.numeric().bits(), want)
			case got.IsUnspecified() && got.numeric().bits() < 1000:
				pool = append(pool, pair{got.numeric(), want.numeric()})
			}
		}
	})
}

func apply(op string, a, b number) (Value, Kind) {
	if f, ok := arithmetic[op]; ok {
		return numberValue(f(a, b)), OK
	}
	return divide(op, a, b)
}
