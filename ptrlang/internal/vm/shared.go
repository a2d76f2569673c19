package vm

import (
	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/bignum"
)

// sharedNumbers finds, by value, the big numbers that have passed between a machine and its host.
// When the host passes in an equal number, the machine reuses the handle that it has, so that
// copies count only once against the limit on bytes.
//
// It is a hash table with linear probing, since a Go map would cost nearly as much as a
// short number does. It keeps nothing alive. A slot may name an id that has been freed or
// reused, so each hit is checked against the heap. The zero table is empty.
type sharedNumbers struct {
	slots []numberSlot // at most three quarters are used
	used  int
}

type numberSlot struct {
	hash uint32
	id   int32 // 0 if the slot is free
}

// find returns the handle of a number equal to n.
func (t *sharedNumbers) find(m *Machine, n *bignum.Number) (gc.Value, bool) {
	if t.used == 0 {
		return gc.Value{}, false
	}
	slot := t.slotFor(m, n, n.Hash())
	return numberHandle(int(slot.id)), slot.id != 0
}

// add lists n under its handle, in place of any equal number.
func (t *sharedNumbers) add(m *Machine, n *bignum.Number, handle gc.Value) {
	t.grow(m, 1)
	m.internals.ReplaceHost(handle, n.Canonical()) // so that the digits are kept just once
	hash := n.Hash()
	slot := t.slotFor(m, n, hash)
	if slot.id == 0 {
		t.used++
	}
	*slot = numberSlot{hash, int32(handle.ID())}
}

// slotFor returns the slot of a number equal to n, or else the free one where it belongs.
func (t *sharedNumbers) slotFor(m *Machine, n *bignum.Number, hash uint32) *numberSlot {
	for i := t.home(hash); ; i = (i + 1) % len(t.slots) {
		slot := &t.slots[i]
		if slot.id == 0 {
			return slot
		}
		if slot.hash != hash {
			continue
		}
		if known := m.numberWithID(slot.id); known != nil && known.Equal(n) {
			return slot
		}
	}
}

func (t *sharedNumbers) home(hash uint32) int { return int(hash % uint32(len(t.slots))) }

// grow makes room for that many more numbers.
func (t *sharedNumbers) grow(m *Machine, more int) {
	if 4*(t.used+more) > 3*len(t.slots) {
		t.rebuild(m, more)
	}
}

// rebuild drops the slots whose numbers have died, and resizes the table so that it would be about
// half full after adding more numbers.
func (t *sharedNumbers) rebuild(m *Machine, more int) {
	const spareSlots = 8
	alive := t.slots[:0]
	for _, slot := range t.slots {
		if n := m.numberWithID(slot.id); n != nil && n.Hash() == slot.hash {
			alive = append(alive, slot)
		}
	}

	t.slots = make([]numberSlot, 2*(len(alive)+more)+spareSlots)
	t.used = len(alive)
	for _, slot := range alive {
		i := t.home(slot.hash)
		for t.slots[i].id != 0 {
			i = (i + 1) % len(t.slots)
		}
		t.slots[i] = slot
	}
}

// numberWithID returns the big number that has the given id now, or nil.
func (m *Machine) numberWithID(id int32) *bignum.Number {
	if id == 0 || !m.internals.IsHost(int(id)) {
		return nil
	}
	v, _ := m.Heap.Host(numberHandle(int(id))) // cannot fail: IsHost is true
	return v.(*bignum.Number)
}

// Export returns the number behind a handle, for a host that may give it back later.
func (m *Machine) Export(handle gc.Value) *bignum.Number {
	n := m.Big(handle)
	if m.calling.instr != nil { // only a Func pays, since a hook must not change the run
		m.UseFuel(sharingPrice(&n.Int))
	}
	m.shared.add(m, n, handle)
	return n
}
