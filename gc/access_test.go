package gc_test

import (
	"math"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
)

func TestInteriorAddressesBesideEmptyObjects(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f := m.newFixture(t, 8)
		f.churn(1)
		f.roots[0] = f.must(f.Alloc(0, gc.Int(0)))
		f.roots[1], _ = f.Add(f.must(f.AllocOf(gc.Int(1), gc.Int(2), gc.Int(3))), 2)
		f.roots[2] = f.must(f.Alloc(0, gc.Int(0)))
		f.roots[3] = f.must(f.AllocOf(gc.Int(4)))
		f.churn(20)
		f.wantCell(f.roots[1], 0, gc.Int(3))
		f.wantCell(f.roots[1], -2, gc.Int(1))
		for _, empty := range []gc.Value{f.roots[0], f.roots[2]} {
			_, err := f.Load(empty, 0)
			f.wantErr(err, gc.ErrBounds)
		}
		if past, ok := f.Add(f.roots[1], 1); ok {
			t.Errorf("one past the end is the address %v", past)
		}
	})
}

func TestView(t *testing.T) {
	f := newFixture(t, 8, gc.Config{})
	f.churn(1)
	addr, _ := f.Add(f.must(f.AllocOf(gc.Int(1), gc.Int(2))), 1)
	empty := f.must(f.Alloc(0, gc.Int(0)))
	cells := f.View(addr)
	if len(cells) != 2 || cap(cells) != 2 || cells[0] != gc.Int(1) {
		t.Fatalf("View = %v, with room for %d", cells, cap(cells))
	}
	cells[1] = gc.Int(7)
	f.wantCell(addr, 0, gc.Int(7))
	withoutCells := []gc.Value{
		empty,
		gc.Nil(),
		gc.Int(addr.Int()),
		gc.Address(99, 0),
		f.must(f.AllocHost(1, 0, nil)),
	}
	for _, v := range withoutCells {
		if cells := f.View(v); cells != nil {
			t.Errorf("View(%v) = %v", v, cells)
		}
	}
}

func TestSizesAndOffsetsAreNotTruncated(t *testing.T) {
	f := newFixture(t, math.MaxInt, gc.Config{})
	f.must(f.Alloc(2, gc.Int(0)))
	addr := f.must(f.Alloc(2, gc.Int(0)))
	f.must(f.Alloc(2, gc.Int(0)))
	offsets := []int64{
		-1, 2, 1 << 30, 1 << 31, 1 << 32, -1 << 32, 1<<32 + 1, math.MaxInt, math.MinInt,
	}
	for _, k := range offsets {
		if int64(int(k)) != k {
			continue
		}
		_, err := f.Load(addr, int(k))
		f.wantErr(err, gc.ErrBounds)
		f.wantErr(f.Store(addr, int(k), gc.Int(1)), gc.ErrBounds)
		if _, ok := f.Add(addr, int(k)); ok || f.TryStore(addr, int(k), gc.Int(1)) {
			t.Errorf("offset %d is accepted", k)
		}
		if k > gc.MaxCells {
			_, err = f.Alloc(int(k), gc.Int(0))
			f.wantErr(err, gc.ErrTooLarge)
		} else if k < 0 {
			_, err = f.Alloc(int(k), gc.Int(0))
			f.wantErr(err, gc.ErrNegativeSize)
		}
	}
}

func TestWrongKinds(t *testing.T) {
	f := newFixture(t, 4, gc.Config{})
	addr := f.must(f.Alloc(2, gc.Int(0)))
	nonAddresses := []gc.Value{
		gc.Nil(), gc.Int(0), gc.Int(addr.Int()), f.must(f.AllocHost("x", 0, nil)),
	}
	for _, v := range nonAddresses {
		_, err := f.Load(v, 0)
		f.wantErr(err, gc.ErrType)
		f.wantErr(f.Store(v, 0, v), gc.ErrType)
		if _, ok := f.Add(v, 0); ok || f.TryStore(v, 0, v) {
			t.Errorf("%v is accepted as an address", v)
		}
	}
	_, err := f.Host(addr)
	f.wantErr(err, gc.ErrType)
}

func TestStaleAndForeignHandlesDoNoHarm(t *testing.T) {
	f := newFixture(t, 20, gc.Config{})
	f.roots[0] = f.must(f.AllocOf(gc.Int(42)))
	stale := f.must(f.Alloc(2, gc.Int(0)))
	f.ok(f.Collect())
	badHandles := []gc.Value{
		stale,
		gc.Address(0, 1),
		gc.Address(1<<31-1, 5),
		gc.FromBits(math.MaxInt64),
		gc.FromBits(1<<31 | 1),
	}
	for _, bad := range badHandles {
		if _, err := f.Load(bad, 0); err == nil || f.Store(bad, 0, bad) == nil {
			t.Errorf("%v is accepted", bad)
		}
		if v, ok := f.Strong(f.Weak(bad)); ok {
			t.Errorf("a weak reference to %v gives %v", bad, v)
		}
		f.roots[1] = bad
		f.wantErr(f.Verify(), gc.ErrStale)
		f.ok(f.Collect())
		f.roots[1] = gc.Value{}
		f.ok(f.Verify())
	}
	f.churn(100)
	f.wantCell(f.roots[0], 0, gc.Int(42))
}
