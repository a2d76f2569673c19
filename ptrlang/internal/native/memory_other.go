//go:build !(linux && amd64) || purego

package native

// Available reports whether native code may run in this process.
func Available() bool { return false }

// Mapped returns the number and total size of the process's pieces of code.
func Mapped() (count, bytes int64) { return 0, 0 }

// This build has no executable memory, so mapCode always fails and no Code is ever run.
type mapping struct{}

func mapCode([]byte) *mapping           { return nil }
func (*mapping) free()                  {}
func (*mapping) run(_, _ int, _ *frame) {}
func address[T any]([]T) int64          { return 0 }
