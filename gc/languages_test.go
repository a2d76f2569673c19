package gc_test

import (
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/allocs"
)

func TestImmediates(t *testing.T) {
	f := newFixture(t, 2, gc.Config{Stress: true})
	f.roots[0] = f.must(f.Alloc(1, gc.Int(0)))
	f.ok(f.SetTag(f.roots[0], 1))
	for _, payload := range []uint64{0, 1, 1 << 30, 1 << 31, 1<<62 - 1} {
		v := gc.Immediate(payload | 3<<62)
		if got, ok := v.Immediate(); got != payload || !ok || v.IsInt() || v.IsAddress() || v.IsHost() || v == gc.Nil() || f.Tag(v) != 0 {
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

func TestBytesCountAgainstTheOneLimit(t *testing.T) {
	eachMode(t, func(t *testing.T, config gc.Config) {
		f := newFixture(t, 5, config)
		for i := range 100 {
			f.roots[0], f.roots[1] = f.roots[1], gc.Value{}
			f.roots[1] = f.must(f.AllocBytes(9 + i%8))
			f.Bytes(f.roots[1])[8] = byte(i)
			if f.must(f.Alloc(1, gc.Int(0))); i > 0 && f.Bytes(f.roots[0])[8] != byte(i-1) {
				t.Fatalf("round %d: got %v", i, f.Bytes(f.roots[0]))
			}
		}
		for n, want := range map[int]error{-1: gc.ErrNegativeSize, 8: nil, 9: gc.ErrOutOfMemory, math.MaxInt: gc.ErrTooLarge} {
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

func TestValueThatRefersToItsKeyDies(t *testing.T) {
	eachMode(t, func(t *testing.T, config gc.Config) {
		f := newFixture(t, 2+1+50, config)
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
		f := newFixture(t, 4*n+1, gc.Config{Record: func(gc.Collection) bool { return true }, OnCollect: func(c gc.Collection) { last = c }})
		f.chainOfEphemerons(n, backward)
		if f.ok(f.Collect()); last.After != 4*n+1 || len(last.Recording.Visits) != 2*n+2 {
			t.Errorf("%d cells survive %d visits", last.After, len(last.Recording.Visits))
		}
		f.roots[1] = gc.Value{}
		if f.ok(f.Collect()); last.After != 3*n {
			t.Errorf("%d cells survive the first key", last.After)
		}
	}
}

func TestFinalizedObjectIsWholeAndCounts(t *testing.T) {
	eachMode(t, func(t *testing.T, config gc.Config) {
		f := newFixture(t, 5, config)
		f.roots[0] = f.must(f.AllocOf(f.must(f.AllocOf(gc.Int(42)))))
		f.ok(f.Finalize(f.roots[0]))
		f.roots[1] = f.must(f.Alloc(1, gc.Int(0)))
		dropped := f.roots[1]
		f.ok(f.Finalize(dropped))
		f.roots[1] = gc.Value{}

		// The refusal leaves roots[0] as it was, so only the other is unreachable.
		f.wantErr(f.AllocInto(&f.roots[0], 3, gc.Int(0)), gc.ErrOutOfMemory)
		first, _ := f.NextFinalized()
		if _, more := f.NextFinalized(); first != dropped || more {
			t.Fatalf("got %v, and more: %t", first, more)
		}
		f.ok(f.AllocInto(&f.roots[0], 3, gc.Int(0)))
		f.ok(f.Collect())
		second, _ := f.NextFinalized()
		f.wantCell(f.must(f.Load(second, 0)), 0, gc.Int(42))
		f.must(f.Alloc(2, gc.Int(0)))
		if v, again := f.NextFinalized(); again {
			t.Errorf("%v is queued again", v)
		}
	})
}

func TestReleaseFindsWhatDiedWithItStale(t *testing.T) {
	eachMode(t, func(t *testing.T, config gc.Config) {
		f, released := newFixture(t, 2, config), 0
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

func TestClose(t *testing.T) {
	var f *fixture
	released := 0
	f = newFixture(t, 10, gc.Config{Record: func(gc.Collection) bool { f.Close(); return false }})
	addr := f.must(f.Alloc(2, gc.Int(0)))
	pin, weak := f.Pin(f.must(f.AllocHost(nil, 1, func() { released++; f.Close() }))), f.Weak(addr)
	f.must(f.AllocHost(nil, 1, func() { released++ }))
	f.ok(f.Collect())
	f.Close()
	pin.Release()
	_, errAlloc := f.Alloc(0, gc.Int(0))
	_, errBytes := f.AllocBytes(0)
	_, errLoad := f.Load(addr, 0)
	_, errHost := f.Host(pin.Value())
	for _, err := range []error{errAlloc, errBytes, errLoad, errHost, f.Store(addr, 0, addr), f.SetTag(addr, 1), f.Finalize(addr), f.Collect(), f.Verify()} {
		f.wantErr(err, gc.ErrClosed)
	}
	_, alive := f.Strong(weak)
	if _, made := f.TryAlloc(0, addr); made || alive || released != 2 || f.Stats().ObjectsAllocated != 3 {
		t.Errorf("made: %t, alive: %t, %d releases, %+v", made, alive, released, f.Stats())
	}
}

func TestStressNamesTheAllocationThatCollected(t *testing.T) {
	f := newFixture(t, 10, gc.Config{Stress: true})
	lost := f.must(f.Alloc(1, gc.Int(0)))
	_, _, line, _ := runtime.Caller(0)
	f.must(f.Alloc(3, gc.Int(0)))
	f.churn(5)
	want := fmt.Sprintf("&1+0 was collected by allocation 2, of 3 cells, at languages_test.go:%d", line+1)
	if _, err := f.Load(lost, 0); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want %q", err, want)
	}
}
