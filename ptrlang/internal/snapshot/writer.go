// Package snapshot reads and writes the framing of a saved machine: its header, its
// numbers and strings, and its checksum. docs/snapshots.md specifies the format.
package snapshot

import (
	"encoding/binary"
	"hash/crc32"
	"io"
)

const (
	magic   = "\x89PTRSNAP"
	version = 1

	// HeaderBytes is the size of the magic number, the version and memSize.
	HeaderBytes = len(magic) + 4 + 8

	checksumBytes = 4
	bufferBytes   = 32 << 10
)

// A Writer writes a snapshot. After its first error it writes nothing, and Close returns the
// error.
type Writer struct {
	w   io.Writer
	buf []byte
	sum uint32 // the checksum of the bytes flushed so far
	err error
}

// NewWriter starts a snapshot of a machine that has memSize cells.
func NewWriter(w io.Writer, memSize int) *Writer {
	header := binary.LittleEndian.AppendUint32([]byte(magic), version)
	return &Writer{w: w, buf: binary.LittleEndian.AppendUint64(header, uint64(memSize))}
}

// Number writes n in as few bytes as it needs.
func (w *Writer) Number(n uint64) {
	if w.buf = binary.AppendUvarint(w.buf, n); len(w.buf) >= bufferBytes {
		w.flush()
	}
}

// Flag writes 0 or 1.
func (w *Writer) Flag(b bool) {
	if b {
		w.Number(1)
	} else {
		w.Number(0)
	}
}

// String writes the length of s, then its bytes.
func (w *Writer) String(s string) {
	for w.Number(uint64(len(s))); len(s) > bufferBytes; s = s[bufferBytes:] {
		w.buf = append(w.buf, s[:bufferBytes]...)
		w.flush()
	}
	w.buf = append(w.buf, s...)
}

// Close writes the checksum.
func (w *Writer) Close() error {
	w.flush()
	w.buf = binary.LittleEndian.AppendUint32(w.buf, w.sum)
	w.flush()
	return w.err
}

func (w *Writer) flush() {
	data := w.buf
	w.buf = w.buf[:0]
	if w.err != nil {
		return
	}
	w.sum = crc32.Update(w.sum, crc32.IEEETable, data)
	n, err := w.w.Write(data)
	if err == nil && n < len(data) {
		err = io.ErrShortWrite
	}
	w.err = err
}
