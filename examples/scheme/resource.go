package main

import "github.com/ptrlang/ptrgc/gc"

// A resource stands for something like a file, which must be closed once the script has lost
// it. Closing one only prints its name.

var resourcePrimitives = []primitive{
	{"open-resource", 1, 1, unaryOp((*machine).openResource)},
	{"open-resources", 0, 0, func(m *machine, _ []gc.Value) gc.Value {
		return gc.Int(m.openResources)
	}},
	{"collect", 0, 0, func(m *machine, _ []gc.Value) gc.Value {
		check(m.heap.Collect())
		m.tidy()
		return unspecified
	}},
}

func (m *machine) openResource(name gc.Value) gc.Value {
	resource := m.newObject(tagResource, m.want(name, tagString, "a string"))
	check(m.heap.Finalize(resource))
	m.openResources++
	return resource
}

// closeUnreachable closes the resources that the heap has queued, and returns their number.
// Each is whole, so its name can still be read.
func (m *machine) closeUnreachable() (closed int) {
	for {
		resource, ok := m.heap.NextFinalized()
		if !ok {
			return closed
		}
		m.openResources--
		closed++
		m.write("closed " + m.text(m.load(resource, 0)) + "\n")
	}
}

// closeAll drops every root, so that every resource is found unreachable.
func (m *machine) closeAll() {
	m.globals.Release()
	m.stack.Release()
	m.env = gc.Nil()
	m.frames = gc.Nil()

	check(m.heap.Collect())
	m.closeUnreachable()
}
