// Package allocs counts Go allocations for tests. Unlike testing.AllocsPerRun it counts only those
// of chosen functions, so the runtime's own background work cannot fail a test.
package allocs

import (
	"runtime"
	"strings"
)

// By returns the number of allocations that f makes within functions whose full
// names contain the given text. No other test may be running.
func By(functions string, f func()) int64 {
	defer func(rate int) { runtime.MemProfileRate = rate }(runtime.MemProfileRate)
	runtime.MemProfileRate = 1
	before := soFar(functions)
	f()
	return soFar(functions) - before
}

func soFar(functions string) (n int64) {
	runtime.GC() // brings the memory profile up to date
	var records []runtime.MemProfileRecord
	size, ok := runtime.MemProfile(nil, true)
	for !ok {
		records = make([]runtime.MemProfileRecord, size+100)
		size, ok = runtime.MemProfile(records, true)
	}
	for _, r := range records[:size] {
		frames := runtime.CallersFrames(r.Stack())
		for more := true; more; {
			var frame runtime.Frame
			if frame, more = frames.Next(); strings.Contains(frame.Function, functions) {
				n += r.AllocObjects
				break
			}
		}
	}
	return n
}
