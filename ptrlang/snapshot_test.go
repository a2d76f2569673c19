package ptrlang_test

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/ptrlang/ptrgc/ptrlang"
)

func save(tb testing.TB, m *ptrlang.Machine) []byte {
	tb.Helper()
	var b bytes.Buffer
	check(tb, m.Save(&b))
	return b.Bytes()
}

// The file was saved by the first release that had snapshots, and must never be made again.
func TestVersion1LoadsForEver(t *testing.T) {
	double := func(_ context.Context, c *ptrlang.Call) (ptrlang.Value, error) { return c.NewObject(c.A, c.A), nil }
	saved := readFile(t, "testdata/version1.snapshot")
	m, err := ptrlang.Restore(iotest.OneByteReader(strings.NewReader(saved)), 100, ptrlang.Config{Funcs: map[string]ptrlang.Func{"pair": double}})
	check(t, err)
	const want = "map[#error:13 big:-1180591620717411303424 empty:&42+0 input:7 inside:&43+1 junk:0 least:-4611686018427387904 n:0 one:1 ring:&43+0 two:2 zero:0]"
	cells, err := m.Cells(get(t, m, "ring"))
	if got := fmt.Sprint(m.Vars()); got != want || fmt.Sprint(cells) != "[&43+0 -1180591620717411303424]" || m.Steps() != 130 {
		t.Errorf("got %s and %v (%v) after %d steps", got, cells, err, m.Steps())
	}
	check(t, m.Run(t.Context()))
	if wantVar(t, m, "last", get(t, m, "inside")); m.Steps() != 132 {
		t.Errorf("it ends after %d steps", m.Steps())
	}
}

func TestHostGivesTheLimits(t *testing.T) {
	m := newMachine(t, "big = 1180591620717411303424\nn = 10\na = alloc n big\nb = alloc n n", 15, ptrlang.Config{})
	wantErr(t, m.Run(t.Context()), ptrlang.ErrOutOfMemory)
	for _, c := range []struct {
		memSize          int
		config           ptrlang.Config
		restore, running error
	}{
		{20, ptrlang.Config{}, nil, nil}, {10, ptrlang.Config{}, nil, ptrlang.ErrOutOfMemory},
		{9, ptrlang.Config{}, ptrlang.ErrOutOfMemory, nil}, {-1, ptrlang.Config{}, ptrlang.ErrConfig, nil},
		{20, ptrlang.Config{MaxNumberBits: 71, MaxNumberBytes: 112}, nil, nil},
		{20, ptrlang.Config{MaxNumberBits: 70}, ptrlang.ErrLimit, nil}, {20, ptrlang.Config{MaxNumberBytes: 111}, ptrlang.ErrLimit, nil},
	} {
		restored, err := ptrlang.Restore(bytes.NewReader(save(t, m)), c.memSize, c.config)
		if wantErr(t, err, c.restore); err == nil {
			wantErr(t, restored.Run(t.Context()), c.running)
		}
	}
}

func TestOwnSnapshotFitsThoughIDsAreHigh(t *testing.T) {
	skipUnlessLongRun(t)
	const n = 300_000
	m, cells := newMachine(t, "", n, ptrlang.Config{}), make([]ptrlang.Value, n)
	for i := range cells {
		cells[i] = ptrlang.Int(uint64(1<<63) + uint64(i))
	}
	check(t, errors.Join(m.SetCells("a", cells), m.SetCells("a", cells)))
	_, err := ptrlang.Restore(bytes.NewReader(save(t, m)), n, ptrlang.Config{})
	check(t, err)
}

func TestEveryDamageIsRefused(t *testing.T) {
	const src = "big = 1180591620717411303424\nn = 2\np = alloc n big\nq = set p p\nx = f n n"
	m := withFunc(t, src, 2, ptrlang.Config{}, func(c *ptrlang.Call) (ptrlang.Value, error) {
		return c.A, nil
	})
	check(t, m.Run(t.Context()))
	saved := save(t, m)
	damaged := [][]byte{append(slices.Clone(saved), 0)}
	for i := range 8 * len(saved) {
		flipped := slices.Clone(saved)
		flipped[i/8] ^= 1 << (i % 8)
		damaged = append(damaged, flipped, saved[:i/8])
	}

	for _, c := range []struct {
		memSize int
		config  ptrlang.Config
		whole   error // what the undamaged snapshot gives
	}{
		{math.MaxInt, ptrlang.Config{Funcs: anyFuncs, MaxNumberBits: math.MaxInt}, nil},
		{2, ptrlang.Config{Funcs: anyFuncs, MaxNumberBits: 71, MaxNumberBytes: 112}, nil},
		{1, ptrlang.Config{Funcs: anyFuncs}, ptrlang.ErrOutOfMemory},
		{2, ptrlang.Config{Funcs: anyFuncs, MaxNumberBits: 64}, ptrlang.ErrLimit},
		{2, ptrlang.Config{Funcs: anyFuncs, MaxNumberBytes: 1}, ptrlang.ErrLimit},
		{2, ptrlang.Config{}, ptrlang.ErrConfig},
	} {
		_, err := ptrlang.Restore(bytes.NewReader(saved), c.memSize, c.config)
		wantErr(t, err, c.whole)
		for _, data := range damaged {
			_, err := ptrlang.Restore(bytes.NewReader(data), c.memSize, c.config)
			wantErr(t, err, ptrlang.ErrSnapshot)
		}
	}
	_, err := ptrlang.Restore(iotest.TimeoutReader(bytes.NewReader(saved)), 2, ptrlang.Config{})
	wantErr(t, err, iotest.ErrTimeout)
	_, closed := io.Pipe()
	wantErr(t, cmp.Or(closed.Close(), m.Save(closed)), io.ErrClosedPipe)
}

// forged returns a snapshot of the program "x = 1" with a right checksum. The numbers
// are all that follows the source.
func forged(numbers ...uint64) io.Reader {
	data := []byte("\x89PTRSNAP\x01\x00\x00\x00" + "\x00\x00\x00\x00\x00\x00\x00\x00" + "\x00\x00\x05x = 1")
	for _, n := range numbers {
		data = binary.AppendUvarint(data, n)
	}
	return bytes.NewReader(binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data)))
}

func TestForgeriesAreRefusedCheaply(t *testing.T) {
	const end, gap, object, number, address = 0, 1, 2, 3, 1
	_, err := ptrlang.Restore(forged(1, 0, 0, 1, 'x', 2<<2|address, 0, end, 1<<2|gap, 1<<2|object, 0, end), 1, ptrlang.Config{})
	check(t, err)
	for name, numbers := range map[string][]uint64{
		"no such line":          {2, 0, 0, end, end},
		"failed at the end":     {0, 1, 0, end, end},
		"too many steps":        {1, 0, 1 << 63, end, end},
		"a long name":           {1, 0, 0, 1 << 30},
		"a bad name":            {1, 0, 0, 1, '#', 0, end, end},
		"a variable twice":      {1, 0, 0, 1, 'x', 0, 1, 'x', 0, end, end},
		"a huge id":             {1, 0, 0, 1, 'x', 1<<32 | address, 0, end, end},
		"id 0":                  {1, 0, 0, 1, 'x', address, 0, end, end},
		"a free id":             {1, 0, 0, 1, 'x', 1<<2 | address, 0, end, 1<<2 | gap, object, end},
		"past the end":          {1, 0, 0, end, 1<<2 | object, 1<<2 | address, 1, end},
		"inside an empty one":   {1, 0, 0, 1, 'x', 1<<2 | address, 1, end, object, end},
		"an object as a number": {1, 0, 0, 1, 'x', 1<<2 | number, end, 1<<2 | object, 0, end},
		"a number as an object": {1, 0, 0, 1, 'x', 1<<2 | address, 0, end, number, 0, 8, 64, 0, 0, 0, 0, 0, 0, 0, end},
		"a huge gap":            {1, 0, 0, end, 1<<28 | gap, object, end},
		"a huge object":         {1, 0, 0, end, 1<<26 | object, 0, 0},
		"a huge number":         {1, 0, 0, end, number, 0, 1 << 27, 1},
		"a small big number":    {1, 0, 0, end, number, 0, 1, 5, end},
	} {
		_, before := goHeap()
		_, err := ptrlang.Restore(forged(numbers...), math.MaxInt, ptrlang.Config{MaxNumberBits: math.MaxInt})
		if _, after := goHeap(); !errors.Is(err, ptrlang.ErrSnapshot) || after-before > 100<<10 {
			t.Errorf("%s: got error %v, after allocating %d bytes", name, err, after-before)
		}
	}
	sparse := slices.Concat([]uint64{1, 0, 0, end}, slices.Repeat([]uint64{31<<2 | gap}, 100_000), []uint64{object, end})
	_, err = ptrlang.Restore(forged(sparse...), 10, ptrlang.Config{})
	wantErr(t, err, ptrlang.ErrOutOfMemory)
}

// Each snapshot has an object with id 1, which an id that wrapped would find.
func TestIDsOutOfRangeAreNamed(t *testing.T) {
	const end, object, address, highest = 0, 2, 1, 1<<31 - 2
	for id, want := range map[uint64]string{
		0: "id is out of range", highest + 1: "id is out of range", 1<<32 + 1: "id is out of range",
		highest: "refers to nothing",
	} {
		_, err := ptrlang.Restore(forged(1, 0, 0, 1, 'x', id<<2|address, 0, end, object, end), 0, ptrlang.Config{})
		if wantErr(t, err, ptrlang.ErrSnapshot); !strings.Contains(err.Error(), want) {
			t.Errorf("id %d: got error %v, want %q", id, err, want)
		}
	}
}

func BenchmarkSnapshot(b *testing.B) {
	for _, cells := range []int{1e6, 1e7} {
		m := newMachine(b, "one = 1\ntwo = 2\nwhile n\n list = alloc two list\n p = set list n\n n = sub n one", cells, ptrlang.Config{})
		check(b, errors.Join(m.Set("n", ptrlang.Int(cells/2)), m.Run(b.Context())))
		saved := save(b, m)
		for name, op := range map[string]func() error{
			"save":    func() error { return m.Save(io.Discard) },
			"restore": func() error { _, err := ptrlang.Restore(bytes.NewReader(saved), cells, ptrlang.Config{}); return err },
		} {
			b.Run(fmt.Sprint(name, "/", cells), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					check(b, op())
				}
				b.ReportMetric(float64(cells)*float64(b.N)/1e6/b.Elapsed().Seconds(), "Mcells/s")
			})
		}
	}
}
