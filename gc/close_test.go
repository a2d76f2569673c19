package gc_test

import (
	"testing"

	"github.com/ptrlang/ptrgc/gc"
)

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
	errs := []error{
		errAlloc,
		errBytes,
		errLoad,
		errHost,
		f.Store(addr, 0, addr),
		f.SetTag(addr, 1),
		f.Finalize(addr),
		f.Collect(),
		f.Verify(),
	}
	for _, err := range errs {
		f.wantErr(err, gc.ErrClosed)
	}
	_, alive := f.Strong(weak)
	_, made := f.TryAlloc(0, addr)
	if made || alive || released != 2 || f.Stats().ObjectsAllocated != 3 {
		t.Errorf("made: %t, alive: %t, %d releases, %+v", made, alive, released, f.Stats())
	}
}
