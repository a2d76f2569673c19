package gc_test

import (
	"math"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
)

func TestChargesShareTheLimitWithObjects(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f := m.newFixture(t, 100)
		f.push(10)
		f.churn(35)
		f.wantErr(f.Charge(81), gc.ErrOutOfMemory)
		f.ok(f.Charge(78))
		f.churn(100)
		f.push(1)
		_, err := f.Alloc(1, gc.Nil())
		f.wantErr(err, gc.ErrOutOfMemory)
		if !strings.Contains(err.Error(), "22 reachable, 78 charged, 100 allowed") {
			t.Errorf("got error %v", err)
		}
		_, err = f.AllocBytes(1)
		f.wantErr(err, gc.ErrOutOfMemory)
		f.wantErr(f.SetLimit(99), gc.ErrOutOfMemory)
		f.ok(f.Charge(0))

		f.Refund(78)
		f.push(39)
		f.wantLive(100)
		f.ok(f.Verify())
	})
}

// TryAlloc and native code look only at the end of the room that the heap has given them.
func TestChargeShortensTheFastPath(t *testing.T) {
	f := newFixture(t, 10, gc.Config{})
	f.push(1)
	f.ok(f.Charge(7))
	if _, ok := f.TryAlloc(2, gc.Nil()); ok {
		t.Error("TryAlloc passes the limit")
	}
}

func TestChargeWithRoomNeverCollects(t *testing.T) {
	const limit = 1_000_000
	f := newFixture(t, limit, gc.Config{})
	for range 1000 {
		f.ok(f.Charge(limit - f.Stats().UsedCells))
		f.Refund(limit - f.Stats().UsedCells)
		f.churn(1)
	}
	if s := f.Stats(); s.Work > 0 {
		t.Errorf("got %+v", s)
	}
}

func TestWrongChargesAndRefunds(t *testing.T) {
	var f *fixture
	onCollect := func(gc.Collection) { f.wantErr(f.Charge(1), gc.ErrBusy) }
	f = newFixture(t, 10, gc.Config{OnCollect: onCollect})
	f.wantErr(f.Charge(-1), gc.ErrNegativeSize)
	f.wantErr(f.Charge(math.MaxInt), gc.ErrTooLarge)
	for refund, left := range map[int]int{-1: 4, 5: 0, math.MaxInt: 0, math.MinInt: 4} {
		f.ok(f.Charge(4))
		f.Refund(refund)
		f.wantErr(f.Verify(), gc.ErrBounds)
		f.wantErr(f.Charge(10-left+1), gc.ErrOutOfMemory)
		f.ok(f.Charge(10 - left))
		f.Refund(10)
		f.ok(f.Verify())
	}
	f.Close()
	f.wantErr(f.Charge(0), gc.ErrClosed)
}
