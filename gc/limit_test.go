package gc_test

import (
	"testing"

	"github.com/ptrlang/ptrgc/gc"
)

func TestSetLimit(t *testing.T) {
	eachMode(t, func(t *testing.T, config gc.Config) {
		f := newFixture(t, 200, config)
		f.push(100)
		f.wantErr(f.SetLimit(-1), gc.ErrNegativeSize)
		f.wantErr(f.SetLimit(199), gc.ErrOutOfMemory)
		f.must(f.Alloc(0, gc.Nil()))

		f.ok(f.SetLimit(204))
		f.churn(10)
		f.push(2)
		f.wantErr(f.AllocInto(&f.roots[1], 1, gc.Nil()), gc.ErrOutOfMemory)

		f.roots[0] = gc.Nil()
		f.ok(f.SetLimit(4))
		f.ok(f.Verify())
		f.push(2)
		f.wantErr(f.AllocInto(&f.roots[1], 1, gc.Nil()), gc.ErrOutOfMemory)
	})
}
