package main

import (
	"errors"

	"github.com/ptrlang/ptrgc/gc"
)

// Any allocation may collect. A value survives that if it is rooted: if it can be reached
// from m.stack, m.globals, m.env or m.frames. The allocation's own arguments survive too.
// A value that is only in a Go variable does not, so push it on m.stack meanwhile.

// roots reports the registers. The heap knows of its Stacks already.
func (m *machine) roots(visit func([]gc.Value)) {
	m.scratchRoots = [...]gc.Value{m.env, m.frames}
	visit(m.scratchRoots[:])
}

func (m *machine) newObject(tag uint8, cells ...gc.Value) gc.Value {
	return m.alloc(func() (gc.Value, error) { return m.heap.AllocTagged(tag, cells...) })
}

func (m *machine) newFilled(tag uint8, n int, init gc.Value) gc.Value {
	v := m.alloc(func() (gc.Value, error) { return m.heap.Alloc(n, init) })
	check(m.heap.SetTag(v, tag))
	return v
}

func (m *machine) newBytes(tag uint8, n int) gc.Value {
	v := m.alloc(func() (gc.Value, error) { return m.heap.AllocBytes(n) })
	check(m.heap.SetTag(v, tag))
	return v
}

func (m *machine) newEphemeron(key, value gc.Value) gc.Value {
	return m.alloc(func() (gc.Value, error) { return m.heap.AllocEphemeron(key, value) })
}

// intern returns the one object with this tag and content, which must not be a slice of the
// heap: a second attempt would read it after a collection.
func (m *machine) intern(tag uint8, content []byte) gc.Value {
	return m.alloc(func() (gc.Value, error) { return m.heap.Intern(content, tag) })
}

// alloc makes an object by calling attempt.
//
// When the heap refuses, some of what it counts may be the machine's to let go of. So alloc
// tidies and tries again, and a script fails only if its own data does not fit.
func (m *machine) alloc(attempt func() (gc.Value, error)) gc.Value {
	v, err := attempt()
	for err != nil && errors.Is(err, gc.ErrOutOfMemory) {
		freed := m.tidy()
		if freed == 0 {
			m.failOutOfMemory()
		}
		v, err = attempt()
	}
	check(err)
	return v
}

// tidy lets go of the resources that wait to be closed and the dead entries of weak tables,
// and returns their number. It allocates nothing.
func (m *machine) tidy() int {
	m.isTidyDue = false
	return m.closeUnreachable() + m.pruneTables()
}

// onCollect has the next call tidy what a full collection has found. If that waited for a
// refusal, a nearly full heap would collect many times over, with less room each time.
func (m *machine) onCollect(c gc.Collection) {
	if c.Full {
		m.isTidyDue = true
	}
}

func (m *machine) load(addr gc.Value, k int) gc.Value {
	v, ok := m.heap.TryLoad(addr, k)
	if !ok {
		_, err := m.heap.Load(addr, k)
		check(err)
	}
	return v
}

func (m *machine) store(addr gc.Value, k int, v gc.Value) {
	if !m.heap.TryStore(addr, k, v) {
		check(m.heap.Store(addr, k, v))
	}
}

// cell returns the address of a cell that is known to exist.
func (m *machine) cell(addr gc.Value, k int) gc.Value {
	cell, _ := m.heap.Add(addr, k)
	return cell
}

// top returns the value at the top of the stack, and leaves it there.
func (m *machine) top() gc.Value { return m.stack.At(m.stack.Len() - 1) }

// slots returns first, followed by the stack's slots from low up to high. The slice is good
// until the next call.
func (m *machine) slots(low, high int, first ...gc.Value) []gc.Value {
	m.scratchSlots = append(m.scratchSlots[:0], first...)
	for i := low; i < high; i++ {
		m.scratchSlots = append(m.scratchSlots, m.stack.At(i))
	}
	return m.scratchSlots
}
