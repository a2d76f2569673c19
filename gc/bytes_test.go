package gc_test

import (
	"math"
	"slices"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/allocs"
)

func TestBytesCountAgainstTheOneLimit(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f := m.newFixture(t, 5)
		for i := range 100 {
			f.roots[0], f.roots[1] = f.roots[1], gc.Value{}
			f.roots[1] = f.must(f.AllocBytes(9 + i%8))
			f.Bytes(f.roots[1])[8] = byte(i)
			f.must(f.Alloc(1, gc.Int(0)))
			if i > 0 && f.Bytes(f.roots[0])[8] != byte(i-1) {
				t.Fatalf("round %d: got %v", i, f.Bytes(f.roots[0]))
			}
		}
		errorBySize := map[int]error{
			-1: gc.ErrNegativeSize, 8: nil, 9: gc.ErrOutOfMemory, math.MaxInt: gc.ErrTooLarge,
		}
		for n, want := range errorBySize {
			_, err := f.AllocBytes(n)
			f.wantErr(err, want)
		}
		_, err := f.Alloc(2, gc.Int(0))
		f.wantErr(err, gc.ErrOutOfMemory)
		_, err = f.Load(f.roots[0], 0)
		f.wantErr(err, gc.ErrType)
		if o := slices.Collect(f.Objects()); len(o) != 2 || o[0].Bytes+o[1].Bytes != 11+12 {
			t.Errorf("got the objects %+v", o)
		}
	})
}

func TestBytesNeedNoGoAllocation(t *testing.T) {
	f := newFixture(t, 1<<20, gc.Config{})
	round := func() {
		for range 50_000 {
			if addr, err := f.AllocBytes(20); err != nil || f.SetTag(addr, 1) != nil {
				t.Fatal(err)
			}
		}
	}
	round()
	if n := allocs.By("ptrgc/gc.", round); n != 0 {
		t.Errorf("%d Go allocations", n)
	}
}
