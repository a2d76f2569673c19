package ptrlang_test

import (
	"bytes"
	"errors"
	"fmt"
	"testing"

	"github.com/ptrlang/ptrgc/ptrlang"
)

func TestCopiesOfANumberCountOnce(t *testing.T) {
	const (
		copies = 50
		src    = `
			one = 1
			two = 2
			n = 50
			p = alloc n zero
			x = add half half
			half = 0
			while n
			 n = sub n one
			 v = f p x
			 list = alloc two list
			 t = set list v`
	)
	type way func(c *ptrlang.Call, k int, x ptrlang.Value) (ptrlang.Value, error)
	ways := map[string]way{
		"Store": func(c *ptrlang.Call, k int, _ ptrlang.Value) (ptrlang.Value, error) {
			return c.A, c.Store(c.A, k, c.B)
		},
		"the result": func(c *ptrlang.Call, _ int, _ ptrlang.Value) (ptrlang.Value, error) {
			return c.B, nil
		},
		"a new object": func(c *ptrlang.Call, _ int, _ ptrlang.Value) (ptrlang.Value, error) {
			return c.NewObject(c.B, c.NewObject(c.B)), nil
		},
		"an equal number": func(c *ptrlang.Call, k int, x ptrlang.Value) (ptrlang.Value, error) {
			return ptrlang.BigInt(c.B.BigInt()), c.Store(c.A, k, x)
		},
	}
	for _, bits := range []uint{100, 1 << 16} {
		x, size := powerOfTwo(bits), int64(96+(bits+64)/64*8)
		for name, way := range ways {
			k := 0
			config := ptrlang.Config{MaxNumberBytes: 2 * size, YoungCells: 7}
			m := withFunc(t, src, 6*copies, config, func(c *ptrlang.Call) (ptrlang.Value, error) {
				k++
				return way(c, k-1, x)
			})
			check(t, errors.Join(m.Set("half", powerOfTwo(bits-1)), m.Run(t.Context())))
			check(t, m.SetMemSize(10*copies))
			for i := range copies {
				check(t, m.Set(fmt.Sprint("a", i), x))
				check(t, m.SetCells(fmt.Sprint("b", i), []ptrlang.Value{x}))
			}

			config.Funcs = anyFuncs
			restored, err := ptrlang.Restore(bytes.NewReader(save(t, m)), 10*copies, config)
			check(t, err)
			check(t, errors.Join(restored.Set("again", x), restored.Collect(), m.Collect()))
			if m.Stats().HostBytes != size || restored.Stats().HostBytes != size {
				t.Errorf("%d bits, by %s: %d bytes are charged, and %d once restored; want %d",
					bits, name, m.Stats().HostBytes, restored.Stats().HostBytes, size)
			}
		}
	}
}

// The ids of dead numbers go to other numbers, and to objects.
func TestDeadNumbersAreNotShared(t *testing.T) {
	before, _ := goHeap()
	m := newMachine(t, "", 1, ptrlang.Config{YoungCells: 50})
	for i := range 30_000 {
		n := uint64(i)
		if i%2 == 0 {
			n %= 997 // so that some come again
		}
		want := ptrlang.Int(1<<63 + n)
		check(t, m.Set("x", want))
		check(t, m.SetCells("p", []ptrlang.Value{ptrlang.Int(i)}))
		wantVar(t, m, "x", want)
	}
	check(t, m.Verify())
	wantHeld(t, m, before, 100<<10)
}

func TestEveryAddressInACallStaysGood(t *testing.T) {
	const src = `
		one = 1
		inner = alloc one one
		outer = alloc one inner
		p = alloc one one
		x = f outer p
		inner = 0
		outer = 0
		x = f zero p`
	type getter func(m *ptrlang.Machine, c *ptrlang.Call, kept ptrlang.Value) (ptrlang.Value, error)
	for name, fetch := range map[string]getter{
		"Call.Load": func(_ *ptrlang.Machine, c *ptrlang.Call, kept ptrlang.Value) (ptrlang.Value, error) {
			return c.Load(kept, 0)
		},
		"Machine.Cells": func(m *ptrlang.Machine, _ *ptrlang.Call, kept ptrlang.Value) (ptrlang.Value, error) {
			cells, err := m.Cells(kept)
			check(t, err)
			return cells[0], nil
		},
		"Call.Len": func(_ *ptrlang.Machine, c *ptrlang.Call, kept ptrlang.Value) (ptrlang.Value, error) {
			_, err := c.Len(kept)
			return kept, err
		},
		"NewObject": func(_ *ptrlang.Machine, c *ptrlang.Call, kept ptrlang.Value) (ptrlang.Value, error) {
			return c.Load(c.NewObject(kept), 0)
		},
	} {
		var m *ptrlang.Machine
		var kept ptrlang.Value
		m = withFunc(t, src, 3, ptrlang.Config{Stress: true}, func(c *ptrlang.Call) (ptrlang.Value, error) {
			if c.A != ptrlang.Int(0) {
				kept = c.A
				return ptrlang.Value{}, nil
			}
			got, err := fetch(m, c, kept)
			check(t, errors.Join(err, c.Store(c.B, 0, powerOfTwo(70))))
			if live := m.Stats().LiveCells; live != 1 {
				t.Errorf("%s: %d cells are live", name, live)
			}
			_, err = c.Load(got, 0)
			return ptrlang.Value{}, err
		})
		if err := m.Run(t.Context()); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		check(t, m.Collect())
		_, err := m.Len(kept)
		wantErr(t, err, ptrlang.ErrStale)
	}
}
