//go:build !purego

package native

import (
	"errors"
	"runtime"
	"sync/atomic"
	"syscall"
	"unsafe"
)

// These limit the executable memory of the whole process. Go's collector does not see this memory,
// and the runtime needs mappings of its own.
const (
	maxMappings    = 4096
	maxMappedBytes = 64 << 20
)

var (
	mappings, mappedBytes atomic.Int64
	refused               atomic.Bool // the system's policy forbids executable memory
)

// Available reports whether native code may run in this process.
func Available() bool { return !refused.Load() }

// Mapped returns the number and total size of the process's pieces of code.
func Mapped() (count, bytes int64) { return mappings.Load(), mappedBytes.Load() }

// A mapping is executable memory. Once it has been made executable, it is never writable again.
type mapping struct {
	text    []byte
	cleanup runtime.Cleanup
}

// mapCode copies code to new executable memory. It returns nil if that would exceed maxMappings or
// maxMappedBytes, or if the system refuses.
func mapCode(code []byte) *mapping {
	page := syscall.Getpagesize()
	size := (len(code) + page - 1) / page * page
	count, bytes := account(1, size)
	if count > maxMappings || bytes > maxMappedBytes {
		account(-1, -size)
		return nil
	}

	const writable = syscall.PROT_READ | syscall.PROT_WRITE
	text, err := syscall.Mmap(-1, 0, size, writable, syscall.MAP_PRIVATE|syscall.MAP_ANON)
	if err != nil {
		account(-1, -size)
		return nil
	}

	const trap = 0xcc
	copy(text, code)
	for i := len(code); i < size; i++ {
		text[i] = trap
	}

	err = syscall.Mprotect(text, syscall.PROT_READ|syscall.PROT_EXEC)
	if err != nil {
		refused.Store(!errors.Is(err, syscall.ENOMEM))
		unmap(text)
		return nil
	}
	m := &mapping{text: text}
	m.cleanup = runtime.AddCleanup(m, unmap, text)
	return m
}

func account(count, bytes int) (totalCount, totalBytes int64) {
	return mappings.Add(int64(count)), mappedBytes.Add(int64(bytes))
}

func unmap(text []byte) {
	err := syscall.Munmap(text)
	if err == nil {
		account(-1, -len(text))
	}
}

func (m *mapping) free() {
	m.cleanup.Stop()
	unmap(m.text)
	m.text = nil
}

// run starts the code at a prologue, which goes on to target.
func (m *mapping) run(prologue, target int, f *frame) {
	f[slotTarget] = address(m.text[target:])
	enter(&m.text[prologue], f)
	runtime.KeepAlive(m)
}

// enter jumps to code, with f in DI. The code returns to enter's caller.
//
//go:noescape
func enter(code *byte, f *frame)

// address returns the address of s's first element. The array must be in Go's heap, where nothing
// moves.
func address[T any](s []T) int64 { return int64(uintptr(unsafe.Pointer(unsafe.SliceData(s)))) }
