package gc_test

import (
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/lend"
)

func TestSetLimit(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f := m.newFixture(t, 200)
		f.push(100)
		f.wantErr(f.SetLimit(-1), gc.ErrNegativeSize)
		f.wantErr(f.SetLimit(199), gc.ErrOutOfMemory)
		f.must(f.Alloc(0, gc.Nil()))

		f.ok(f.SetLimit(204))
		f.churn(10)
		f.push(2)
		f.wantErr(f.AllocInto(&f.roots[1], 1, gc.Nil()), gc.ErrOutOfMemory)

		f.roots[0] = gc.Nil()
		f.ok(f.SetLimit(4))
		f.ok(f.Verify())
		f.push(2)
		f.wantErr(f.AllocInto(&f.roots[1], 1, gc.Nil()), gc.ErrOutOfMemory)
	})
}

func TestLimitCanBeLentToAHandler(t *testing.T) {
	f := newQueue(t, 1000)
	f.wantErr(f.AllocInto(&f.roots[2], 50, gc.Nil()), gc.ErrOutOfMemory)
	before := f.Stats().Collections
	f.ok(f.SetLimit(2050))
	f.ok(f.AllocInto(&f.roots[2], 50, gc.Nil()))
	if n := f.Stats().Collections - before; n > 0 {
		t.Errorf("raising the limit took %d collections", n)
	}

	f.wantErr(f.SetLimit(2002), gc.ErrOutOfMemory)
	f.roots[2] = gc.Nil()
	f.ok(f.SetLimit(2002))
	for range 3000 {
		f.advanceQueue(true)
	}
	f.ok(f.Verify())
	f.wantErr(f.AllocInto(&f.roots[2], 3, gc.Nil()), gc.ErrOutOfMemory)
}

func TestSettingTheLimitDoesNotPutOffCollecting(t *testing.T) {
	f := newFixture(t, gc.MaxCells, gc.Config{})
	for range 1000 {
		f.churn(1000)
		f.ok(f.SetLimit(gc.MaxCells))
	}
	if s := f.Stats(); s.UsedCells > 200_000 {
		t.Errorf("%d cells of garbage are held", s.UsedCells)
	}
}

func TestSetHostLimit(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		m.MaxHostBytes = 100
		f := m.newFixture(t, 10)
		f.roots[0] = f.must(f.AllocHost(nil, 60, nil))
		f.must(f.AllocHost(nil, 40, nil))
		f.wantErr(lend.From(f.Heap).SetHostLimit(59), gc.ErrHostLimit)
		f.must(f.AllocHost(nil, 40, nil))
		f.ok(lend.From(f.Heap).SetHostLimit(60))
		f.wantErr(f.AllocHostInto(&f.roots[1], nil, 1, nil), gc.ErrHostLimit)
		f.ok(lend.From(f.Heap).SetHostLimit(200))
		f.must(f.AllocHost(nil, 140, nil))
	})
}

func TestMakeRoomJudgesCellsAndBytesTogether(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		m.MaxHostBytes = 100
		f := m.newFixture(t, 10)
		makeRoom := lend.From(f.Heap).MakeRoom
		f.roots[0] = f.must(f.Alloc(4, f.must(f.AllocHost(nil, 40, nil))))
		f.roots[1] = f.must(f.Alloc(6, f.must(f.AllocHost(nil, 60, nil))))
		f.wantErr(makeRoom(&f.roots[1], 7, 60), gc.ErrOutOfMemory)
		f.wantErr(makeRoom(&f.roots[1], 6, 61), gc.ErrHostLimit)
		f.wantLive(10)

		f.ok(makeRoom(&f.roots[1], 6, 60))
		if s := f.Stats(); f.roots[1] != gc.Int(0) || s.UsedCells != 4 || s.HostBytes != 40 {
			t.Errorf("got the root %v, and %+v", f.roots[1], s)
		}
	})
}
