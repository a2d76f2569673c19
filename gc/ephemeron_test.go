package gc_test

import (
	"testing"

	"github.com/ptrlang/ptrgc/gc"
)

func TestValueThatRefersToItsKeyDies(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f := m.newFixture(t, 2+1+50)
		for range 100 {
			f.roots[1] = f.must(f.Alloc(1, gc.Int(0)))
			value := f.must(f.Alloc(50, f.roots[1]))
			f.roots[0] = gc.Value{}
			f.roots[0] = f.must(f.AllocEphemeron(f.roots[1], value))
			f.wantErr(f.Store(f.roots[0], 0, gc.Int(0)), gc.ErrType)
			if f.TryStore(f.roots[0], 0, gc.Int(0)) {
				t.Fatal("TryStore overwrites the key")
			}
			f.ok(f.Collect())
			f.wantCell(f.roots[0], 1, value)
			f.roots[1] = gc.Value{}
		}
		f.ok(f.Collect())
		f.wantCell(f.roots[0], 0, gc.Nil())
		f.wantCell(f.roots[0], 1, gc.Nil())
	})
}

// Each value is the next key. The table holds them forward, or backward.
func (f *fixture) chainOfEphemerons(n int, backward bool) {
	f.roots[0] = f.must(f.Alloc(n, gc.Nil()))
	f.roots[1] = f.must(f.Alloc(1, gc.Nil()))
	f.roots[2] = f.roots[1]
	for i := range n {
		next := f.must(f.Alloc(1, gc.Nil()))
		if backward {
			i = n - 1 - i
		}
		f.ok(f.Store(f.roots[0], i, f.must(f.AllocEphemeron(f.roots[2], next))))
		f.roots[2] = next
	}
	f.roots[2] = gc.Value{}
}

func TestChainOfEphemeronsIsVisitedOnce(t *testing.T) {
	const n = 20_000
	for _, backward := range []bool{false, true} {
		var last gc.Collection
		f := newFixture(t, 4*n+1, gc.Config{
			Record:    func(gc.Collection) bool { return true },
			OnCollect: func(c gc.Collection) { last = c },
		})
		f.chainOfEphemerons(n, backward)
		f.ok(f.Collect())
		if last.After != 4*n+1 || len(last.Recording.Visits) != 2*n+2 {
			t.Errorf("%d cells survive %d visits", last.After, len(last.Recording.Visits))
		}
		f.roots[1] = gc.Value{}
		f.ok(f.Collect())
		if last.After != 3*n {
			t.Errorf("%d cells survive the first key", last.After)
		}
	}
}

func TestEphemeronsLeaveNoCostBehind(t *testing.T) {
	atBothSizes(t, 2000, func(t *testing.T, n int) {
		f := newFixture(t, gc.MaxCells, gc.Config{})
		f.push(100)
		f.ok(f.Collect())
		without := f.workOfCollect()

		list := f.Pin(f.roots[0])
		f.chainOfEphemerons(n, true)
		f.ok(f.Collect())
		if work, most := f.workOfCollect(), 4*int64(f.Stats().UsedCells); work > most {
			t.Errorf("a collection of a chain takes %d, want at most %d", work, most)
		}

		f.roots = [4]gc.Value{list.Value()}
		list.Release()
		f.ok(f.Collect())
		if work := f.workOfCollect(); work != without {
			t.Errorf("a collection takes %d after they have died, and took %d before",
				work, without)
		}
	})
}
