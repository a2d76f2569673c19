package main

import (
	"fmt"
	"slices"
	"strconv"
	"testing"
	"unique"

	"github.com/ptrlang/ptrgc/gc"
)

// These measure what a VM for a real language needs, each beside its plainer equivalent.

func newHeap(b *testing.B, limit int, roots func(visit func([]gc.Value))) *mutator {
	b.Helper()
	h, err := gc.New(limit, gc.Config{Roots: roots})
	if err != nil {
		b.Fatal(err)
	}
	return &mutator{Heap: h, b: b}
}

func (m *mutator) check(err error) {
	if err != nil {
		m.b.Fatal(err)
	}
}

func (m *mutator) wantObjects(n int) {
	if got := m.Stats().ObjectsAllocated; got != int64(n) {
		m.b.Fatalf("made %d objects of %d", got, n)
	}
}

// BenchmarkSmallObjects makes objects that die at once.
func BenchmarkSmallObjects(b *testing.B) {
	b.Run("pair", func(b *testing.B) {
		m := newMutator(b)
		for b.Loop() {
			m.must(m.AllocOf(gc.Int(1), gc.Nil()))
		}
		m.wantObjects(b.N)
	})
	b.Run("tagged pair", func(b *testing.B) {
		m := newMutator(b)
		for b.Loop() {
			m.must(m.AllocTagged(1, gc.Int(1), gc.Nil()))
		}
		m.wantObjects(b.N)
	})
	b.Run("short string", func(b *testing.B) {
		m := newMutator(b)
		for b.Loop() {
			copy(m.Bytes(m.must(m.AllocBytes(12))), "hello, world")
		}
		m.wantObjects(b.N)
	})
}

// BenchmarkCopy fills a new array of 1,000 handles from an old one.
func BenchmarkCopy(b *testing.B) {
	const n = 1000
	b.Run("Copy", func(b *testing.B) {
		m := newMutator(b)
		item := m.must(m.Alloc(1, gc.Nil()))
		src := m.Pin(m.must(m.Alloc(n, item))).Value()
		m.check(m.Collect())
		dst := m.must(m.Alloc(n, gc.Nil()))
		for b.Loop() {
			m.check(m.Copy(dst, src, n))
		}
		if m.View(dst)[n-1] != item {
			b.Fatal("nothing was copied")
		}
	})
	b.Run("integers to an old array", func(b *testing.B) {
		m := newMutator(b)
		src := m.Pin(m.must(m.Alloc(n, gc.Int(7)))).Value()
		dst := m.Pin(m.must(m.Alloc(n, gc.Int(0)))).Value()
		m.check(m.Collect())
		for b.Loop() {
			m.check(m.Copy(dst, src, n))
		}
		if m.View(dst)[n-1] != gc.Int(7) {
			b.Fatal("nothing was copied")
		}
	})
	b.Run("Go", func(b *testing.B) {
		dst, src := make([]gc.Value, n), make([]gc.Value, n)
		for b.Loop() {
			copy(dst, src)
		}
	})
}

// BenchmarkIntern interns names, and keeps the latest 10,000. They are either the same ones
// over and over, or always new. The full heap has no cell to spare.
func BenchmarkIntern(b *testing.B) {
	const kept = 10_000
	for _, distinct := range []int{kept, 1 << 30} {
		var buffer []byte
		name := func(i int) []byte {
			buffer = strconv.AppendInt(append(buffer[:0], "name"...), int64(1e9+i%distinct), 10)
			return buffer
		}
		for size, limit := range map[string]int{"roomy": gc.MaxCells, "full": 3*kept + 2} {
			b.Run(fmt.Sprint(distinct, "names/", size), func(b *testing.B) {
				m := newHeap(b, limit, nil)
				table := m.Pin(m.must(m.Alloc(kept, gc.Nil()))).Value()
				for i := 0; b.Loop(); i++ {
					m.check(m.Store(table, i%kept, m.must(m.Intern(name(i), 1))))
				}
				m.wantObjects(1 + min(b.N, distinct))
			})
		}
		b.Run(fmt.Sprint(distinct, "names/unique.Make"), func(b *testing.B) {
			table := make([]unique.Handle[string], kept)
			for i := 0; b.Loop(); i++ {
				table[i%kept] = unique.Make(string(name(i)))
			}
		})
	}
}

// BenchmarkEphemerons collects a table of 100,000 entries, each with a live key and a value.
// The entries are pairs, ephemerons, or pairs that have replaced ephemerons.
func BenchmarkEphemerons(b *testing.B) {
	const n = 100_000
	for _, kinds := range [][]string{{"pairs"}, {"ephemerons"}, {"ephemerons", "pairs"}} {
		b.Run(fmt.Sprint(kinds), func(b *testing.B) {
			m := newMutator(b)
			keys := m.Pin(m.must(m.Alloc(n, gc.Nil()))).Value()
			table := m.Pin(m.must(m.Alloc(n, gc.Nil()))).Value()
			for _, kind := range kinds {
				for i := range n {
					key := m.must(m.Alloc(1, gc.Nil()))
					m.check(m.Store(keys, i, key))
					value := m.must(m.Alloc(1, gc.Nil()))
					if kind == "pairs" {
						m.check(m.Store(table, i, m.must(m.AllocOf(key, value))))
					} else {
						m.check(m.Store(table, i, m.must(m.AllocEphemeron(key, value))))
					}
				}
			}
			for b.Loop() {
				m.check(m.Collect())
			}
			if used := m.Stats().UsedCells; used != 6*n {
				b.Fatalf("%d cells survive", used)
			}
		})
	}
}

// turnQueue fills a heap of 2*nodes+2 cells with a queue, and then times turning it over.
// Its two ends are roots, and it calls between after each turn.
func (m *mutator) turnQueue(nodes int, ends *[2]gc.Value, between func(i int)) {
	const head, tail = 0, 1
	add := func() {
		node := m.must(m.AllocOf(gc.Int(0), gc.Nil()))
		m.check(m.Store(ends[tail], 1, node))
		ends[tail] = node
	}
	ends[head] = m.must(m.Alloc(2, gc.Nil()))
	ends[tail] = ends[head]
	for range nodes - 1 {
		add()
	}
	for i := 0; m.b.Loop(); i++ {
		add()
		ends[head] = m.must(m.Load(ends[head], 1))
		between(i)
	}
}

// BenchmarkDeepStack turns a queue over in a full heap, beside a Stack whose top changes.
func BenchmarkDeepStack(b *testing.B) {
	const nodes = 50_000
	for _, depth := range []int{20, 20_000} {
		b.Run(fmt.Sprint(depth, "slots"), func(b *testing.B) {
			var ends [2]gc.Value
			m := newHeap(b, 2*nodes+2, func(visit func([]gc.Value)) { visit(ends[:]) })
			stack := m.NewStack()
			for range depth {
				stack.Push(m.must(m.Alloc(0, gc.Nil())))
			}
			m.turnQueue(nodes, &ends, func(int) {
				stack.Pop()
				stack.Push(ends[1])
			})
		})
	}
}

// BenchmarkOrderOfRoots does so beside 2,000 constants and a slice that grows and shrinks.
func BenchmarkOrderOfRoots(b *testing.B) {
	const nodes = 50_000
	for _, order := range []string{"stack first", "stack last"} {
		b.Run(order, func(b *testing.B) {
			var ends [2]gc.Value
			constants, stack := make([]gc.Value, 2000), make([]gc.Value, 8)
			first, last := &stack, &constants
			if order == "stack last" {
				first, last = last, first
			}
			m := newHeap(b, 2*nodes+2, func(visit func([]gc.Value)) {
				visit(ends[:])
				visit(*first)
				visit(*last)
			})
			for i := range constants {
				constants[i] = m.must(m.Alloc(0, gc.Nil()))
			}
			m.turnQueue(nodes, &ends, func(i int) { stack = stack[:1+i%8] })
		})
	}
}

// BenchmarkClone loads a library of records with interned names, clones it, or copies its bytes.
func BenchmarkClone(b *testing.B) {
	const records, cells = 10_000, 8 * 10_000
	load := func() *mutator {
		m := newMutator(b)
		m.stack = append(m.stack, gc.Nil())
		for i := range records {
			name := m.must(m.Intern(strconv.AppendInt(nil, int64(i), 10), 1))
			body := m.must(m.AllocTagged(2, name, gc.Int(i), gc.Nil(), gc.Nil()))
			m.stack[0] = m.must(m.AllocTagged(3, body, gc.Nil(), m.stack[0]))
		}
		return m
	}
	library := load()
	library.check(library.Collect())

	b.Run("load", func(b *testing.B) {
		for b.Loop() {
			load()
		}
	})
	b.Run("Clone", func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			clone, err := library.Clone(gc.Config{})
			if err != nil || clone.Stats().UsedCells != cells {
				b.Fatal(err)
			}
		}
	})
	b.Run("Go's copy of the cells", func(b *testing.B) {
		from := make([]gc.Value, cells)
		for b.Loop() {
			_ = slices.Clone(from)
		}
	})
}

func BenchmarkChargeAndRefund(b *testing.B) {
	m := newMutator(b)
	for b.Loop() {
		m.check(m.Charge(8))
		m.Refund(8)
	}
}
