package gc

import "fmt"

// AllocHost returns a handle to a Go value, which can be kept in cells and
// roots. It costs no cells. The collector does not look inside it.
//
// The size, in bytes, counts toward the next collection and against
// [Config.MaxHostBytes]. If release is not nil it is called once, after the heap
// finds the handle unreachable or is closed; not if AllocHost fails. By then what
// died with the value is stale: to look at that, use [Heap.Finalize].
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
	var err error
	if !h.hasRoom(0) || int64(size) > h.due.hostBytes-h.hosts.bytes {
		err = h.makeRoom(&request{hostBytes: int64(size), replaced: root})
	}
	if err == nil {
		addr := h.admit(h.place(0))
		h.hosts.add(host{value, release, int64(size), uint32(addr.ID())}, h.table.entries)
		*root = Value{addr.bits | hostBits}
	}
	h.notify()
	return err
}

// Host returns the Go value behind a handle from [Heap.AllocHost].
func (h *Heap) Host(handle Value) (any, error) {
	if !handle.IsHost() {
		return nil, fmt.Errorf("%w: got %v, want a host handle", ErrType, handle)
	}
	if row := h.hostOf(handle); row != nil {
		return row.value, nil
	}
	return nil, h.checkHandle(handle)
}

// hostOf returns the host value that has v's id, or nil.
func (h *Heap) hostOf(v Value) *host { return h.hosts.find(uint32(v.index()), h.table.lookup(v)) }

// A hostTable has a row for each host value. The value has an id like an empty
// object's, whose entry holds the row's index.
type hostTable struct {
	rows       []host
	bytes      int64    // their declared sizes
	releases   []func() // of dead values, not yet called
	anyRelease bool     // has ever been given
}

type host struct {
	value   any
	release func()
	bytes   int64
	id      uint32
}

func (t *hostTable) add(row host, entries []entry) {
	entries[row.id].moveTo(len(t.rows))
	t.rows = append(t.rows, row)
	t.bytes += row.bytes
	t.anyRelease = t.anyRelease || row.release != nil
}

// find returns the row of the id that has the entry e, or nil.
func (t *hostTable) find(id uint32, e entry) *host {
	if i := e.pos(); i < len(t.rows) && t.rows[i].id == id {
		return &t.rows[i]
	}
	return nil
}

// reachedBytes returns the size of the values, from row first on, that a trace has reached.
func (t *hostTable) reachedBytes(first int, entries []entry) (bytes int64) {
	for i := first; i < len(t.rows); i++ {
		if entries[t.rows[i].id].state() == reached {
			bytes += t.rows[i].bytes
		}
	}
	return bytes
}

// sweep drops the values, from row first on, that a trace has not reached.
func (t *hostTable) sweep(first int, entries []entry) {
	kept := t.rows[:first]
	for _, row := range t.rows[first:] {
		if e := &entries[row.id]; e.state() == reached {
			e.moveTo(len(kept))
			kept = append(kept, row)
		} else {
			t.drop(&row)
		}
	}
	clear(t.rows[len(kept):])
	t.rows = kept
}

// remove drops the value with the given id, if there is one. The last row takes
// its place, so there must be no old part.
func (t *hostTable) remove(id uint32, entries []entry) {
	if row := t.find(id, entries[id]); row != nil {
		t.drop(row)
		last := len(t.rows) - 1
		entries[t.rows[last].id].moveTo(entries[id].pos())
		*row, t.rows[last] = t.rows[last], host{}
		t.rows = trimmed(t.rows[:last])
	}
}

func (t *hostTable) drop(row *host) {
	t.bytes -= row.bytes
	if row.release != nil {
		t.releases = append(t.releases, row.release)
	}
}
