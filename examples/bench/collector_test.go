package main

import (
	"fmt"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
)

// A mutator is a heap whose roots are a stack.
type mutator struct {
	*gc.Heap
	b     *testing.B
	stack []gc.Value
}

func newMutator(b *testing.B) *mutator {
	m := &mutator{b: b}
	var err error
	if m.Heap, err = gc.New(gc.MaxCells, gc.Config{Roots: func(visit func([]gc.Value)) { visit(m.stack) }}); err != nil {
		b.Fatal(err)
	}
	return m
}

func (m *mutator) must(v gc.Value, err error) gc.Value {
	if err != nil {
		m.b.Fatal(err)
	}
	return v
}

func (m *mutator) tree(depth int) gc.Value {
	if depth == 0 {
		return m.must(m.AllocOf(gc.Nil(), gc.Nil()))
	}
	left := m.tree(depth - 1)
	m.stack = append(m.stack, left)
	right := m.tree(depth - 1)
	m.stack = m.stack[:len(m.stack)-1]
	return m.must(m.AllocOf(left, right))
}

func (m *mutator) count(tree gc.Value) int {
	left, ok := m.TryLoad(tree, 0)
	if !ok {
		return 0
	}
	right, _ := m.TryLoad(tree, 1)
	return 1 + m.count(left) + m.count(right)
}

func (n *node) count() int {
	if n == nil {
		return 0
	}
	return 1 + n.left.count() + n.right.count()
}

// BenchmarkAlloc makes two-cell objects that die at once.
func BenchmarkAlloc(b *testing.B) {
	m := newMutator(b)
	for b.Loop() {
		m.must(m.Alloc(2, gc.Nil()))
	}
	if got := m.Stats().ObjectsAllocated; got != int64(b.N) {
		b.Fatalf("made %d objects of %d", got, b.N)
	}
}

// BenchmarkFullCollection gives the pause for a live tree of each size.
func BenchmarkFullCollection(b *testing.B) {
	for _, depth := range []int{8, 12, 18, 22} {
		cells := 4<<depth - 2
		b.Run(fmt.Sprint(cells, "cells"), func(b *testing.B) {
			m := newMutator(b)
			tree := m.tree(depth)
			m.stack = append(m.stack, tree)
			for b.Loop() {
				if err := m.Collect(); err != nil || m.Stats().UsedCells != cells {
					b.Fatal(m.Stats(), err)
				}
			}
			b.ReportMetric(float64(cells)*float64(b.N)/1e6/b.Elapsed().Seconds(), "Mcells/s")
		})
	}
}

// BenchmarkBinaryTrees builds and walks trees of several depths, beside one that lives.
func BenchmarkBinaryTrees(b *testing.B) {
	const deepest = 16
	churn := func(b *testing.B, buildAndCount func(depth int) int) {
		for b.Loop() {
			for depth := 4; depth <= deepest; depth += 4 {
				for range 1 << (deepest - depth + 3) {
					if n := buildAndCount(depth); n != 2<<depth-1 {
						b.Fatalf("%d nodes at depth %d", n, depth)
					}
				}
			}
		}
	}
	b.Run("gc", func(b *testing.B) {
		m := newMutator(b)
		defer m.Pin(m.tree(deepest)).Release()
		churn(b, func(depth int) int { return m.count(m.tree(depth)) })
	})
	b.Run("Go", func(b *testing.B) {
		defer goTree(deepest).count()
		churn(b, func(depth int) int { return goTree(depth).count() })
	})
}

// BenchmarkDefeatedLedger hides garbage from the ledger of a full heap, by overwriting
// its holder through a view. The garbage is young, or has lived through a round.
func BenchmarkDefeatedLedger(b *testing.B) {
	const depth = 14
	for name, slots := range map[string]int{"young": 1, "old": 1000} {
		b.Run(name, func(b *testing.B) {
			m := &mutator{b: b}
			var err error
			if m.Heap, err = gc.New(4<<depth-2+3*slots, gc.Config{Roots: func(visit func([]gc.Value)) { visit(m.stack) }}); err != nil {
				b.Fatal(err)
			}
			tree := m.tree(depth)
			m.stack = append(m.stack, tree)
			holder := m.must(m.Alloc(slots, gc.Nil()))
			m.stack = append(m.stack, holder)
			round := func(i int) {
				m.View(holder)[i%slots] = gc.Int(0)
				if err := m.Store(holder, i%slots, m.must(m.AllocOf(tree, tree))); err != nil {
					b.Fatal(err)
				}
			}
			for i := range slots {
				round(i)
			}
			if err := m.Collect(); err != nil {
				b.Fatal(err)
			}
			for i := 0; b.Loop(); i++ {
				round(i)
			}
		})
	}
}
