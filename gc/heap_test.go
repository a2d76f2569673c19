package gc_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/lend"
)

// A fixture is a heap with a few roots. Its methods fail the test on an error.
type fixture struct {
	*gc.Heap
	t     *testing.T
	roots [4]gc.Value
}

func newFixture(t *testing.T, limit int, config gc.Config) *fixture {
	f := &fixture{t: t}
	if config.Roots == nil {
		config.Roots = func(visit func([]gc.Value)) { visit(f.roots[:]) }
	}
	var err error
	f.Heap, err = gc.New(limit, config)
	f.ok(err)
	if strings.HasSuffix(t.Name(), "ledger") {
		lend.From(f.Heap).ForceLedger()
	}
	return f
}

// eachMode runs a test under each way of collecting.
func eachMode(t *testing.T, test func(t *testing.T, config gc.Config)) {
	for name, config := range map[string]gc.Config{
		"default":         {},
		"no generations":  {NoGenerations: true},
		"tiny young":      {YoungCells: 3},
		"stress":          {Stress: true, YoungCells: 3},
		"ledger":          {}, // newFixture goes by the name
		"stressed ledger": {Stress: true},
	} {
		t.Run(name, func(t *testing.T) { test(t, config) })
	}
}

// ok and must call Helper only when they fail, since it takes longer than an allocation.
func (f *fixture) ok(err error) {
	if err != nil {
		f.t.Helper()
		f.t.Fatal(err)
	}
}

func (f *fixture) must(v gc.Value, err error) gc.Value {
	if err != nil {
		f.t.Helper()
		f.t.Fatal(err)
	}
	return v
}

func (f *fixture) wantCell(addr gc.Value, k int, want gc.Value) {
	if got, err := f.Load(addr, k); got != want || err != nil {
		f.t.Helper()
		f.t.Fatalf("cell %d from %v = %v, %v, want %v", k, addr, got, err, want)
	}
}

func (f *fixture) wantErr(err, want error) {
	f.t.Helper()
	if !errors.Is(err, want) {
		f.t.Fatalf("got error %v, want %v", err, want)
	}
}

// churn allocates n two-cell objects and drops them.
func (f *fixture) churn(n int) {
	for range n {
		if _, err := f.Alloc(2, gc.Int(-1)); err != nil {
			f.t.Helper()
			f.t.Fatal(err)
		}
	}
}

// push adds n two-cell nodes to the list in roots[0].
func (f *fixture) push(n int) {
	for range n {
		if err := f.AllocInto(&f.roots[0], 2, f.roots[0]); err != nil {
			f.t.Helper()
			f.t.Fatal(err)
		}
	}
}

// wantLive collects, and checks how many cells survive.
func (f *fixture) wantLive(cells int) {
	f.t.Helper()
	f.ok(f.Collect())
	if got := f.Stats().UsedCells; got != cells {
		f.t.Fatalf("%d cells survive, want %d", got, cells)
	}
}

func (f *fixture) isOld(addr gc.Value) bool {
	for o := range f.Objects() {
		if o.Addr.ID() == addr.ID() {
			return o.Old
		}
	}
	return false
}

func TestValues(t *testing.T) {
	for _, n := range []int64{0, 1, -1, 1 << 30, 1<<30 + 1, -1 << 31, gc.MinInt, gc.MaxInt} {
		if v := gc.Int(n); !v.IsInt() || v.IsAddress() || v.IsHost() || v.Int() != n || v.Bits() != n<<1 {
			t.Errorf("Int(%d) = %v, bits %#x", n, v, v.Bits())
		}
	}
	if got := gc.Int(int64(gc.MaxInt) + 1).Int(); got != gc.MinInt {
		t.Errorf("MaxInt+1 wraps to %d, want MinInt", got)
	}
	if v := gc.Nil(); v.IsInt() || v.IsAddress() || v.IsHost() || v.Int() != 0 || v.String() != "nil" {
		t.Errorf("Nil() = %v, bits %#x", v, v.Bits())
	}
	a := gc.Address(7, 2)
	if !a.IsAddress() || a.IsInt() || a.IsHost() || a.ID() != 7 || a.Offset() != 2 ||
		a.Int() != 7<<31+2 || a.String() != "&7+2" || gc.FromBits(7<<32|2<<1|1) != a {
		t.Errorf("Address(7, 2) = %v, bits %#x", a, a.Bits())
	}
}

func TestNewRefusesNegativeSizes(t *testing.T) {
	for limit, config := range map[int]gc.Config{-1: {}, 1: {YoungCells: -1}, 2: {MaxHostBytes: -1}} {
		if _, err := gc.New(limit, config); !errors.Is(err, gc.ErrNegativeSize) {
			t.Errorf("New(%d, %+v): got error %v", limit, config, err)
		}
	}
}

func TestLimitIsExact(t *testing.T) {
	eachMode(t, func(t *testing.T, config gc.Config) {
		for _, limit := range []int{0, 1, 2, 63, 64, 65, 300} {
			f := newFixture(t, limit, config)
			for range limit {
				f.must(f.Alloc(1, gc.Int(0)))
				f.ok(f.AllocInto(&f.roots[0], 1, f.roots[0]))
			}
			_, err := f.Alloc(1, gc.Int(0))
			f.wantErr(err, gc.ErrOutOfMemory)
			if never := errors.Is(err, gc.ErrTooLarge); never != (limit == 0) {
				t.Errorf("limit %d: got error %v", limit, err)
			}
			f.must(f.Alloc(0, gc.Int(0)))
			f.ok(f.Verify())
		}
	})
}

func TestAllocIntoReusesWhatOnlyTheRootHeld(t *testing.T) {
	eachMode(t, func(t *testing.T, config gc.Config) {
		f := newFixture(t, 10, config)
		for i := range 20 {
			f.ok(f.AllocInto(&f.roots[0], 10, gc.Int(i)))
			f.wantCell(f.roots[0], 9, gc.Int(i))
		}
	})
}

func TestFailedAllocationLosesNothing(t *testing.T) {
	eachMode(t, func(t *testing.T, config gc.Config) {
		f := newFixture(t, 10, config)
		f.roots[1] = f.must(f.Alloc(5, gc.Int(1)))
		held := f.must(f.AllocOf(f.must(f.AllocOf(gc.Int(42)))))
		f.roots[0] = held
		f.wantErr(f.AllocInto(&f.roots[0], 6, gc.Int(0)), gc.ErrOutOfMemory)
		f.ok(f.Verify())
		if f.roots[0] != held {
			t.Fatalf("the root is now %v, want %v", f.roots[0], held)
		}
		f.wantCell(f.must(f.Load(held, 0)), 0, gc.Int(42))
	})
}

func TestArgumentsAreRoots(t *testing.T) {
	eachMode(t, func(t *testing.T, config gc.Config) {
		f := newFixture(t, 4, config)
		for i := range 20 {
			inner := f.must(f.AllocOf(gc.Int(i)))
			middle := f.must(f.Alloc(1, inner))
			outer := f.must(f.AllocOf(middle, inner))
			f.wantCell(outer, 0, middle)
			f.wantCell(middle, 0, inner)
			f.wantCell(inner, 0, gc.Int(i))
		}
	})
}

func TestInteriorAddressesBesideEmptyObjects(t *testing.T) {
	eachMode(t, func(t *testing.T, config gc.Config) {
		f := newFixture(t, 8, config)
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
	for _, v := range []gc.Value{empty, gc.Nil(), gc.Int(addr.Int()), gc.Address(99, 0), f.must(f.AllocHost(1, 0, nil))} {
		if cells := f.View(v); cells != nil {
			t.Errorf("View(%v) = %v", v, cells)
		}
	}
}

func TestAllocOfAView(t *testing.T) {
	eachMode(t, func(t *testing.T, config gc.Config) {
		f := newFixture(t, 12, config)
		f.push(1)
		for i := range 100 {
			f.roots[2] = f.must(f.AllocOf(gc.Int(i), gc.Int(7)))
			f.roots[1] = f.must(f.AllocOf(gc.Int(-1), gc.Int(-1)))
			f.wantCell(f.must(f.AllocOf(f.View(f.roots[2])...)), 0, gc.Int(i))
		}
	})
}

func TestSizesAndOffsetsAreNotTruncated(t *testing.T) {
	f := newFixture(t, math.MaxInt, gc.Config{})
	f.must(f.Alloc(2, gc.Int(0)))
	addr := f.must(f.Alloc(2, gc.Int(0)))
	f.must(f.Alloc(2, gc.Int(0)))
	for _, k := range []int64{-1, 2, 1 << 30, 1 << 31, 1 << 32, -1 << 32, 1<<32 + 1, math.MaxInt, math.MinInt} {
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
	for _, v := range []gc.Value{gc.Nil(), gc.Int(0), gc.Int(addr.Int()), f.must(f.AllocHost("x", 0, nil))} {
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

func TestRecycledSpaceIsInitialised(t *testing.T) {
	eachMode(t, func(t *testing.T, config gc.Config) {
		f := newFixture(t, 40, config)
		for i := range 600 {
			n, init := 1+i%40, gc.Int(i%2*7)
			addr := f.must(f.Alloc(n, init))
			for k := range n {
				f.wantCell(addr, k, init)
			}
		}
	})
}

// More collections than a 16-bit epoch could count.
func TestMarksDoNotOutliveACollection(t *testing.T) {
	f := newFixture(t, 3, gc.Config{NoGenerations: true})
	f.roots[0] = f.must(f.AllocOf(gc.Int(42)))
	f.churn(70_000)
	f.wantCell(f.roots[0], 0, gc.Int(42))
	f.ok(f.Verify())
	if n := f.Stats().Collections; n < 1<<16 {
		t.Errorf("only %d collections", n)
	}
}

func TestStressReportsEveryStaleHandle(t *testing.T) {
	f := newFixture(t, 100, gc.Config{Stress: true})
	f.roots[0] = f.must(f.Alloc(1, gc.Int(0)))
	stale := f.must(f.Alloc(2, gc.Int(0)))
	staleHost := f.must(f.AllocHost(1, 0, nil))
	for range 100 {
		f.churn(1)
		_, err := f.Load(stale, 0)
		f.wantErr(err, gc.ErrStale)
		_, err = f.Host(staleHost)
		f.wantErr(err, gc.ErrStale)
		_, err = f.Alloc(1, stale)
		f.wantErr(err, gc.ErrStale)
		f.wantErr(f.Store(stale, 0, gc.Int(0)), gc.ErrStale)
		f.wantErr(f.Store(f.roots[0], 0, stale), gc.ErrStale)
		if f.TryStore(f.roots[0], 0, stale) {
			t.Fatal("TryStore accepts a stale handle")
		}
	}
	f.roots[1] = stale
	f.wantErr(f.Collect(), gc.ErrStale)
}

func TestStaleAndForeignHandlesDoNoHarm(t *testing.T) {
	f := newFixture(t, 20, gc.Config{})
	f.roots[0] = f.must(f.AllocOf(gc.Int(42)))
	stale := f.must(f.Alloc(2, gc.Int(0)))
	f.ok(f.Collect())
	for _, bad := range []gc.Value{stale, gc.Address(0, 1), gc.Address(1<<31-1, 5), gc.FromBits(math.MaxInt64), gc.FromBits(1<<31 | 1)} {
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

func TestPins(t *testing.T) {
	eachMode(t, func(t *testing.T, config gc.Config) {
		f := newFixture(t, 10, config)
		var pins []*gc.Pin
		for i := range 4 {
			pins = append(pins, f.Pin(f.must(f.AllocOf(gc.Int(i)))))
		}
		twice := f.Pin(pins[0].Value())
		for _, p := range []*gc.Pin{pins[0], pins[2], pins[0]} {
			p.Release()
		}
		f.churn(20)
		f.ok(f.Collect())
		for i, p := range map[int]*gc.Pin{0: twice, 1: pins[1], 3: pins[3]} {
			f.wantCell(p.Value(), 0, gc.Int(i))
		}
		if used := f.Stats().UsedCells; used != 3 {
			t.Errorf("%d cells survive, want 3", used)
		}
	})
}

func TestWeak(t *testing.T) {
	eachMode(t, func(t *testing.T, config gc.Config) {
		f, other := newFixture(t, 10, config), newFixture(t, 10, config)
		f.roots[0] = f.must(f.Alloc(2, gc.Int(0)))
		other.Weak(other.must(other.Alloc(2, gc.Int(0))))
		w := f.Weak(f.roots[0])
		f.churn(20)
		if v, ok := f.Strong(w); !ok || v != f.roots[0] || f.Weak(v) != w {
			t.Fatalf("Strong = %v, %t while the object lives", v, ok)
		}
		if _, ok := other.Strong(w); ok {
			t.Error("another heap accepts the reference")
		}
		f.roots[0] = gc.Value{}
		f.ok(f.Collect())
		for range 50 {
			f.Weak(f.must(f.Alloc(2, gc.Int(0))))
			if v, ok := f.Strong(w); ok {
				t.Fatalf("Strong = %v after the object died", v)
			}
		}
	})
}

func TestHostValues(t *testing.T) {
	eachMode(t, func(t *testing.T, config gc.Config) {
		config.MaxHostBytes = 100
		f := newFixture(t, 10, config)
		released := make([]int, 50)
		f.roots[1] = f.must(f.AllocOf(f.must(f.AllocHost("kept", 40, func() { t.Error("a live value is released") }))))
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
		if v, err := f.Host(f.must(f.Load(f.roots[1], 0))); v != "kept" || f.Stats().HostBytes != 40 {
			t.Errorf("Host = %v, %v, with %d bytes held", v, err, f.Stats().HostBytes)
		}
	})
}

func TestStressPoisonsStaleViews(t *testing.T) {
	f := newFixture(t, 100, gc.Config{Stress: true})
	f.roots[0] = f.must(f.Alloc(2, gc.Int(5)))
	view := f.View(f.roots[0])
	for i := range 5 {
		f.roots[1] = f.must(f.Alloc(2, gc.Int(i)))
		_, err := f.Len(view[0])
		f.wantErr(err, gc.ErrStale)
		view[1] = gc.Int(-1)
		f.wantCell(f.roots[0], 1, gc.Int(5))
		f.wantCell(f.roots[1], 1, gc.Int(i))
	}
}
