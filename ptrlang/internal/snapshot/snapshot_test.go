package snapshot

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

const header = "\x89PTRSNAP" + "\x01\x00\x00\x00" + "\x07\x01\x00\x00\x00\x00\x00\x00"

const headerMemSize = 0x107

// framed returns a snapshot with the given body, made without the Writer.
func framed(body string) []byte {
	data := []byte(header + body)
	return binary.LittleEndian.AppendUint32(data, crc32.ChecksumIEEE(data))
}

// noise returns n bytes with no period, so that a lost or repeated one shows.
func noise(n int) string {
	data := make([]byte, n)
	_, _ = rand.NewChaCha8([32]byte{}).Read(data)
	return string(data)
}

func wantInvalid(t *testing.T, err error, reason string) {
	t.Helper()
	if !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), reason) {
		t.Errorf("got error %v, want ErrInvalid and %q", err, reason)
	}
}

// readers deliver the same bytes in different pieces.
var readers = map[string]func(io.Reader) io.Reader{
	"whole":         func(r io.Reader) io.Reader { return r },
	"byte by byte":  iotest.OneByteReader,
	"in halves":     iotest.HalfReader,
	"EOF with data": iotest.DataErrReader,
}

func TestTheBytesAreAsSpecified(t *testing.T) {
	want := framed("\x00\x01" + "\x7f" + "\x80\x01" + strings.Repeat("\xff", 9) + "\x01" + "\x02ab\x00")
	numbers := []uint64{127, 128, math.MaxUint64}

	var got bytes.Buffer
	w := NewWriter(&got, headerMemSize)
	w.Flag(false)
	w.Flag(true)
	for _, n := range numbers {
		w.Number(n)
	}
	w.String("ab")
	w.String("")
	if err := w.Close(); err != nil || !bytes.Equal(got.Bytes(), want) {
		t.Errorf("wrote %q with error %v, want %q", got.Bytes(), err, want)
	}

	r := NewReader(bytes.NewReader(want))
	if r.Flag("first") || !r.Flag("second") {
		t.Error("the flags are misread")
	}
	for _, n := range numbers {
		if got := r.Number("n", n); got != n {
			t.Errorf("read %d, want %d", got, n)
		}
	}
	if r.String("s", 2) != "ab" || r.String("s", 0) != "" || r.Close() != nil {
		t.Errorf("the strings are misread, with error %v", r.Err())
	}
}

func TestStringsAcrossBuffers(t *testing.T) {
	for _, n := range []int{
		bufferBytes - HeaderBytes - 4, bufferBytes - 1, bufferBytes, bufferBytes + 1,
		2 * bufferBytes, 3*bufferBytes + 5,
	} {
		s := noise(n)
		want := framed(string(binary.AppendUvarint(nil, uint64(n))) + s + "\x80\x01")
		var got bytes.Buffer
		w := NewWriter(&got, headerMemSize)
		w.String(s)
		w.Number(128)
		if err := w.Close(); err != nil || !bytes.Equal(got.Bytes(), want) {
			t.Errorf("%d bytes are miswritten, with error %v", n, err)
		}

		for name, wrap := range readers {
			r := NewReader(wrap(bytes.NewReader(want)))
			if r.String("s", uint64(n)) != s || r.Number("n", 128) != 128 || r.Close() != nil {
				t.Errorf("%d bytes are misread %s, with error %v", n, name, r.Err())
			}
		}
	}
}

// A flakyWriter spoils one write, and takes all the others.
type flakyWriter struct {
	spoilt, writes, largest int
	err                     error // or nil, to write short and not say so
}

func (w *flakyWriter) Write(p []byte) (int, error) {
	w.writes++
	w.largest = max(w.largest, len(p))
	if w.writes == w.spoilt {
		return len(p) - 1, w.err
	}
	return len(p), nil
}

func writeMuch(to io.Writer) error {
	w := NewWriter(to, 0)
	w.String(noise(3 * bufferBytes))
	for range 3 * bufferBytes {
		w.Number(1)
	}
	return w.Close()
}

func TestEveryFailedWriteIsReportedAndIsTheLast(t *testing.T) {
	sound := new(flakyWriter)
	if err := writeMuch(sound); err != nil || sound.largest > 2*bufferBytes {
		t.Fatalf("got error %v, and a write of %d bytes", err, sound.largest)
	}
	for i := 1; i <= sound.writes; i++ {
		for given, want := range map[error]error{io.ErrClosedPipe: io.ErrClosedPipe, nil: io.ErrShortWrite} {
			w := &flakyWriter{spoilt: i, err: given}
			if err := writeMuch(w); !errors.Is(err, want) || w.writes != i {
				t.Errorf("write %d fails: got error %v after %d writes", i, err, w.writes)
			}
		}
	}
}

func TestHeader(t *testing.T) {
	if n, err := MemSize([]byte(header)); n != headerMemSize || err != nil {
		t.Errorf("got memSize %d and error %v", n, err)
	}
	huge := header[:HeaderBytes-8] + strings.Repeat("\xff", 8)
	if n, err := MemSize([]byte(huge)); n != math.MaxInt || err != nil {
		t.Errorf("got memSize %d and error %v, want the largest int", n, err)
	}

	for data, reason := range map[string]string{
		"":                                   "not a saved run",
		header[:HeaderBytes-1]:               "not a saved run",
		strings.Replace(header, "P", "p", 2): "not a saved run",
		header[:8] + "\x00" + header[9:]:     "got format version 0, want 1",
		header[:8] + "\x02" + header[9:]:     "got format version 2, want 1",
		header[:11] + "\x01" + header[12:]:   "got format version 16777217, want 1",
	} {
		wantInvalid(t, NewReader(strings.NewReader(data)).Err(), reason)
	}
}

func TestBadFields(t *testing.T) {
	for _, c := range []struct {
		body   string
		read   func(*Reader)
		reason string
	}{
		{"\x02", func(r *Reader) { r.Flag("x") }, "x is out of range"},
		{"\x06", func(r *Reader) { r.Number("x", 5) }, "x is out of range"},
		{strings.Repeat("\xff", 9) + "\x02", func(r *Reader) { r.Number("x", math.MaxUint64) }, "x is out of range"},
		{"\x80", func(r *Reader) { r.Number("x", 5) }, "it ends early, at x"},
		{"\x03abc", func(r *Reader) { r.String("x", 2) }, "the length of x is out of range"},
		{"\x03ab", func(r *Reader) { r.String("x", 3) }, "it ends early, in x"},
		{"abc", func(*Reader) {}, "it ends early, at the checksum"},
		{"abcd", func(*Reader) {}, "the checksum is wrong"},
		{string(framed("")[HeaderBytes:]) + "\x00", func(*Reader) {}, "there is more after"},
	} {
		for _, wrap := range readers {
			r := NewReader(wrap(strings.NewReader(header + c.body)))
			c.read(r)
			wantInvalid(t, r.Close(), c.reason)
		}
	}
}

func TestReaderKeepsItsFirstError(t *testing.T) {
	r := NewReader(bytes.NewReader(framed("\x01\x01a")))
	r.Invalid("the %s", "first")
	if r.Flag("x") || r.String("x", 9) != "" || r.Bytes("x", 1) != nil {
		t.Error("something is read after an error")
	}
	r.Refuse(io.ErrShortBuffer)
	wantInvalid(t, r.Close(), "the first")
}

func TestReadErrorIsPassedOn(t *testing.T) {
	data := framed("\x02ab")
	for n := range len(data) + 1 {
		r := NewReader(io.MultiReader(bytes.NewReader(data[:n]), iotest.ErrReader(io.ErrClosedPipe)))
		r.String("x", 2)
		if err := r.Close(); !errors.Is(err, io.ErrClosedPipe) || errors.Is(err, ErrInvalid) {
			t.Errorf("after %d bytes: got error %v", n, err)
		}
	}
}

func TestOnlyAWholeSnapshotIsRefused(t *testing.T) {
	tooLarge := errors.New("too large")
	for _, n := range []int{0, 1, bufferBytes - HeaderBytes - 2, 2*bufferBytes + 1} {
		whole := framed(noise(n))
		flipped := slices.Clone(whole)
		flipped[len(flipped)-checksumBytes-1] ^= 1
		for name, wrap := range readers {
			for data, want := range map[string]error{
				string(whole): tooLarge, string(flipped): ErrInvalid,
				string(whole[:len(whole)-1]): ErrInvalid, string(whole) + "\x00": ErrInvalid,
			} {
				r := NewReader(wrap(strings.NewReader(data)))
				r.Refuse(tooLarge)
				if !errors.Is(r.Err(), want) {
					t.Errorf("%d bytes, %s: got error %v, want %v", n, name, r.Err(), want)
				}
			}
		}
	}
}
