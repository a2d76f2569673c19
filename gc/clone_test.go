package gc_test

import (
	"strconv"
	"sync"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
)

// clone returns a copy of f, with the same values in its roots.
func (f *fixture) clone(config gc.Config) *fixture {
	c := &fixture{t: f.t, roots: f.roots}
	config.Roots = func(visit func([]gc.Value)) { visit(c.roots[:]) }
	var err error
	c.Heap, err = f.Clone(config)
	f.ok(err)
	return c
}

func TestCloneKeepsEveryKindUnderEveryConfig(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f, releases := m.newFixture(t, 40), 0
		table := f.must(f.Alloc(5, gc.Nil()))
		f.roots[0] = table
		put := func(i int, v gc.Value) gc.Value {
			f.ok(f.Store(table, i, v))
			return v
		}
		name, key := put(0, f.intern("name", 3)), put(1, f.must(f.AllocTagged(7, gc.Int(1))))
		entry := put(2, f.must(f.AllocEphemeron(key, f.must(f.AllocOf(gc.Int(2))))))
		host := put(3, f.must(f.AllocHost("shared", 8, func() { releases++ })))
		file := put(4, f.must(f.AllocOf(gc.Int(3))))
		f.ok(f.Finalize(file))
		f.ok(f.Charge(10))
		f.Pin(f.pair())
		f.NewStack().Push(f.pair())
		f.churn(30)

		for _, other := range modes {
			c := f.clone(other.Config)
			c.ok(c.Verify())
			c.churn(30)
			c.wantLive(11) // without what the pin and the stack hold
			c.wantErr(c.Charge(20), gc.ErrOutOfMemory)
			c.ok(c.Charge(19))
			c.Refund(29)
			value, _ := c.Host(host)
			if c.intern("name", 3) != name || c.Tag(key) != 7 || value != "shared" {
				t.Fatalf("under %+v: got %v, the tag %d and %v",
					other, c.intern("name", 3), c.Tag(key), value)
			}
			c.wantCell(c.must(c.Load(entry, 1)), 0, gc.Int(2))

			c.roots[0] = entry
			c.wantLive(3)
			c.wantCell(entry, 1, gc.Nil())
			c.wantFinalized(3)
			c.Close()
		}
		f.wantLive(15)
		f.wantFinalized()
		if releases > 0 {
			t.Error("a clone has released a host value")
		}
	})
}

func TestCloneGoesOnJustAsItsOriginal(t *testing.T) {
	const nodes = 1000
	for limit, config := range map[int]gc.Config{
		2*nodes + 2: {}, 3 * nodes: {}, gc.MaxCells: {}, 4 * nodes: shortPauses,
	} {
		f := newFixture(t, limit, config)
		for i := range 20 * nodes {
			f.advanceQueue(i >= nodes)
		}
		c := f.clone(config)
		for range 50 * nodes {
			f.advanceQueue(true)
			c.advanceQueue(true)
		}
		if got, want := c.Stats(), f.Stats(); c.roots != f.roots || got.Work != want.Work {
			t.Errorf("limit %d: got %v and %+v, want %v and %+v",
				limit, c.roots, got, f.roots, want)
		}
	}
}

func TestCloneDoesNotCollectTheOriginalsOldObjects(t *testing.T) {
	f := newFixture(t, gc.MaxCells, gc.Config{})
	f.push(40_000)
	f.ok(f.Collect())
	c := f.clone(gc.Config{})
	c.churn(100_000)
	if got := c.Stats().CellsCopied - f.Stats().CellsCopied; got > 100 {
		t.Errorf("%d cells are copied", got)
	}
}

// This is for the race detector.
func TestManyGoroutinesMayClone(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f := m.newFixture(t, 60)
		f.roots[2] = f.intern("name", 0)
		for i := range 100 {
			f.advanceQueue(i >= 20)
		}
		var wg sync.WaitGroup
		for _, other := range modes {
			wg.Go(func() {
				c := f.clone(other.Config)
				for i := range 50 {
					c.roots[3] = c.intern(strconv.Itoa(i), 0)
					c.advanceQueue(true)
				}
				c.wantLive(42)
			})
		}
		wg.Wait()
		f.ok(f.Verify())
	})
}

func TestCloneRefuses(t *testing.T) {
	var f *fixture
	wantRefusal := func(config gc.Config, want error) {
		_, err := f.Clone(config)
		f.wantErr(err, want)
	}
	onCollect := func(gc.Collection) { wantRefusal(gc.Config{}, gc.ErrBusy) }
	f = newFixture(t, 10, gc.Config{OnCollect: onCollect})
	f.roots[0] = f.must(f.AllocHost(nil, 100, nil))
	f.ok(f.Collect())
	wantRefusal(gc.Config{MaxHostBytes: 99}, gc.ErrHostLimit)
	wantRefusal(gc.Config{YoungCells: -1}, gc.ErrNegativeSize)
	f.Close()
	wantRefusal(gc.Config{}, gc.ErrClosed)
}
