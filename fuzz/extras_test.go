package fuzz

import (
	"slices"

	"pgregory.net/rapid"

	"github.com/ptrlang/ptrgc/gc"
)

const maxHostBytes = 200

// extras adds to a mutator what only the Cheney heap has.
type extras struct {
	*mutator
	h        *gc.Heap
	handles  []*gc.Pin // beside mutator.pins
	releases map[*object]int
	weaks    []weak
}

type weak struct {
	ref gc.Weak
	cell
}

func (x *extras) actions() map[string]func(*rapid.T) {
	actions := x.mutator.actions()
	actions["host"], actions["pin"] = x.host, x.pin
	actions["weak"] = func(t *rapid.T) {
		c := x.graph[x.root(t)]
		x.weaks = append(x.weaks, weak{x.h.Weak(c.value), c})
	}
	actions[""] = func(t *rapid.T) { x.check(t); x.checkDeaths(t, false) }
	collect := actions["collect"]
	actions["collect"] = func(t *rapid.T) { collect(t); x.checkDeaths(t, true) }
	return actions
}

func (x *extras) host(t *rapid.T) {
	i, o := x.root(t), &object{hostBytes: rapid.IntRange(0, maxHostBytes/2).Draw(t, "bytes")}
	err := x.h.AllocHostInto(&x.roots[i], o, o.hostBytes, func() { x.releases[o]++ })
	if _, bytes := total(x.live(i)); bytes+o.hostBytes > maxHostBytes {
		wantErr(t, err, gc.ErrHostLimit)
		return
	}
	wantErr(t, err, nil)
	x.releases[o] = 0
	x.set(i, cell{x.roots[i], o})
}

func (x *extras) pin(t *rapid.T) {
	if i := rapid.IntRange(0, 2).Draw(t, "pin"); i < len(x.pins) {
		x.handles[i].Release()
		x.pins, x.handles = slices.Delete(x.pins, i, i+1), slices.Delete(x.handles, i, i+1)
		return
	}
	c := x.graph[x.root(t)]
	x.pins, x.handles = append(x.pins, c), append(x.handles, x.h.Pin(c.value))
}

// checkDeaths checks that nothing live is taken for dead and, just after a full
// collection, the reverse.
func (x *extras) checkDeaths(t *rapid.T, collected bool) {
	live := x.live(-1)
	for o, n := range x.releases {
		if alive := slices.Contains(live, o); n > 1 || alive && n > 0 || collected && !alive && n == 0 {
			t.Fatalf("a host value, alive %t, has been released %d times", alive, n)
		}
	}
	for _, w := range x.weaks {
		v, ok := x.h.Strong(w.ref)
		if alive := w.object == nil || slices.Contains(live, w.object); alive && v != w.value || collected && ok != alive {
			t.Fatalf("a weak reference to %v, alive %t, gives %v, %t", w.value, alive, v, ok)
		}
	}
	for _, c := range x.graph {
		if v, err := x.h.Host(c.value); c.value.IsHost() && v != c.object {
			t.Fatalf("Host(%v) = %v, %v", c.value, v, err)
		}
	}
}
