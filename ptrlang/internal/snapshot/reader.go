package snapshot

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"math"
)

// ErrInvalid means that some bytes are not a snapshot that this release can read.
var ErrInvalid = errors.New("invalid snapshot")

// MemSize checks the header at the start of data, and returns the memSize in it.
func MemSize(data []byte) (int, error) {
	if len(data) < HeaderBytes || string(data[:len(magic)]) != magic {
		return 0, fmt.Errorf("%w: this is not a saved run", ErrInvalid)
	}
	if v := binary.LittleEndian.Uint32(data[len(magic):]); v != version {
		return 0, fmt.Errorf("%w: got format version %d, want %d; a later release may read it", ErrInvalid, v, version)
	}
	return int(min(binary.LittleEndian.Uint64(data[len(magic)+4:]), math.MaxInt)), nil
}

// A Reader reads a snapshot. After its first error, which it keeps, its methods return only zeros.
// It allocates memory only for bytes that it has read, whatever length the input claims.
type Reader struct {
	r      *bufio.Reader
	window []byte // the bytes that r had buffered at the last refill
	used   int    // how many bytes of window have been read
	sum    uint32 // the checksum of the bytes before window
	err    error
}

// NewReader returns a Reader of r, and reads and checks the header.
func NewReader(r io.Reader) *Reader {
	s := &Reader{r: bufio.NewReaderSize(r, bufferBytes)}
	if _, err := MemSize(s.peek(HeaderBytes)); err != nil {
		s.fail(err)
	} else {
		s.used = HeaderBytes
	}
	return s
}

// Err returns the first error.
func (r *Reader) Err() error { return r.err }

// fail records an error, unless there has been one.
func (r *Reader) fail(err error) {
	r.err = cmp.Or(r.err, err)
	r.window, r.used = nil, 0
}

// Invalid records an error that matches ErrInvalid.
func (r *Reader) Invalid(format string, args ...any) {
	r.fail(fmt.Errorf("%w: %s", ErrInvalid, fmt.Sprintf(format, args...)))
}

// peek returns the bytes that come next: at least n, unless the input ends first.
func (r *Reader) peek(n int) []byte {
	if len(r.window)-r.used < n && r.err == nil {
		r.sum = crc32.Update(r.sum, crc32.IEEETable, r.window[:r.used])
		_, _ = r.r.Discard(r.used) // cannot fail: the bytes are buffered
		_, err := r.r.Peek(n)
		r.window, _ = r.r.Peek(r.r.Buffered())
		if r.used = 0; err != nil && !errors.Is(err, io.EOF) {
			r.fail(err)
		}
	}
	return r.window[r.used:]
}

// Number reads a number, which must not be more than most.
func (r *Reader) Number(what string, most uint64) uint64 {
	switch n, size := binary.Uvarint(r.peek(binary.MaxVarintLen64)); {
	case size == 0:
		r.Invalid("it ends early, at %s", what)
	case size < 0 || n > most:
		r.Invalid("%s is out of range", what)
	default:
		r.used += size
		return n
	}
	return 0
}

// Flag reads 0 or 1.
func (r *Reader) Flag(what string) bool { return r.Number(what, 1) == 1 }

// String reads a string of at most the given length.
func (r *Reader) String(what string, most uint64) string {
	return string(r.Bytes(what, int(r.Number("the length of "+what, most))))
}

// Bytes reads n bytes.
func (r *Reader) Bytes(what string, n int) (data []byte) {
	for len(data) < n {
		next := r.peek(1)
		if len(next) == 0 {
			r.Invalid("it ends early, in %s", what)
			return nil
		}
		next = next[:min(len(next), n-len(data))]
		data = append(data, next...)
		r.used += len(next)
	}
	return data
}

// Close checks that the checksum comes next, and last. It returns the first error.
func (r *Reader) Close() error {
	rest := r.peek(checksumBytes + 1)
	switch sum := crc32.Update(r.sum, crc32.IEEETable, r.window[:r.used]); {
	case len(rest) < checksumBytes:
		r.Invalid("it ends early, at the checksum")
	case binary.LittleEndian.Uint32(rest) != sum:
		r.Invalid("the checksum is wrong, so it has been damaged")
	case len(rest) > checksumBytes:
		r.Invalid("there is more after the checksum")
	}
	return r.err
}

// Refuse records reason as the error of a snapshot that needs more than the caller allows. A
// damaged snapshot can seem to need anything, so Refuse first reads on to the checksum, and
// records ErrInvalid instead if the checksum is wrong.
func (r *Reader) Refuse(reason error) {
	for {
		rest := r.peek(checksumBytes + 1)
		if len(rest) <= checksumBytes {
			break
		}
		r.used += len(rest) - checksumBytes
	}
	if r.Close() == nil {
		r.fail(reason)
	}
}
