package gc_test

import (
	"testing"

	"github.com/ptrlang/ptrgc/gc"
)

func TestWeak(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f, other := m.newFixture(t, 10), m.newFixture(t, 10)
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
