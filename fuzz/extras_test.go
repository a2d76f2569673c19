package fuzz

import (
	"errors"
	"reflect"
	"slices"

	"pgregory.net/rapid"

	"github.com/ptrlang/ptrgc/gc"
)

const maxHostBytes = 200

// extras adds to a mutator what only the Cheney heap has.
type extras struct {
	*mutator
	h          *gc.Heap
	handles    []*gc.Pin // beside mutator.pins
	releases   map[*object]int
	weaks      []weak
	ephemerons []weak
}

type weak struct {
	ref gc.Weak
	cell
}

func (x *extras) actions() map[string]func(*rapid.T) {
	actions := x.mutator.actions()
	actions["host"], actions["pin"] = x.host, x.pin
	actions["bytes"], actions["ephemeron"], actions["tag"] = x.bytes, x.ephemeron, x.tag
	actions["finalize"], actions["next finalized"] = x.finalize, x.nextFinalized
	actions["weak"] = func(t *rapid.T) {
		c := x.graph[x.root(t)]
		x.weaks = append(x.weaks, weak{x.h.Weak(c.value), c})
	}
	actions[""] = func(t *rapid.T) { x.checkEphemerons(t, false); x.check(t); x.checkDeaths(t, false) }
	collect := actions["collect"]
	actions["collect"] = func(t *rapid.T) {
		collect(t)
		x.checkEphemerons(t, true)
		x.checkDeaths(t, true)
		x.checkQueue(t)
	}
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
		if c.value.IsAddress() && (x.h.Tag(c.value) != c.object.tag || !reflect.DeepEqual(x.h.Bytes(c.value), c.object.bytes)) {
			t.Fatalf("%v has the tag %d and the bytes %v, want %+v", c.value, x.h.Tag(c.value), x.h.Bytes(c.value), c.object)
		}
	}
}

func (x *extras) bytes(t *rapid.T) {
	content := append([]byte{}, rapid.SliceOfN(rapid.Byte(), 0, 40).Draw(t, "bytes")...)
	addr, err := x.h.AllocBytes(len(content))
	if x.judge(t, err, (len(content)+7)/8, x.live(-1)); err != nil {
		return
	}
	if got := x.h.Bytes(addr); !slices.Equal(got, make([]byte, len(content))) {
		t.Fatalf("a new object has the bytes %v", got)
	}
	copy(x.h.Bytes(addr), content)
	x.set(x.root(t), cell{addr, &object{bytes: content}})
}

func (x *extras) tag(t *rapid.T) {
	c, tag := x.graph[x.root(t)], rapid.Byte().Draw(t, "tag")
	if err := x.h.SetTag(c.value, tag); !c.value.IsAddress() {
		wantErr(t, err, gc.ErrType)
	} else {
		wantErr(t, err, nil)
		c.object.tag = tag
	}
}

func (x *extras) ephemeron(t *rapid.T) {
	cells := []cell{x.graph[x.root(t)], x.graph[x.root(t)]}
	addr, err := x.h.AllocEphemeron(cells[0].value, cells[1].value)
	if x.judge(t, err, 2, x.live(-1, cells...)); err == nil {
		c := cell{addr, &object{cells: cells, isEphemeron: true}}
		x.ephemerons = append(x.ephemerons, weak{x.h.Weak(addr), c})
		x.set(x.root(t), c)
	}
}

// checkEphemerons clears the model's where the heap has cleared its own. That must be
// only for a dead key and, just after a full collection, for every one.
func (x *extras) checkEphemerons(t *rapid.T, collected bool) {
	live := x.live(-1)
	for _, e := range x.ephemerons {
		key := e.object.cells[0].object
		if _, ok := x.h.Strong(e.ref); !ok || key == nil {
			continue
		}
		got, err := x.h.Load(e.value, 0)
		if cleared, alive := got == gc.Nil(), slices.Contains(live, key); err != nil || cleared && alive || collected && !cleared && !alive {
			t.Fatalf("the ephemeron %v has the key %v (%v), which is alive: %t", e.value, got, err, alive)
		} else if cleared {
			e.object.cells = []cell{{value: gc.Nil()}, {value: gc.Nil()}}
		}
	}
}

// finalize leaves alone what is kept already, since the model cannot tell if that is queued yet.
func (x *extras) finalize(t *rapid.T) {
	if c := x.graph[x.root(t)]; !c.value.IsAddress() {
		wantErr(t, x.h.Finalize(c.value), gc.ErrType)
	} else if !c.object.isFinalizable {
		check(t, errors.Join(x.h.Finalize(c.value), x.h.Finalize(c.value)))
		c.object.isFinalizable, x.kept = true, append(x.kept, cell{gc.Address(c.value.ID(), 0), c.object})
	}
}

func (x *extras) nextFinalized(t *rapid.T) {
	if c, ok := x.takeFinalized(t); ok && rapid.Bool().Draw(t, "revive") {
		x.set(x.root(t), c)
	}
}

func (x *extras) takeFinalized(t *rapid.T) (cell, bool) {
	addr, ok := x.h.NextFinalized()
	if !ok {
		return cell{}, false
	}
	i := slices.IndexFunc(x.kept, func(c cell) bool { return c.value == addr })
	if i < 0 {
		t.Fatalf("%v is queued, and not finalizable", addr)
	}
	c := x.kept[i]
	c.object.isFinalizable, x.kept = false, slices.Delete(x.kept, i, i+1)
	return c, true
}

// checkQueue follows a full collection. What is not queued by then must be reachable,
// if only from what is.
func (x *extras) checkQueue(t *rapid.T) {
	roots := slices.Concat(x.graph[:], x.pins)
	for c, ok := x.takeFinalized(t); ok; c, ok = x.takeFinalized(t) {
		roots = append(roots, c)
	}
	live := reachable(roots)
	for _, c := range x.kept {
		if !slices.Contains(live, c.object) {
			t.Fatalf("%v is unreachable, and not queued", c.value)
		}
	}
}
