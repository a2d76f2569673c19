package gc_test

import (
	"slices"
	"strconv"
	"testing"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/allocs"
)

func (f *fixture) intern(text string, tag uint8) gc.Value {
	return f.must(f.Intern([]byte(text), tag))
}

func TestInternGoesByBytesAndTag(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f := m.newFixture(t, 5)
		names := []struct {
			text string
			tag  uint8
		}{{"apple", 0}, {"apple", 1}, {"apple\x00", 0}, {"", 0}}
		for i, name := range names {
			f.roots[i] = f.intern(name.text, name.tag)
		}
		f.churn(10)
		f.roots[0] = f.intern("apple", 0)
		f.wantLive(3)

		for i, name := range names {
			addr := f.intern(name.text, name.tag)
			text := string(f.Bytes(addr))
			if slices.Index(f.roots[:], addr) != i || text != name.text || f.Tag(addr) != name.tag {
				t.Errorf("%+v gives %v, %q, with the tag %d", name, addr, text, f.Tag(addr))
			}
		}
	})
}

func TestInternedObjectsCostOnlyWhileTheyLive(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f := m.newFixture(t, 2)
		f.roots[0] = f.intern("kept", 0)
		for i := range 200 {
			f.roots[1] = gc.Nil()
			f.roots[1] = f.intern(strconv.Itoa(i%50), 0)
			if got := string(f.Bytes(f.roots[1])); got != strconv.Itoa(i%50) {
				t.Fatalf("round %d: got %q", i, got)
			}
		}
		_, err := f.Intern([]byte("one more"), 0)
		f.wantErr(err, gc.ErrOutOfMemory)
		if got := f.intern("kept", 0); got != f.roots[0] {
			t.Errorf("a full heap gives %v, want %v", got, f.roots[0])
		}
		f.ok(f.Verify())
	})
}

// Making room slides the source down, over the dead object before it.
func TestInternOfAnotherObjectsBytes(t *testing.T) {
	eachMode(t, func(t *testing.T, m mode) {
		f := m.newFixture(t, 3)
		f.must(f.AllocBytes(8))
		f.roots[0] = f.intern("0123456789abcdef", 0)
		addr := f.must(f.Intern(f.Bytes(f.roots[0])[:8], 0))
		if got := string(f.Bytes(addr)); got != "01234567" {
			t.Errorf("got %q", got)
		}
	})
}

func TestInternedIDsDoNotDependOnTheHash(t *testing.T) {
	run := func() (addrs []gc.Value, work int64) {
		f := newFixture(t, 300, gc.Config{})
		f.roots[0] = f.must(f.Alloc(100, gc.Nil()))
		for i := range 5000 {
			addr := f.intern(strconv.Itoa(i*i%701), 0)
			f.ok(f.Store(f.roots[0], i%100, addr))
			addrs = append(addrs, addr)
		}
		return addrs, f.Stats().Work
	}
	first, firstWork := run()
	second, secondWork := run()
	if !slices.Equal(first, second) || firstWork != secondWork {
		t.Errorf("two runs differ, with work of %d and %d", firstWork, secondWork)
	}
}

func TestInternNeedsNoGoAllocation(t *testing.T) {
	f := newFixture(t, 1000, gc.Config{})
	text := make([]byte, 0, 16)
	round := func() {
		for i := range 20_000 {
			f.must(f.Intern(strconv.AppendInt(text, int64(i), 10), 0))
		}
	}
	round()
	if n := allocs.By("ptrgc/gc.", round); n != 0 {
		t.Errorf("%d Go allocations", n)
	}
}

// Among so many, some twenty pairs have the same hash.
func TestInternTellsApartWhatHashesAlike(t *testing.T) {
	const n = 300_000
	f := newFixture(t, n, gc.Config{})
	s := f.NewStack()
	for i := range n {
		s.Push(f.intern(strconv.Itoa(i), 0))
	}
	f.wantLive(n)
}

func TestStressCollectsEvenIfTheInternedObjectExists(t *testing.T) {
	f := newFixture(t, 10, gc.Config{Stress: true})
	f.roots[0] = f.intern("kept", 0)
	unrooted := f.pair()
	f.intern("kept", 0)
	_, err := f.Len(unrooted)
	f.wantErr(err, gc.ErrStale)
}

func TestInterningInAFullHeap(t *testing.T) {
	atBothSizes(t, 2000, func(t *testing.T, n int) {
		withAndWithoutRoom(t, 2*n+1, bounds{55, 10}, func(f *fixture, most float64) {
			f.roots[0] = f.must(f.Alloc(n, gc.Nil()))
			for i := range 6 * n {
				f.ok(f.Store(f.roots[0], i*7919%n, f.intern(strconv.Itoa(i), 0)))
			}
			f.wantWork("in all", gc.Stats{}, most)
			f.ok(f.Verify())
		})
	})
}
