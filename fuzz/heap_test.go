package fuzz

import (
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/gc/marksweep"
)

// heap is what the two collectors have in common.
type heap interface {
	AllocInto(root *gc.Value, n int, init gc.Value) error
	AllocOf(cells ...gc.Value) (gc.Value, error)
	TryAlloc(n int, init gc.Value) (gc.Value, bool)
	Load(addr gc.Value, k int) (gc.Value, error)
	Store(addr gc.Value, k int, v gc.Value) error
	TryStore(addr gc.Value, k int, v gc.Value) bool
	Add(addr gc.Value, k int) (gc.Value, bool)
	Len(addr gc.Value) (int, error)
	Collect() error
	Verify() error
}

var half, _ = gc.Float(0.5)

// A cell is a value as the heap gave it, and the Go object that it stands for.
type cell struct {
	value  gc.Value
	object *object // nil for an integer or Nil
}

type object struct {
	cells     []cell
	hostBytes int    // for a host value
	bytes     []byte // not nil for a byte object
	tag       uint8

	isHost, isEphemeron, isInterned bool

	// Since Finalize was called: it has been unreachable, and a full collection has found it so.
	mayBeQueued, mustBeQueued bool
}

// A mutator does the same to a heap and to a graph of Go objects.
type mutator struct {
	heap  heap
	roots [5]gc.Value
	graph [5]cell
	pins  []cell
	lists []*rootList

	// kept are the objects that are finalizable or queued, and so count as roots. They are
	// in the order of their Finalize calls.
	kept []cell

	// judge fails unless err is the right answer to a request for n cells beside
	// the live objects.
	judge     func(t *rapid.T, err error, n int, live []*object)
	usedCells func() int
}

func (m *mutator) visit(visit func([]gc.Value)) { visit(m.roots[:2]); visit(m.roots[2:]) }

func (m *mutator) root(t *rapid.T) int { return rapid.IntRange(0, len(m.roots)-1).Draw(t, "root") }

func (m *mutator) set(i int, c cell) { m.roots[i], m.graph[i] = c.value, c }

// held returns what the program holds: its pins, its lists, and all its roots but one.
func (m *mutator) held(except int) []cell {
	held := slices.Clone(m.pins)
	for _, list := range m.lists {
		held = append(held, list.cells...)
	}
	for i, c := range m.graph {
		if i != except {
			held = append(held, c)
		}
	}
	return held
}

// live returns the objects reachable from those, from the extra cells, and from the objects
// that are kept for finalisation.
func (m *mutator) live(except int, extra ...cell) []*object {
	return reachable(slices.Concat(extra, m.kept, m.held(except)))
}

func reachable(pending []cell) (objects []*object) {
	for found := -1; found < len(objects); {
		found = len(objects)
		for _, o := range objects {
			if o.isEphemeron && (o.cells[0].object == nil || slices.Contains(objects, o.cells[0].object)) {
				pending = append(pending, o.cells[1])
			}
		}
		for ; len(pending) > 0; pending = pending[1:] {
			if o := pending[0].object; o != nil && !slices.Contains(objects, o) {
				if objects = append(objects, o); !o.isEphemeron {
					pending = append(pending, o.cells...)
				}
			}
		}
	}
	return objects
}

func total(objects []*object) (cells, hostBytes int) {
	for _, o := range objects {
		cells, hostBytes = cells+len(o.cells)+(len(o.bytes)+7)/8, hostBytes+o.hostBytes
	}
	return cells, hostBytes
}

// place draws a root and an offset from it, and says what an access there must give.
func (m *mutator) place(t *rapid.T) (addr cell, k int, target *cell, want error) {
	addr, k = m.graph[m.root(t)], rapid.IntRange(-2, 3).Draw(t, "offset")
	switch i := addr.value.Offset() + k; {
	case !addr.value.IsAddress() || addr.object.bytes != nil:
		return addr, k, nil, gc.ErrType
	case i < 0 || i >= len(addr.object.cells):
		return addr, k, nil, gc.ErrBounds
	default:
		return addr, k, &addr.object.cells[i], nil
	}
}

func wantErr(t *rapid.T, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Fatalf("got error %v, want %v", err, want)
	}
}

func (m *mutator) actions() map[string]func(*rapid.T) {
	return map[string]func(*rapid.T){
		"": m.check, "alloc": m.alloc, "alloc again": m.alloc, "allocOf": m.allocOf,
		"load": m.load, "store": m.store, "store again": m.store, "add": m.add, "ring": m.ring,
		"drop": func(t *rapid.T) {
			m.set(m.root(t), cell{value: rapid.SampledFrom([]gc.Value{gc.Nil(), gc.Int(0), gc.Int(-1), gc.Int(int64(1) << 31), gc.Immediate(1 << 31), half}).Draw(t, "value")})
		},
		"collect": func(t *rapid.T) {
			check(t, m.heap.Collect())
			if want, _ := total(m.live(-1)); m.usedCells() != want {
				t.Fatalf("%d cells survive, want %d", m.usedCells(), want)
			}
		},
	}
}

func (m *mutator) alloc(t *rapid.T) {
	m.allocInto(t, m.root(t), rapid.IntRange(0, 7).Draw(t, "n"), m.graph[m.root(t)])
}

// ring makes a cycle, which may be too long for the ledger's first search.
func (m *mutator) ring(t *rapid.T) {
	i, n := m.root(t), rapid.IntRange(1, 7).Draw(t, "n")
	if !m.allocInto(t, i, n, cell{}) {
		return
	}
	first := m.graph[i]
	for range rapid.IntRange(0, 4).Draw(t, "nodes") {
		m.allocInto(t, i, n, m.graph[i])
	}
	check(t, m.heap.Store(first.value, 0, m.roots[i]))
	first.object.cells[0] = m.graph[i]
}

func (m *mutator) allocInto(t *rapid.T, i, n int, init cell) (ok bool) {
	var err error
	if addr, ok := m.heap.TryAlloc(n, init.value); ok {
		m.roots[i] = addr
	} else {
		err = m.heap.AllocInto(&m.roots[i], n, init.value)
	}
	m.judge(t, err, n, m.live(i, init))
	if err == nil {
		m.set(i, cell{m.roots[i], &object{cells: slices.Repeat([]cell{init}, n)}})
	}
	return err == nil
}

// allocOf passes a value that is an argument and nothing else.
func (m *mutator) allocOf(t *rapid.T) {
	i := m.root(t)
	cells := []cell{m.graph[i], m.graph[m.root(t)]}
	m.set(i, cell{})
	addr, err := m.heap.AllocOf(cells[0].value, cells[1].value)
	m.judge(t, err, 2, m.live(-1, cells...))
	if err == nil {
		m.set(i, cell{addr, &object{cells: cells}})
	}
}

func (m *mutator) load(t *rapid.T) {
	addr, k, target, want := m.place(t)
	v, err := m.heap.Load(addr.value, k)
	if wantErr(t, err, want); err == nil {
		m.set(m.root(t), cell{v, target.object})
	}
}

func (m *mutator) store(t *rapid.T) {
	addr, k, target, want := m.place(t)
	v := m.graph[m.root(t)]
	if want == nil && addr.object.isEphemeron && target == &addr.object.cells[0] {
		want = gc.ErrType
	}
	var err error
	if !m.heap.TryStore(addr.value, k, v.value) {
		err = m.heap.Store(addr.value, k, v.value)
	}
	if wantErr(t, err, want); err == nil {
		*target = v
	}
}

func (m *mutator) add(t *rapid.T) {
	addr, k, _, want := m.place(t)
	v, ok := m.heap.Add(addr.value, k)
	if ok != (want == nil) || ok && v != gc.Address(addr.value.ID(), addr.value.Offset()+k) {
		t.Fatalf("Add(%v, %d) = %v, %t", addr.value, k, v, ok)
	}
	if ok {
		m.set(m.root(t), cell{v, addr.object})
	}
}

// check compares all that is reachable.
func (m *mutator) check(t *rapid.T) {
	check(t, m.heap.Verify())
	pending := slices.Concat(m.held(-1), m.kept)
	for i, c := range m.graph {
		if m.roots[i] != c.value {
			t.Fatalf("root %d is %v, want %v", i, m.roots[i], c.value)
		}
	}
	owners := map[int]*object{}
	for i := 0; i < len(pending); i++ {
		c := pending[i]
		if c.object == nil || owners[c.value.ID()] == c.object {
			continue
		}
		if owners[c.value.ID()] != nil {
			t.Fatalf("two live objects have id %d", c.value.ID())
		}
		owners[c.value.ID()] = c.object
		if c.value.IsHost() {
			continue
		}
		if n, err := m.heap.Len(c.value); n != len(c.object.cells) || err != nil {
			t.Fatalf("%v has %d cells (%v), want %d", c.value, n, err, len(c.object.cells))
		}
		for k, want := range c.object.cells {
			if got, err := m.heap.Load(c.value, k-c.value.Offset()); got != want.value || err != nil {
				t.Fatalf("cell %d of %v is %v (%v), want %v", k, c.value, got, err, want.value)
			}
		}
		pending = append(pending, c.object.cells...)
	}
}

// repeat runs the state machine several times over, for a history long enough
// to have objects grow old.
func repeat(t *rapid.T, actions map[string]func(*rapid.T)) {
	for range 4 {
		t.Repeat(actions)
	}
}

func TestMarkSweepAgainstObjectGraph(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		m, words := new(mutator), rapid.IntRange(0, 60).Draw(t, "words")
		h, err := marksweep.New(words, marksweep.Config{Roots: m.visit, Stress: rapid.Bool().Draw(t, "stress")})
		check(t, err)
		m.heap, m.usedCells = h, func() int { return h.Stats().UsedCells }
		m.judge = func(t *rapid.T, err error, n int, live []*object) {
			if err == nil {
				return
			}
			// The free words lie in at most one more run than there are objects.
			wantErr(t, err, gc.ErrOutOfMemory)
			cells, _ := total(live)
			if need := n + 1; h.Stats().LargestFreeBlock >= need || words-cells-len(live) >= need*(len(live)+1) {
				t.Fatalf("%d cells are refused with %+v", n, h.Stats())
			}
		}
		repeat(t, m.actions())
	})
}
