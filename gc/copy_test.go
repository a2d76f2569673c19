package gc_test

import (
	"math"
	"slices"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/gc/internal/ledger"
)

// at returns the address of cell i of an object.
func at(object gc.Value, i int) gc.Value { return gc.Address(object.ID(), i) }

func TestCopyOverlaps(t *testing.T) {
	cases := []struct{ dst, src, n int }{{0, 1, 4}, {1, 0, 4}, {2, 2, 3}, {3, 2, 2}, {4, 0, 0}}
	eachMode(t, func(t *testing.T, m mode) {
		for _, c := range cases {
			f := m.newFixture(t, 10)
			f.roots[0] = f.must(f.Alloc(5, gc.Nil()))
			for i := range 5 {
				f.ok(f.Store(f.roots[0], i, f.must(f.AllocOf(gc.Int(i)))))
			}
			f.wantLive(10)

			want := slices.Clone(f.View(f.roots[0]))
			copy(want[c.dst:], want[c.src:c.src+c.n])
			f.ok(f.Copy(at(f.roots[0], c.dst), at(f.roots[0], c.src), c.n))
			f.ok(f.Verify())
			if got := f.View(f.roots[0]); !slices.Equal(got, want) {
				t.Errorf("%+v: got %v, want %v", c, got, want)
			}
		}
	})
}

func TestCopyThatFailsChangesNothing(t *testing.T) {
	f := newFixture(t, 20, gc.Config{})
	dst := f.must(f.AllocOf(gc.Int(1), gc.Int(2)))
	src := f.must(f.AllocOf(gc.Int(3), gc.Int(4), gc.Int(5)))
	ephemeron := f.must(f.AllocEphemeron(dst, gc.Int(6)))
	for _, c := range []struct {
		dst, src gc.Value
		n        int
		want     error
	}{
		{dst, src, -1, gc.ErrNegativeSize},
		{dst, src, 3, gc.ErrBounds},
		{dst, src, math.MaxInt, gc.ErrBounds},
		{at(dst, 1), src, 2, gc.ErrBounds},
		{dst, at(src, 2), 2, gc.ErrBounds},
		{dst, f.must(f.Alloc(0, gc.Nil())), 1, gc.ErrBounds},
		{dst, f.must(f.AllocBytes(16)), 1, gc.ErrType},
		{dst, f.must(f.AllocHost(nil, 0, nil)), 1, gc.ErrType},
		{gc.Nil(), src, 0, gc.ErrType},
		{dst, gc.Address(99, 0), 1, gc.ErrStale},
		{ephemeron, src, 1, gc.ErrType},
	} {
		f.wantErr(f.Copy(c.dst, c.src, c.n), c.want)
		f.wantCell(dst, 0, gc.Int(1))
		f.wantCell(dst, 1, gc.Int(2))
		f.wantCell(ephemeron, 0, dst)
	}
	f.ok(f.Copy(at(ephemeron, 1), src, 1))
	f.wantCell(ephemeron, 1, gc.Int(3))
}

// The copy is longer than the ledger's journal, so some of it is counted before any is made.
func TestCopyOfYoungHandlesToAnOldArray(t *testing.T) {
	const n = 2*ledger.JournalLen + 7
	eachMode(t, func(t *testing.T, m mode) {
		if m.Stress {
			t.Skip("nothing stays young")
		}
		f := m.newFixture(t, 4*n)
		f.roots[0] = f.must(f.Alloc(n, gc.Nil()))
		f.ok(f.Collect())
		for round := range 4 {
			f.roots[1] = f.must(f.Alloc(n, gc.Nil()))
			for i := range n {
				f.ok(f.Store(f.roots[1], i, f.must(f.AllocOf(gc.Int(round+i)))))
			}
			f.ok(f.Copy(f.roots[0], f.roots[1], n))
			f.roots[1] = gc.Nil()
			f.ok(f.Verify())
			f.churn(2 * n)
			for i := range n {
				f.wantCell(f.must(f.Load(f.roots[0], i)), 0, gc.Int(round+i))
			}
		}
	})
}

func TestStressRefusesToCopyAStaleHandle(t *testing.T) {
	f := newFixture(t, 20, gc.Config{Stress: true})
	stale := f.must(f.Alloc(1, gc.Nil()))
	f.roots[0] = f.must(f.Alloc(2, gc.Nil()))
	f.View(f.roots[0])[0] = stale
	f.wantErr(f.Copy(at(f.roots[0], 1), f.roots[0], 1), gc.ErrStale)
}

func TestLedgerMayCloseInTheMidstOfACopy(t *testing.T) {
	const n = 300
	f := newQueue(t, 1000)
	f.ok(f.SetLimit(2002 + n))
	f.roots[2] = f.must(f.Alloc(n, f.roots[1]))
	f.settleAll() // which makes it old
	for copies := 0; f.ledgerIsOpen(); copies++ {
		if copies == 1000 {
			t.Fatal("the ledger stays open")
		}
		f.ok(f.Copy(f.roots[2], at(f.roots[2], 1), n-1))
	}
	f.ok(f.Verify())
}

// The write barrier passes over blocks of integers, and must miss no handle among them.
func TestCopyFindsOneHandleAmongIntegers(t *testing.T) {
	const n = 531
	eachMode(t, func(t *testing.T, m mode) {
		f := m.newFixture(t, 2*n+1)
		f.roots[0] = f.must(f.Alloc(n, gc.Int(0)))
		f.roots[1] = f.must(f.Alloc(n, gc.Int(0)))
		for _, i := range []int{0, 1, 2, 3, 4, 5, 6, 7, 255, 256, 511, 527, 528, n - 1} {
			f.ok(f.Collect())
			f.ok(f.Store(f.roots[1], i, f.must(f.AllocOf(gc.Int(i)))))
			f.ok(f.Copy(f.roots[0], f.roots[1], n))
			f.ok(f.Verify())
			f.ok(f.Store(f.roots[1], i, gc.Int(0)))
			f.must(f.Alloc(0, gc.Nil()))
			f.wantCell(f.must(f.Load(f.roots[0], i)), 0, gc.Int(i))

			before := f.Stats().FullCollections
			f.ok(f.Copy(f.roots[0], f.roots[1], n))
			f.must(f.Alloc(1, gc.Nil()))
			if m.forcesLedger && !m.Stress && f.Stats().FullCollections > before {
				t.Errorf("the ledger missed the handle that cell %d lost", i)
			}
		}
	})
}
