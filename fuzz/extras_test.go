package fuzz

import (
	"cmp"
	"errors"
	"maps"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/lend"
)

const maxHostBytes = 200

// extras adds to a mutator what only the Cheney heap has.
type extras struct {
	*mutator
	h       *gc.Heap
	mode    mode
	limit   int
	charged int
	maxWork int // for each cell

	handles    []*gc.Pin // beside mutator.pins
	reports    []report
	releases   map[*object]int
	weaks      []weak
	ephemerons []weak
	interned   map[name]weak

	mischief *mischief // or nil

	ledgerOpened, ledgerClosed, thrashed, panicked bool
}

type weak struct {
	ref gc.Weak
	cell
}

// A name is what an object is interned by.
type name struct {
	text string
	tag  uint8
}

func newExtras(t *rapid.T, mode mode, limit, maxWork int) *extras {
	x := &extras{
		mutator: new(mutator), mode: mode, limit: limit, maxWork: maxWork,
		releases: map[*object]int{}, interned: map[name]weak{},
	}
	x.reports = []report{{to: len(x.roots)}}
	h, err := gc.New(limit, x.config(t))
	check(t, err)
	if mode.ledger {
		lend.From(h).ForceLedger()
	}
	x.h, x.heap, x.judge = h, h, x.judgeExactly
	x.usedCells = func() int { return x.h.Stats().UsedCells }
	return x
}

func (x *extras) config(t *rapid.T) gc.Config {
	return gc.Config{
		Roots: x.report, MaxHostBytes: maxHostBytes, MaxWorkPerCell: x.maxWork,
		NoGenerations: x.mode.NoGenerations, YoungCells: x.mode.YoungCells, Stress: x.mode.Stress,
		ShortPauses: x.mode.ShortPauses,
		OnCollect:   func(c gc.Collection) { x.onCollect(t, c) },
		Record: func(gc.Collection) bool {
			x.misbehave(true)
			return false
		},
	}
}

func (x *extras) onCollect(t *rapid.T, c gc.Collection) {
	if lend.From(x.h).LedgerIsOpen() {
		x.ledgerOpened = true
	} else if x.ledgerOpened {
		x.ledgerClosed = true
	}
	if c.Before > x.limit || x.usedCells() > x.limit {
		t.Fatalf("got %+v and %+v, over the limit", c, x.h.Stats())
	}
	x.misbehave(false)
}

func (x *extras) judgeExactly(t *rapid.T, err error, n int, live []*object) {
	cells, _ := total(live)
	switch {
	case x.isThrashing(t, err, n, 0):
	case cells+x.charged+n > x.limit:
		wantErr(t, err, gc.ErrOutOfMemory)
	default:
		wantErr(t, err, nil)
	}
}

// isThrashing reports whether err is ErrThrashing, which is only for a request that does not
// fit at once, in a heap that has passed its bound. The next check shows that nothing is lost.
func (x *extras) isThrashing(t *rapid.T, err error, cells, hostBytes int) bool {
	if !errors.Is(err, gc.ErrThrashing) {
		return false
	}
	s := x.h.Stats()
	fitsAtOnce := s.UsedCells+x.charged+cells <= x.limit && int(s.HostBytes)+hostBytes <= maxHostBytes
	if fitsAtOnce || x.maxWork == 0 || s.Work <= int64(x.maxWork)*s.CellsAllocated {
		t.Fatalf("got error %v with %+v", err, s)
	}
	x.thrashed = true
	return true
}

func (x *extras) actions() map[string]func(*rapid.T) {
	actions := x.mutator.actions()
	collect := actions["collect"]
	maps.Copy(actions, map[string]func(*rapid.T){
		"host": x.host, "bytes": x.bytes, "intern": x.intern, "ephemeron": x.ephemeron,
		"tag": x.tag, "weak": x.weak, "strong": x.strong, "set limit": x.setLimit,
		"copy": x.copy, "link": x.link, "burst": x.burst, "settle": x.settle,
		"pin": x.pin, "list": x.changeList, "list again": x.changeList, "rearrange": x.rearrange,
		"finalize": x.finalize, "next finalized": x.nextFinalized, "empty queue": x.emptyQueue,
		"charge": x.charge, "refund": x.refund, "clone": x.clone, "reachable": x.checkReachable,
		"alloc tagged": x.allocTagged, "write window": x.writeWindow,
		"interrupt alloc": x.interruptAlloc, "interrupt other": x.interruptOther,
		"": func(t *rapid.T) {
			x.checkEphemerons(t, false)
			x.check(t)
			x.checkLists(t)
			x.checkDeaths(t, false)
			x.noteUnreachable(false)
		},
		"collect": func(t *rapid.T) {
			collect(t)
			x.checkEphemerons(t, true)
			x.checkDeaths(t, true)
			x.noteUnreachable(true)
		},
	})
	return actions
}

func TestCheneyAgainstObjectGraph(t *testing.T) {
	t.Parallel()
	var cases int
	seen := map[string]int{} // how many heaps have done each thing
	rapid.Check(t, func(t *rapid.T) {
		for _, mode := range collectors {
			limit := rapid.SampledFrom([]int{20, 40, 60, 10, 5, 3, 2, 1, 0}).Draw(t, "limit")
			maxWork := rapid.SampledFrom([]int{0, 0, 0, 1, 10}).Draw(t, "work")
			x := newExtras(t, mode, limit, maxWork)
			repeat(t, x.actions())
			x.countUse(seen)
		}
		cases++
	})
	for what, heaps := range seen {
		if cases >= 50 && heaps < cases/25 {
			t.Errorf("in %d cases, only %d heaps %s", cases, heaps, what)
		}
	}
}

func (x *extras) countUse(seen map[string]int) {
	_, cycles, cuts := lend.From(x.h).Ledger()
	for what, did := range map[string]bool{
		"chose the ledger":   x.ledgerOpened && !x.mode.ledger,
		"closed the ledger":  x.ledgerClosed,
		"found a dead cycle": cycles > 0,
		"cut a search short": cuts > 0,
		"thrashed":           x.thrashed,
		"met a panic":        x.panicked,
	} {
		heaps := seen[what]
		if did {
			heaps++
		}
		seen[what] = heaps
	}
}

func (x *extras) host(t *rapid.T) {
	i, o := x.root(t), &object{isHost: true, hostBytes: rapid.IntRange(0, maxHostBytes/2).Draw(t, "bytes")}
	err := x.h.AllocHostInto(&x.roots[i], o, o.hostBytes, func() {
		x.releases[o]++
		x.misbehave(false)
	})
	if x.isThrashing(t, err, 0, o.hostBytes) {
		return
	}
	if _, bytes := total(x.live(i)); bytes+o.hostBytes > maxHostBytes {
		wantErr(t, err, gc.ErrHostLimit)
		return
	}
	wantErr(t, err, nil)
	x.releases[o] = 0
	x.set(i, cell{x.roots[i], o})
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
	if c.object != nil && c.object.isInterned {
		return
	}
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

func (x *extras) weak(t *rapid.T) {
	c := x.graph[x.root(t)]
	x.weaks = append(x.weaks, weak{x.h.Weak(c.value), c})
}

// strong may bring back an object that is unreachable, though the heap has yet to find it so.
func (x *extras) strong(t *rapid.T) {
	if len(x.weaks) == 0 {
		return
	}
	w := x.weaks[drawIndex(t, x.weaks)]
	if _, ok := x.h.Strong(w.ref); ok {
		x.set(x.root(t), w.cell)
	}
}

func drawIndex[T any](t *rapid.T, list []T) int {
	return rapid.IntRange(0, len(list)-1).Draw(t, "index")
}

func (x *extras) intern(t *rapid.T) {
	n := name{
		text: rapid.SampledFrom([]string{"a", "b", "", "two cells"}).Draw(t, "text"),
		tag:  rapid.Uint8Range(0, 1).Draw(t, "tag"),
	}
	addr, err := x.h.Intern([]byte(n.text), n.tag)
	known, isKnown := x.interned[n]
	if _, exists := x.h.Strong(known.ref); isKnown && exists {
		if addr != known.value || err != nil {
			t.Fatalf("Intern(%+v) = %v, %v, want %v again", n, addr, err, known.value)
		}
		x.set(x.root(t), known.cell)
		return
	}

	x.judge(t, err, (len(n.text)+7)/8, x.live(-1))
	if err != nil {
		return
	}
	c := cell{addr, &object{bytes: []byte(n.text), tag: n.tag, isInterned: true}}
	x.interned[n] = weak{x.h.Weak(addr), c}
	x.weaks = append(x.weaks, x.interned[n])
	x.set(x.root(t), c)
}

func (x *extras) setLimit(t *rapid.T) {
	cells, _ := total(x.live(-1))
	cells += x.charged
	limit := max(cells+rapid.SampledFrom([]int{0, 1, 2, 7, -1, 30}).Draw(t, "spare"), 0)
	err := x.h.SetLimit(limit)
	if limit < cells {
		wantErr(t, err, gc.ErrOutOfMemory)
		return
	}
	wantErr(t, err, nil)
	x.limit = limit
}

// drawRun draws a place for Copy. It returns the n cells from there on, or why there are none.
func (x *extras) drawRun(t *rapid.T, c cell, n int) (addr gc.Value, run []cell, want error) {
	if !c.value.IsAddress() {
		return c.value, nil, gc.ErrType
	}
	cells := c.object.cells
	offset := rapid.IntRange(0, max(len(cells)-1, 0)).Draw(t, "offset")
	addr = gc.Address(c.value.ID(), offset)
	switch {
	case n > 0 && c.object.bytes != nil:
		return addr, nil, gc.ErrType
	case offset+n > len(cells):
		return addr, nil, gc.ErrBounds
	}
	return addr, cells[offset : offset+n], nil
}

func (x *extras) copy(t *rapid.T) {
	source := x.graph[x.root(t)]
	target := source
	if rapid.Bool().Draw(t, "apart") {
		target = x.graph[x.root(t)]
	}
	n := rapid.SampledFrom([]int{1, 2, 3, 5, 0}).Draw(t, "n")
	src, from, srcErr := x.drawRun(t, source, n)
	dst, to, dstErr := x.drawRun(t, target, n)
	want := cmp.Or(srcErr, dstErr)
	if want == nil && n > 0 && target.object.isEphemeron && dst.Offset() == 0 {
		want = gc.ErrType
	}

	wantErr(t, x.h.Copy(dst, src, n), want)
	if want == nil {
		copy(to, from)
	}
}
