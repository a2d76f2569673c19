package gc

import "fmt"

// A host value has an id like an empty object's, whose entry holds an index
// into the host table.
type host struct {
	value   any
	release func()
	bytes   int64
	id      uint32
}

type hostTable struct {
	values []host // values[:old] are old, and the rest young
	old    int

	bytes, oldBytes int64 // the declared sizes of all values, and of the old

	releases []func() // of dead values, not yet called
}

// AllocHost returns a handle to a Go value, which can be kept in cells and
// roots. It costs no cells. The collector does not look inside it.
//
// The size, in bytes, counts toward the next collection and against
// [Config.MaxHostBytes]. If release is not nil it is called once, after a
// collection finds the handle unreachable; not if AllocHost fails, or if the
// heap is dropped first.
func (h *Heap) AllocHost(value any, size int, release func()) (Value, error) {
	var handle Value
	err := h.AllocHostInto(&handle, value, size, release)
	return handle, err
}

// AllocHostInto is to [Heap.AllocHost] as [Heap.AllocInto] is to Alloc.
func (h *Heap) AllocHostInto(root *Value, value any, size int, release func()) error {
	if size < 0 {
		return fmt.Errorf("%w: %d bytes", ErrNegativeSize, size)
	}
	err := h.makeRoom(&request{hostBytes: int64(size), replaced: root})
	if err == nil {
		t := &h.hosts
		handle := Value{h.claim(0).bits | hostBits}
		h.entry(handle).moveTo(len(t.values))
		t.values = append(t.values, host{value, release, int64(size), uint32(handle.ID())})
		t.bytes += int64(size)
		*root = handle
	}
	h.notify()
	return err
}

// Host returns the Go value behind a handle from [Heap.AllocHost].
func (h *Heap) Host(handle Value) (any, error) {
	if !handle.IsHost() {
		return nil, fmt.Errorf("%w: got %v, want a host handle", ErrType, handle)
	}
	if host := h.hostOf(handle); host != nil {
		return host.value, nil
	}
	return nil, h.checkHandle(handle)
}

// hostOf returns the host value that has v's id, or nil.
func (h *Heap) hostOf(v Value) *host {
	values := h.hosts.values
	if i := h.entry(v).pos(); i < len(values) && int(values[i].id) == v.ID() {
		return &values[i]
	}
	return nil
}

// keptHostBytes returns the size of the host values that the trace so far
// would leave alive.
func (h *Heap) keptHostBytes() int64 {
	bytes, values := int64(0), h.hosts.values
	if h.cheney.mask&oldFlag != 0 {
		bytes, values = h.hosts.oldBytes, values[h.hosts.old:]
	}
	for i := range values {
		if h.table[values[i].id].word&reachedFlag != 0 {
			bytes += values[i].bytes
		}
	}
	return bytes
}

// sweepHosts drops the host values whose ids have just been freed.
func (h *Heap) sweepHosts(full bool) {
	t := &h.hosts
	if full {
		t.old, t.oldBytes = 0, 0
	}
	next := t.old
	for _, v := range t.values[t.old:] {
		e := &h.table[v.id]
		if !e.used() {
			t.bytes -= v.bytes
			if v.release != nil {
				t.releases = append(t.releases, v.release)
			}
			continue
		}
		e.moveTo(next)
		t.values[next] = v
		next++
		if e.old() {
			t.old, t.oldBytes = next, t.oldBytes+v.bytes
		}
	}
	clear(t.values[next:])
	t.values = t.values[:next]
}
