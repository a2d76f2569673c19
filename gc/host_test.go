package gc_test

import (
	"testing"

	"github.com/ptrlang/ptrgc/gc"
)

func TestHostValues(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		m.MaxHostBytes = 100
		f := m.newFixture(t, 10)
		released := make([]int, 50)
		kept := f.must(f.AllocHost("kept", 40, func() { t.Error("a live value is released") }))
		f.roots[1] = f.must(f.AllocOf(kept))
		for i := range released {
			f.ok(f.AllocHostInto(&f.roots[0], i, 60, func() { released[i]++ }))
		}
		_, err := f.AllocHost("refused", 1, func() { t.Error("a refused value is released") })
		f.wantErr(err, gc.ErrHostLimit)
		_, err = f.AllocHost("negative", -1, nil)
		f.wantErr(err, gc.ErrNegativeSize)

		f.roots[0] = gc.Value{}
		f.ok(f.Collect())
		f.ok(f.Collect())
		for i, n := range released {
			if n != 1 {
				t.Errorf("value %d was released %d times", i, n)
			}
		}
		v, err := f.Host(f.must(f.Load(f.roots[1], 0)))
		if v != "kept" || f.Stats().HostBytes != 40 {
			t.Errorf("Host = %v, %v, with %d bytes held", v, err, f.Stats().HostBytes)
		}
	})
}

func TestReleaseFindsWhatDiedWithItStale(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f, released := m.newFixture(t, 2), 0
		for range 200 {
			f.ok(f.AllocInto(&f.roots[0], 2, gc.Int(0)))
			owner := f.roots[0]
			var sibling gc.Value // the youngest, whose id would be the next to be reused
			host := f.must(f.AllocHost(nil, 0, func() {
				for _, dead := range []gc.Value{owner, sibling} {
					_, err := f.Len(dead)
					f.wantErr(err, gc.ErrStale)
				}
				released++
			}))
			f.ok(f.Store(owner, 0, host))
			sibling = f.must(f.Alloc(0, gc.Nil()))
			f.ok(f.Store(owner, 1, sibling))
		}
		if released != 199 {
			t.Errorf("%d releases", released)
		}
	})
}

// Trimming the table would give the lowest free id to the very next object.
func TestReleaseFindsItStaleThoughTheTableIsTooLarge(t *testing.T) {
	f, released := newFixture(t, gc.MaxCells, gc.Config{NoGenerations: true}), false
	owner := f.pair()
	f.roots[1] = owner
	f.ok(f.Store(owner, 0, f.must(f.AllocHost(nil, 0, func() {
		_, err := f.Len(owner)
		f.wantErr(err, gc.ErrStale)
		released = true
	}))))
	f.buildChain(200_000)
	clear(f.roots[:])
	for !released {
		f.churn(1)
	}
}
