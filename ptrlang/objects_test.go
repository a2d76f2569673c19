package ptrlang_test

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/lend"
	"github.com/ptrlang/ptrgc/ptrlang"
)

// A survey is what some roots lead to.
type survey struct {
	shape   string // which numbers objects in the order found, so that ids do not matter
	cells   int
	numbers int // the distinct big ones
}

// A reader is a Machine or a Call.
type reader interface {
	Cells(addr ptrlang.Value) ([]ptrlang.Value, error)
}

func surveyOf(t *rapid.T, r reader, roots ...ptrlang.Value) survey {
	var shape strings.Builder
	objects, numbers := make(map[ptrlang.Value]int), make(map[ptrlang.Value]bool)
	queue := append([]ptrlang.Value(nil), roots...)
	for i := 0; i < len(queue); i++ {
		v := queue[i]
		if n := v.BigInt(); n != nil {
			if !n.IsInt64() {
				numbers[v] = true
			}
			fmt.Fprint(&shape, v, " ")
			continue
		}
		if _, seen := objects[v]; !seen {
			cells, err := r.Cells(v)
			if err != nil {
				t.Fatal(err)
			}
			objects[v] = len(objects)
			queue = append(queue, cells...)
			fmt.Fprint(&shape, len(cells), " cells at ")
		}
		fmt.Fprint(&shape, "#", objects[v], " ")
	}
	return survey{shape.String(), len(queue) - len(roots), len(numbers)}
}

// anyObjects returns the first of some new objects, which hold each other and the given values.
func anyObjects(t *rapid.T, c *ptrlang.Call, values []ptrlang.Value) ptrlang.Value {
	sizes := rapid.SliceOfN(rapid.IntRange(0, 4), 1, 4).Draw(t, "sizes")
	var objects []ptrlang.Value
	for _, n := range sizes {
		objects = append(objects, c.NewObject(make([]ptrlang.Value, n)...))
	}
	anyValue := rapid.OneOf(rapid.SampledFrom(objects), rapid.SampledFrom(values))
	for i, n := range sizes {
		for k := range n {
			if err := c.Store(objects[i], k, anyValue.Draw(t, "cell")); err != nil {
				t.Fatal(err)
			}
		}
	}
	return objects[0]
}

// A call succeeds just if what is reachable after it fits, with each number counted once.
// Reserve knows that beforehand, and a refusal changes nothing.
func TestNewObjectsAreAllOrNothing(t *testing.T) {
	const numberBytes = 96 + 16
	tb := t
	rapid.Check(t, func(t *rapid.T) {
		memSize := rapid.IntRange(0, 16).Draw(t, "memSize")
		mostNumbers := rapid.IntRange(1, 4).Draw(t, "numbers")
		config := rapid.SampledFrom([]ptrlang.Config{
			{}, {Stress: true}, {NoGenerations: true}, {YoungCells: 3}, {ShortPauses: true},
		}).Draw(t, "config")
		config.MaxNumberBytes = int64(mostNumbers * numberBytes)

		var want survey
		var reserveErr error
		const src = "one = 1\nwhile one\n a = f b a\n b = f a b"
		m := withFunc(tb, src, memSize, config, func(c *ptrlang.Call) (ptrlang.Value, error) {
			values := []ptrlang.Value{c.A, c.B, ptrlang.Int(7)}
			for i := range 4 {
				values = append(values, powerOfTwo(70+uint(i)))
			}
			result := anyObjects(t, c, values)
			want = surveyOf(t, c, c.A, result)
			reserveErr = c.Reserve(want.cells - surveyOf(t, c, oldAddresses(c, result)...).cells)
			return result, nil
		})
		if rapid.Bool().Draw(t, "ledger") && !config.NoGenerations {
			lend.From(m).ForceLedger()
		}

		_ = m.RunSteps(t.Context(), 2)
		for range 20 {
			next := lend.From(m).Next()
			if next.Op.IsHeader() {
				_ = m.RunSteps(t.Context(), 1)
				continue
			}
			target, other := m.Names()[next.Dst], m.Names()[next.A]
			a, _ := m.Get("a")
			b, _ := m.Get("b")
			before, made := surveyOf(t, m, a, b), m.Stats().ObjectsAllocated

			err := m.RunSteps(t.Context(), 1)
			kind, got := ptrlang.ErrStepLimit, surveyOf(t, m, m.Vars()[other], m.Vars()[target])
			switch {
			case want.cells > memSize:
				kind = ptrlang.ErrOutOfMemory
			case want.numbers > mostNumbers:
				kind = ptrlang.ErrLimit
			case got != want:
				t.Fatalf("got %v and error %v, want %v", got, err, want)
			}
			if !errors.Is(err, kind) || m.Verify() != nil || want.cells > memSize && reserveErr == nil {
				t.Fatalf("%v: got error %v, after %v from Reserve; %v", want, err, reserveErr, m.Verify())
			}
			if !errors.Is(err, ptrlang.ErrStepLimit) {
				if surveyOf(t, m, m.Vars()["a"], m.Vars()["b"]) != before || m.Stats().ObjectsAllocated != made {
					t.Fatalf("the refusal %v has changed %v", err, before)
				}
			}
		}
	})
}

// oldAddresses returns the first operand, and the addresses of existing objects that
// result leads to through new ones.
func oldAddresses(c *ptrlang.Call, result ptrlang.Value) []ptrlang.Value {
	old, seen := []ptrlang.Value{c.A}, make(map[ptrlang.Value]bool)
	for queue := []ptrlang.Value{result}; len(queue) > 0; queue = queue[1:] {
		switch id, _, isAddress := queue[0].Address(); {
		case isAddress && id != 0:
			old = append(old, queue[0])
		case isAddress && !seen[queue[0]]:
			seen[queue[0]] = true
			cells, _ := c.Cells(queue[0])
			queue = append(queue, cells...)
		}
	}
	return old
}

func TestNewObjectsHoldEachOther(t *testing.T) {
	const n = 10_000
	m := withFunc(t, "list = f a a", n, ptrlang.Config{}, func(c *ptrlang.Call) (ptrlang.Value, error) {
		c.NewObject(c.A) // which the result does not lead to, so it costs nothing
		list := ptrlang.Int(7)
		for range n {
			list = c.NewObject(list)
		}
		return list, nil
	})
	check(t, m.Run(t.Context()))

	v := get(t, m, "list")
	for range n {
		var err error
		v, err = m.Load(v, 0)
		check(t, err)
	}
	if v != ptrlang.Int(7) {
		t.Errorf("the list ends in %v", v)
	}
}

func TestStandInsWorkWithTheirCallAlone(t *testing.T) {
	var m *ptrlang.Machine
	m = withFunc(t, "x = f a a", 9, ptrlang.Config{}, func(c *ptrlang.Call) (ptrlang.Value, error) {
		o := c.NewObject(ptrlang.Int(5), ptrlang.Int(6))
		n, lenErr := c.Len(o)
		v, loadErr := c.Load(o, 1)
		if check(t, errors.Join(lenErr, loadErr)); n != 2 || v != ptrlang.Int(6) {
			t.Errorf("got %d cells, and %v", n, v)
		}
		for _, k := range []int{-1, 2} {
			_, err := c.Load(o, k)
			wantErr(t, err, ptrlang.ErrBounds)
			wantErr(t, c.Store(o, k, v), ptrlang.ErrBounds)
		}
		wantErr(t, c.Store(o, 0, someAddress(t)), ptrlang.ErrStale)
		_, err := m.Len(o)
		wantErr(t, err, ptrlang.ErrStale)

		inner := withFunc(t, "x = f a a", 9, ptrlang.Config{}, func(c *ptrlang.Call) (ptrlang.Value, error) {
			c.NewObject() // which prints as o does
			return c.NewObject(o), nil
		})
		wantErr(t, inner.Run(t.Context()), ptrlang.ErrStale)
		return o, nil
	})
	check(t, m.Run(t.Context()))
}

func TestReserveLosesNoMessage(t *testing.T) {
	for _, wrap := range []func(error) error{
		func(err error) error { return err },
		func(err error) error { return fmt.Errorf("receiving: %w", err) },
	} {
		queue := []int{10, 20, 30}
		var last *ptrlang.Call
		const src = "one = 1\nheld = alloc one one\nmsg = f a a\nfirst = get msg a\nmsg = f a a"
		m := withFunc(t, src, 2, ptrlang.Config{}, func(c *ptrlang.Call) (ptrlang.Value, error) {
			last = c
			wantErr(t, c.Reserve(-1), ptrlang.ErrNegativeSize)
			if err := c.Reserve(2); err != nil {
				return ptrlang.Value{}, wrap(err)
			}
			msg := ptrlang.Int(queue[0])
			queue = queue[1:]
			return c.NewObject(msg, msg), nil
		})

		e := failure(t, m.Run(t.Context()), ptrlang.ErrOutOfMemory)
		if got := fmt.Sprint(e.Line, e.Col, *e.Shortage); got != "3 7 {2 1 2 [{held 1}]}" || len(queue) != 3 {
			t.Errorf("got %s, with the queue %v", got, queue)
		}
		check(t, m.SetMemSize(3))
		check(t, m.Run(t.Context())) // the second message takes the room of the first
		if wantVar(t, m, "first", ptrlang.Int(10)); len(queue) != 1 {
			t.Errorf("the queue is %v", queue)
		}
		wantErr(t, last.Reserve(0), ptrlang.ErrStale)
	}
}

func TestReserveFailsAsTheResultWould(t *testing.T) {
	const src = "two = 2\nheld = alloc two two\nx = alloc two two\nx = f x x"
	for cells := range 7 {
		var errs [2]error
		for i, reserves := range []bool{false, true} {
			m := withFunc(t, src, 5, ptrlang.Config{}, func(c *ptrlang.Call) (ptrlang.Value, error) {
				if reserves {
					return c.A, c.Reserve(cells)
				}
				return c.NewObject(make([]ptrlang.Value, cells)...), nil
			})
			errs[i] = m.Run(t.Context())
			if reserves && m.Stats().LiveCells != 4 {
				t.Errorf("Reserve(%d) has left %d cells", cells, m.Stats().LiveCells)
			}
		}
		if !reflect.DeepEqual(errs[0], errs[1]) || (errs[0] == nil) != (cells <= 3) {
			t.Errorf("%d cells: the result gives %#v, and Reserve %#v", cells, errs[0], errs[1])
		}
	}

	m := withFunc(t, "x = f x x", 5, ptrlang.Config{}, func(c *ptrlang.Call) (ptrlang.Value, error) {
		return c.A, c.Reserve(math.MaxInt)
	})
	if e := failure(t, m.Run(t.Context()), ptrlang.ErrOutOfMemory); e.Shortage.Requested != ptrlang.Int(math.MaxInt) {
		t.Errorf("got error %v", e)
	}
}

func TestRefusedCallLeavesNoTrace(t *testing.T) {
	n := 2_000
	if inLongRun() {
		n = 200_000 // whose ids would be too high for a snapshot of one cell
	}
	numbers := make([]ptrlang.Value, n)
	for i := range numbers {
		numbers[i] = ptrlang.Int(uint64(1<<63) + uint64(i))
	}
	for name, c := range map[string]struct {
		memSize int
		config  ptrlang.Config
		last    ptrlang.Value
		want    error
	}{
		"too many cells":   {100, ptrlang.Config{}, ptrlang.Value{}, ptrlang.ErrOutOfMemory},
		"one cell over":    {n, ptrlang.Config{}, ptrlang.Value{}, ptrlang.ErrOutOfMemory},
		"too many numbers": {2 * n, ptrlang.Config{MaxNumberBytes: 100 * int64(n)}, ptrlang.Value{}, ptrlang.ErrLimit},
		"a long number":    {2 * n, ptrlang.Config{MaxNumberBits: 64}, powerOfTwo(64), ptrlang.ErrLimit},
		"a stale address":  {2 * n, ptrlang.Config{}, someAddress(t), ptrlang.ErrStale},
	} {
		numbers[n-1] = c.last
		const src = "one = 1\np = alloc one one\nx = f a a"
		m := withFunc(t, src, c.memSize, c.config, func(c *ptrlang.Call) (ptrlang.Value, error) {
			return c.NewObject(c.NewObject(numbers[1:]...)), nil
		})
		wantErr(t, m.Run(t.Context()), c.want)
		saved := save(t, m)
		wantErr(t, m.SetCells("input", numbers), c.want)
		if !bytes.Equal(save(t, m), saved) || m.Stats().ObjectsAllocated != 1 || len(m.Names()) != 4 {
			t.Errorf("%s: got %+v, and the names %v", name, m.Stats(), m.Names())
		}

		check(t, m.SetCells("later", nil))
		_, err := ptrlang.Restore(bytes.NewReader(save(t, m)), 1, ptrlang.Config{Funcs: anyFuncs})
		check(t, err)
	}
}

func TestPanicInRecordLeavesNoObjectHalfMade(t *testing.T) {
	for panicAt := 1; panicAt <= 5; panicAt++ {
		asked := 0
		config := ptrlang.Config{Stress: true, Record: func(gc.Collection) bool {
			if asked++; asked == panicAt {
				panic("hook")
			}
			return false
		}}
		m := withFunc(t, "x = 7\nx = f x x", 3, config, func(c *ptrlang.Call) (ptrlang.Value, error) {
			return c.NewObject(c.NewObject(powerOfTwo(70)), c.A), nil
		})
		runs := 0
		survive(func() {
			runs++
			check(t, m.Run(t.Context()))
		})
		v, err := m.Load(get(t, m, "x"), 1)
		if v != ptrlang.Int(7) || m.Stats().LiveCells != 3 || (runs == 2) != (panicAt <= asked) {
			t.Errorf("after a panic in call %d of %d: got %v, %v, in %d runs", panicAt, asked, v, err, runs)
		}
	}
}
