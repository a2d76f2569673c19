package gc

import (
	"errors"
	"fmt"
)

// Every error from this package matches one of these under [errors.Is].
var (
	// ErrOutOfMemory means that a request does not fit beside what is reachable.
	ErrOutOfMemory = errors.New("out of memory")

	// ErrTooLarge means that a request would not fit even in an empty heap.
	// It also matches ErrOutOfMemory.
	ErrTooLarge = fmt.Errorf("%w: larger than the whole heap", ErrOutOfMemory)

	// ErrHostLimit means that the reachable host values would exceed
	// [Config.MaxHostBytes].
	ErrHostLimit = errors.New("host values exceed their limit")

	// ErrThrashing means that the heap is so full that collecting has cost more than
	// [Config.MaxWorkPerCell] allows.
	ErrThrashing = errors.New("too much work in collecting")

	// ErrNegativeSize means that a size or a limit is below zero.
	ErrNegativeSize = errors.New("negative size")

	// ErrConfig means that some options do not go together, or with the limit.
	ErrConfig = errors.New("invalid configuration")

	// ErrType means that a Value is not of the kind that the operation takes.
	ErrType = errors.New("wrong kind of value")

	// ErrBounds means that an offset leads outside the object.
	ErrBounds = errors.New("offset outside the object")

	// ErrStale means that a handle refers to nothing in this heap. Most often
	// it was not a root during an allocation.
	ErrStale = errors.New("stale handle")

	// ErrBusy means that one of the heap's callbacks tried to allocate, collect
	// or verify.
	ErrBusy = errors.New("called from within a callback")

	// ErrClosed means that the heap has been closed.
	ErrClosed = errors.New("heap is closed")

	// ErrCorrupt means that an invariant of the heap is broken: a bug in the
	// collector, a data race, or a handle written through a [Heap.View].
	ErrCorrupt = errors.New("heap is corrupt")
)
