package gc_test

import (
	"slices"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
)

// A link is what Reachable yields.
type link struct{ addr, holder gc.Value }

func (f *fixture) reachable() (links []link) {
	for addr, holder := range f.Reachable() {
		links = append(links, link{addr, holder})
	}
	return links
}

func TestReachableGoesBreadthFirst(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f := m.newFixture(t, 100)
		s := f.NewStack()
		keep := func(v gc.Value, err error) gc.Value {
			s.Push(f.must(v, err))
			return v
		}
		leaf, text := keep(f.Alloc(2, gc.Nil())), keep(f.AllocBytes(3))
		host := keep(f.AllocHost(nil, 0, nil))
		branch := keep(f.AllocOf(at(leaf, 1), host))
		value, deadKey := keep(f.Alloc(0, gc.Nil())), keep(f.Alloc(0, gc.Nil()))
		entry := keep(f.AllocEphemeron(host, value))
		deadEntry := keep(f.AllocEphemeron(deadKey, deadKey))
		file := keep(f.AllocOf(keep(f.Alloc(1, gc.Nil()))))
		f.ok(f.Finalize(file))
		top := keep(f.AllocOf(entry, branch, deadEntry))

		s.Truncate(0)
		s.Push(text)
		f.roots[0] = at(top, 2)
		before := f.Stats()
		got := f.reachable()
		want := []link{
			{top, gc.Nil()}, {text, gc.Nil()},
			{entry, top}, {branch, top}, {deadEntry, top},
			{leaf, branch}, {value, entry},
			{file, gc.Nil()}, {f.View(file)[0], file},
		}
		if !slices.Equal(got, want) || f.Stats() != before {
			t.Errorf("got %v, want %v, and no change in %+v", got, want, f.Stats())
		}
	})
}

func TestReachableFromCallbacks(t *testing.T) {
	var f *fixture
	var inRoots, inOnCollect []link
	f = newFixture(t, 10, gc.Config{
		Roots: func(visit func([]gc.Value)) {
			visit(f.roots[:])
			inRoots = f.reachable()
		},
		OnCollect: func(gc.Collection) {
			inOnCollect = f.reachable()
			f.wantErr(f.Collect(), gc.ErrBusy)
		},
	})
	f.push(2)
	f.ok(f.Collect())
	for range f.Reachable() {
		f.ok(f.Collect())
		break
	}
	f.Close()
	if len(inRoots) != 0 || len(inOnCollect) != 2 || f.reachable() != nil {
		t.Errorf("got %v in Roots, %v in OnCollect, and %v when closed",
			inRoots, inOnCollect, f.reachable())
	}
}
