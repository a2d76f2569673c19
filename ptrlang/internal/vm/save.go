package vm

import (
	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/snapshot"
)

// This file and restore.go hold the part of a snapshot that follows the program.

// The low two bits of a record's first number say what it is.
const (
	recordEnd    = 0
	recordGap    = 1 // a run of 1 to maxGap unused ids
	recordObject = 2
	recordNumber = 3

	// maxGap bounds the ids that one record can skip, so that the table of ids that Restore builds
	// is proportional to the snapshot's size.
	maxGap = 31
)

// The low two bits of a saved value's first number mark an address or a big number. An even first
// number is an integer.
const valueAddress, valueNumber = 1, 3

// Save writes the machine's state, and changes nothing.
func (m *Machine) Save(w *snapshot.Writer) {
	w.Number(uint64(m.Line()))
	w.Flag(m.Failed)
	w.Number(uint64(m.Steps))
	for name, v := range m.Variables() {
		w.String(name)
		saveValue(w, v)
	}
	w.String("")

	next := 1
	for id := range m.reachableIDs() {
		for ; next < id; next += min(id-next, maxGap) {
			w.Number(uint64(min(id-next, maxGap))<<2 | recordGap)
		}
		m.saveRecord(w, id)
		next++
	}
	w.Number(recordEnd)
}

func (m *Machine) saveRecord(w *snapshot.Writer, id int) {
	cells := m.Heap.View(gc.Address(id, 0))
	if cells == nil && m.internals.IsHost(id) {
		n := m.Big(numberHandle(id))
		magnitude := n.Bytes()
		w.Number(recordNumber)
		w.Flag(n.Sign() < 0)
		w.String(string(magnitude))
		return
	}
	w.Number(uint64(len(cells))<<2 | recordObject)
	for _, v := range cells {
		saveValue(w, v)
	}
}

func numberHandle(id int) gc.Value { return gc.FromBits(gc.Address(id, 0).Bits() | 1<<31) }

func saveValue(w *snapshot.Writer, v gc.Value) {
	switch n := v.Int(); {
	case v.IsInt():
		w.Number(uint64(n<<1^n>>63) << 1)
	case v.IsHost():
		w.Number(uint64(v.ID())<<2 | valueNumber)
	default:
		w.Number(uint64(v.ID())<<2 | valueAddress)
		w.Number(uint64(v.Offset()))
	}
}
