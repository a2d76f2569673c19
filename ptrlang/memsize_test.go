package ptrlang_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"github.com/ptrlang/ptrgc/internal/lend"
	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/internal/snapshot"
)

func TestSetMemSize(t *testing.T) {
	for _, config := range []ptrlang.Config{{}, {NoNative: true}, {NoGenerations: true}, {Stress: true}} {
		m := newMachine(t, "one = 1\nwhile one\n list = alloc one list", 0, config)
		lend.From(m).ForceNative(1)
		wantFull := func(memSize int) {
			t.Helper()
			s := failure(t, m.Run(t.Context()), ptrlang.ErrOutOfMemory).Shortage
			saved, err := snapshot.MemSize(save(t, m))
			if s.Reachable != memSize || s.Allowed != memSize || saved != memSize {
				t.Fatalf("got %+v and a snapshot of %d (%v), want %d cells", s, saved, err, memSize)
			}
		}
		for _, memSize := range []int{0, 1, 1, 300} {
			check(t, m.SetMemSize(memSize))
			wantFull(memSize)
		}

		e := failure(t, m.SetMemSize(299), ptrlang.ErrOutOfMemory)
		const want = "out of memory: 300 cells reachable, 299 allowed; list holds 300"
		if got := fmt.Sprint(*e.Shortage); got != "{0 300 299 [{list 300}]}" || e.Error() != want {
			t.Errorf("got %s, and error %v", got, e)
		}
		wantErr(t, m.SetMemSize(-1), ptrlang.ErrConfig)
		wantFull(300)

		check(t, errors.Join(m.SetMemSize(math.MaxInt), m.Set("list", ptrlang.Int(0)), m.SetMemSize(5)))
		wantFull(5)
		m.Reset()
		wantFull(5)
	}
	wantErr(t, new(ptrlang.Machine).SetMemSize(1), ptrlang.ErrConfig)
}

func TestSetMemSizeIsNotForHooks(t *testing.T) {
	var m *ptrlang.Machine
	m = withFunc(t, "x = f a a", 0, ptrlang.Config{}, func(c *ptrlang.Call) (ptrlang.Value, error) {
		return c.A, m.SetMemSize(1)
	})
	wantErr(t, m.Run(t.Context()), ptrlang.ErrBusy)
}

// A machine that has been given a memSize is like one that was restored with it.
func TestLimitOnNumbersFollowsMemSize(t *testing.T) {
	const bits, memSize = 8 * 64 << 20, 100
	huge := powerOfTwo(bits) // a little over the default for no cells
	config := ptrlang.Config{MaxNumberBits: math.MaxInt}
	m := newMachine(t, "", 0, config)
	wantErr(t, m.Set("x", huge), ptrlang.ErrLimit)
	check(t, errors.Join(m.SetMemSize(memSize), m.Set("x", huge)))
	wantErr(t, m.SetMemSize(0), ptrlang.ErrLimit)
	check(t, m.SetCells("p", make([]ptrlang.Value, memSize)))

	m = newMachine(t, "", 0, ptrlang.Config{MaxNumberBytes: 1})
	check(t, m.SetMemSize(memSize))
	wantErr(t, m.Set("x", powerOfTwo(70)), ptrlang.ErrLimit)
}

func TestShortPausesRefuseABadConfig(t *testing.T) {
	p, err := ptrlang.Compile("x = 1")
	check(t, err)
	short := ptrlang.Config{ShortPauses: true}
	_, err = ptrlang.NewMachine(p, 10, ptrlang.Config{ShortPauses: true, NoGenerations: true})
	wantErr(t, err, ptrlang.ErrConfig)
	_, err = ptrlang.NewMachine(p, math.MaxInt, short)
	wantErr(t, err, ptrlang.ErrConfig)
	_, err = newMachine(t, "x = 1", math.MaxInt, ptrlang.Config{}).Clone(short)
	wantErr(t, err, ptrlang.ErrConfig)
	wantErr(t, newMachine(t, "x = 1", 10, short).SetMemSize(math.MaxInt), ptrlang.ErrConfig)
}
