package gc_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
)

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

func TestStressNamesTheAllocationThatCollected(t *testing.T) {
	f := newFixture(t, 10, gc.Config{Stress: true})
	lost := f.must(f.Alloc(1, gc.Int(0)))
	_, _, line, _ := runtime.Caller(0)
	f.must(f.Alloc(3, gc.Int(0)))
	f.churn(5)
	want := fmt.Sprintf("&1+0 was collected by allocation 2, of 3 cells, at stress_test.go:%d",
		line+1)
	if _, err := f.Load(lost, 0); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want %q", err, want)
	}
}

func TestStressNamesTheCellWrittenThroughAView(t *testing.T) {
	for _, name := range []string{"stress", "stressed ledger"} {
		t.Run(name, func(t *testing.T) {
			f := modes[name].newFixture(t, 20)
			f.roots[0] = f.must(f.Alloc(1, gc.Nil()))
			f.roots[1] = f.must(f.AllocOf(gc.Int(1), gc.Nil(), f.roots[0]))
			f.roots[2] = f.must(f.Alloc(3, gc.Int(0)))
			copy(f.View(f.roots[2]), f.View(f.roots[1])[:2]) // which are no handles
			f.churn(1)

			copy(f.View(f.roots[2]), f.View(f.roots[1]))
			_, err := f.Alloc(1, gc.Nil())
			f.wantErr(err, gc.ErrCorrupt)
			want := fmt.Sprintf("cell 2 of %v was given the handle %v through View",
				f.roots[2], f.roots[0])
			if !strings.Contains(err.Error(), want) {
				t.Errorf("got error %v, want %q", err, want)
			}
		})
	}
}

func TestStressSeesAViewOfTheNewestObject(t *testing.T) {
	f := newFixture(t, 20, gc.Config{Stress: true})
	f.roots[0] = f.must(f.Alloc(1, gc.Nil()))
	f.roots[1] = f.must(f.Alloc(2, f.roots[0]))
	f.View(f.roots[1])[1] = f.roots[1]
	f.wantErr(f.Verify(), gc.ErrCorrupt)
}

func TestStressReportsAStaleHandleAtTheNextAllocation(t *testing.T) {
	for name, use := range map[string]func(f *fixture, v gc.Value){
		"Bytes": func(f *fixture, v gc.Value) { f.Bytes(v) },
		"Tag":   func(f *fixture, v gc.Value) { f.Tag(v) },
		"View":  func(f *fixture, v gc.Value) { f.View(v) },
		"Add":   func(f *fixture, v gc.Value) { f.Add(v, 0) },
		"Weak":  func(f *fixture, v gc.Value) { f.Weak(v) },
		"Pin":   func(f *fixture, v gc.Value) { f.Pin(v).Release() },
	} {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t, 10, gc.Config{Stress: true})
			f.roots[0], f.roots[1] = f.must(f.Alloc(0, gc.Nil())), gc.Immediate(1)
			stale := f.intern("lost", 1)
			f.churn(1)
			useAllThatIsGood := func() {
				for _, v := range append(f.roots[:], gc.Nil(), gc.Int(stale.Int())) {
					use(f, v)
				}
			}
			useAllThatIsGood()
			f.churn(1)

			use(f, stale)
			useAllThatIsGood()
			_, err := f.Alloc(1, gc.Nil())
			f.wantErr(err, gc.ErrStale)
			if !strings.Contains(err.Error(), stale.String()+" was collected by allocation 3") {
				t.Errorf("got error %v", err)
			}
			f.churn(1)
		})
	}
}

func TestStressNamesTheMethodThatCollected(t *testing.T) {
	for method, call := range map[string]func(f *fixture){
		"Charge":   func(f *fixture) { f.ok(f.Charge(1)) },
		"Collect":  func(f *fixture) { f.ok(f.Collect()) },
		"Intern":   func(f *fixture) { f.intern("name", 0) },
		"SetLimit": func(f *fixture) { f.ok(f.SetLimit(5)) },
	} {
		f := newFixture(t, 10, gc.Config{Stress: true})
		lost := f.pair()
		call(f)
		want := "was collected by " + method + " at "
		if _, err := f.Len(lost); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
}
