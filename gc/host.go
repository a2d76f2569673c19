package gc

import (
	"fmt"

	"github.com/ptrlang/ptrgc/gc/internal/hosts"
	"github.com/ptrlang/ptrgc/internal/layout"
)

// AllocHost returns a handle to a Go value, which can be kept in cells and
// roots. It costs no cells. The collector does not look inside it.
//
// The size, in bytes, counts toward the next collection and against [Config.MaxHostBytes]. If
// release is not nil it is called once, after the heap finds the handle unreachable or is closed.
// It is never called if AllocHost fails. When release runs, the objects that held the value have
// been freed, so release must not use their handles: for that, use [Heap.Finalize].
func (h *Heap) AllocHost(value any, size int, release func()) (Value, error) {
	var handle Value
	err := h.AllocHostInto(&handle, value, size, release)
	return handle, err
}

// AllocHostInto is like [Heap.AllocHost], but stores the handle in *root. The old value of *root
// does not count against the limits. On failure *root and all it holds are intact.
func (h *Heap) AllocHostInto(root *Value, value any, size int, release func()) error {
	if size < 0 {
		return fmt.Errorf("%w: %d bytes", ErrNegativeSize, size)
	}
	var err error
	if !h.hasRoom(0) || int64(size) > h.due.HostBytes-h.hosts.Bytes() {
		err = h.makeRoom(&request{hostBytes: int64(size), replaced: root})
	}
	if err == nil {
		id, _ := h.store.Place(0)
		row := hosts.Host{Value: value, Release: release, Bytes: int64(size), ID: id}
		h.hosts.Add(row, h.store.Entries)
		*root = FromBits(layout.Handle(id).Bits | hostBits)
	}
	h.finish()
	return err
}

// Host returns the Go value behind a handle from [Heap.AllocHost].
func (h *Heap) Host(handle Value) (any, error) {
	if !handle.IsHost() {
		return nil, fmt.Errorf("%w: got %v, want a host handle", ErrType, handle)
	}
	if row := h.hostOf(handle); row != nil {
		return row.Value, nil
	}
	return nil, h.checkHandle(handle)
}

// hostOf returns the host value that has v's id, or nil.
func (h *Heap) hostOf(v Value) *hosts.Host {
	if e := h.store.Lookup(v); e.Used() {
		return h.hosts.Find(v.id(), e)
	}
	return nil
}
