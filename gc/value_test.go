package gc_test

import (
	"math"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
)

func TestValues(t *testing.T) {
	for _, n := range []int64{0, 1, -1, 1 << 30, 1<<30 + 1, -1 << 31, gc.MinInt, gc.MaxInt} {
		v := gc.Int(n)
		if !v.IsInt() || v.IsAddress() || v.IsHost() || v.Int() != n || v.Bits() != n<<1 {
			t.Errorf("Int(%d) = %v, bits %#x", n, v, v.Bits())
		}
	}
	if got := gc.Int(int64(gc.MaxInt) + 1).Int(); got != gc.MinInt {
		t.Errorf("MaxInt+1 wraps to %d, want MinInt", got)
	}
	if v := gc.Nil(); v.IsInt() || v.IsAddress() || v.IsHost() ||
		v.Int() != 0 || v.String() != "nil" {
		t.Errorf("Nil() = %v, bits %#x", v, v.Bits())
	}
	a := gc.Address(7, 2)
	if !a.IsAddress() || a.IsInt() || a.IsHost() || a.ID() != 7 || a.Offset() != 2 ||
		a.Int() != 7<<31+2 || a.String() != "&7+2" || gc.FromBits(7<<32|2<<1|1) != a {
		t.Errorf("Address(7, 2) = %v, bits %#x", a, a.Bits())
	}
}

func TestImmediates(t *testing.T) {
	f := newFixture(t, 2, gc.Config{Stress: true})
	f.roots[0] = f.must(f.Alloc(1, gc.Int(0)))
	f.ok(f.SetTag(f.roots[0], 1))
	for _, payload := range []uint64{0, 1, 1 << 30, 1 << 31, 1<<62 - 1} {
		v := gc.Immediate(payload | 3<<62)
		got, ok := v.Immediate()
		isOtherKind := v.IsInt() || v.IsAddress() || v.IsHost() || v == gc.Nil()
		if got != payload || !ok || isOtherKind || f.Tag(v) != 0 {
			t.Errorf("Immediate(%d) = %v", payload, v)
		}
		f.ok(f.Store(f.roots[0], 0, v))
		f.wantCell(f.must(f.Alloc(1, v)), 0, v)
		f.wantErr(f.Store(v, 0, v), gc.ErrType)
	}
	for _, v := range []gc.Value{gc.Int(-1), gc.Nil(), f.roots[0]} {
		if _, ok := v.Immediate(); ok {
			t.Errorf("%v is an immediate", v)
		}
	}
}

func TestFloatsKeepAllTheirBits(t *testing.T) {
	mustFit := func(f float64) bool {
		size := math.Abs(f)
		return f == 0 || math.IsNaN(f) || math.IsInf(f, 0) || size >= 0x1p-63 && size < 0x1p65
	}
	for signAndExponent := range uint64(1 << 12) {
		for _, fraction := range []uint64{0, 1, 1 << 51, 1<<52 - 1, 0x5_5555_5555_5555} {
			f := math.Float64frombits(signAndExponent<<52 | fraction)
			v, ok := gc.Float(f)
			if !ok {
				if mustFit(f) {
					t.Errorf("%g needs an object", f)
				}
				continue
			}
			got, isFloat := v.Float()
			payload, _ := v.Immediate()
			if !isFloat || math.Float64bits(got) != math.Float64bits(f) || payload < 1<<61 {
				t.Fatalf("%g becomes %v, which gives %g, %t", f, v, got, isFloat)
			}
		}
	}
	nonFloats := []gc.Value{
		gc.Int(-1), gc.Nil(), gc.Address(1<<31-1, 0), gc.Immediate(1<<61 - 1),
	}
	for _, v := range nonFloats {
		if f, ok := v.Float(); ok {
			t.Errorf("%v is the float %g", v, f)
		}
	}
}
