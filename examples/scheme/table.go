package main

import "github.com/ptrlang/ptrgc/gc"

// A weak table drops an entry once the script has no way to present its key again.
//
// The table is a digital search tree: each node has an entry, and the bits of a key's hash,
// from the top, say whether to go left or right for it. That takes about log2(n) steps, and
// there is no array to resize. So a table costs the same for the same live entries, however
// many dead ones have passed through it, and the limit stays exact.

// The cells of a table.
const (
	tableRoot     = iota // a node, or Nil
	tableCount           // of its nodes
	tablePrunedAt        // the heap's number of collections when it last had no dead entry
)

// The cells of a node.
const (
	nodeLeft = iota
	nodeRight
	nodeEntry // in a weak node, an ephemeron; in a strong one, the entry's own two cells
)

// The cells of an entry.
const (
	entryKey = iota
	entryValue
)

var tablePrimitives = []primitive{
	{"make-weak-table", 0, 0, func(m *machine, _ []gc.Value) gc.Value {
		m.hasTables = true
		return m.newObject(tagTable, gc.Nil(), gc.Int(0), gc.Int(0))
	}},
	{"table-ref", 2, 3, func(m *machine, args []gc.Value) gc.Value {
		if entry, ok := m.findEntry(m.table(args[0]), args[1]); ok {
			return m.load(entry, entryValue)
		}
		return optional(args, 2, falsehood)
	}},
	{"table-set!", 3, 3, func(m *machine, args []gc.Value) gc.Value {
		m.tableSet(m.table(args[0]), args[1], args[2])
		return unspecified
	}},
	{"table-count", 1, 1, unaryOp(func(m *machine, table gc.Value) gc.Value {
		m.prune(m.table(table))
		return m.load(table, tableCount)
	})},
}

func (m *machine) table(v gc.Value) gc.Value { return m.want(v, tagTable, "a weak table") }

// A path is the turns that remain on the way to a key.
type path uint64

// pathTo hashes a key's bits, which stay the same when its object moves. The factor is odd,
// so no two keys share a path, and no tree is more than 65 nodes deep.
func pathTo(key gc.Value) path { return path(key.Bits()) * 0x9e3779b97f4a7c15 }

// turn returns nodeLeft or nodeRight.
func (p *path) turn() int {
	side := int(*p >> 63)
	*p <<= 1
	return side
}

// entryOf returns the address of a node's entry.
func (m *machine) entryOf(node gc.Value) gc.Value {
	if m.tag(node) == tagWeakNode {
		return m.load(node, nodeEntry)
	}
	return m.cell(node, nodeEntry)
}

// isDead reports whether a collection has cleared a node's ephemeron.
func (m *machine) isDead(node gc.Value) bool {
	return m.tag(node) == tagWeakNode && m.load(m.entryOf(node), entryKey) == gc.Nil()
}

func (m *machine) findEntry(table, key gc.Value) (entry gc.Value, ok bool) {
	path := pathTo(key)
	for node := m.load(table, tableRoot); node != gc.Nil(); node = m.load(node, path.turn()) {
		entry = m.entryOf(node)
		if m.load(entry, entryKey) == key && !m.isDead(node) { // a dead key reads as ()
			return entry, true
		}
	}
	return gc.Nil(), false
}

// tableSet needs its arguments to be rooted.
func (m *machine) tableSet(table, key, value gc.Value) {
	if entry, ok := m.findEntry(table, key); ok {
		m.store(entry, entryValue, value)
		return
	}
	node := m.newNode(key, value) // first, since running out of memory prunes the table

	// The node goes at the end of its path, or in place of the first dead one on it.
	path := pathTo(key)
	link := m.cell(table, tableRoot)
	old := m.load(link, 0)
	for old != gc.Nil() && !m.isDead(old) {
		link = m.cell(old, path.turn())
		old = m.load(link, 0)
	}
	if old == gc.Nil() {
		m.addToCount(table, 1)
	} else {
		m.takeChildren(node, old)
	}
	m.store(link, 0, node)
}

// newNode holds a key strongly if the script could make it again from nothing: it can spell a
// symbol or compute a number, even after the object for it has died.
func (m *machine) newNode(key, value gc.Value) gc.Value {
	switch m.tag(key) {
	case notAnObject, tagSymbol, tagFloat, tagBigInt:
		return m.newObject(tagStrongNode, gc.Nil(), gc.Nil(), key, value)
	}
	return m.newObject(tagWeakNode, gc.Nil(), gc.Nil(), m.newEphemeron(key, value))
}

func (m *machine) takeChildren(heir, node gc.Value) {
	m.store(heir, nodeLeft, m.load(node, nodeLeft))
	m.store(heir, nodeRight, m.load(node, nodeRight))
}

func (m *machine) addToCount(table gc.Value, n int) {
	m.store(table, tableCount, gc.Int(m.load(table, tableCount).Int()+int64(n)))
}

// pruneTables prunes every table, and returns the number of entries that it has removed.
func (m *machine) pruneTables() (dead int) {
	if !m.hasTables {
		return 0
	}
	for object := range m.heap.Objects() {
		if object.Tag == tagTable {
			dead += m.prune(object.Addr)
		}
	}
	return dead
}

// prune removes a table's dead entries, and returns their number.
func (m *machine) prune(table gc.Value) (dead int) {
	now := gc.Int(m.heap.Stats().Collections) // only a collection kills an entry
	if m.load(table, tablePrunedAt) == now {
		return 0
	}
	dead = m.pruneTree(m.cell(table, tableRoot))
	m.addToCount(table, -dead)
	m.store(table, tablePrunedAt, now)
	return dead
}

// pruneTree takes the address of the cell that holds a tree. Any leaf below a dead node can
// take its place, since the leaf's path leads through there.
func (m *machine) pruneTree(link gc.Value) (dead int) {
	node := m.load(link, 0)
	if node == gc.Nil() {
		return 0
	}
	dead = m.pruneTree(m.cell(node, nodeLeft)) + m.pruneTree(m.cell(node, nodeRight))
	if !m.isDead(node) {
		return dead
	}

	leaf := m.removeLeaf(link)
	if leaf != node {
		m.takeChildren(leaf, node)
		m.store(link, 0, leaf)
	}
	return dead + 1
}

// removeLeaf takes a leaf out of a tree that is not empty, and returns it.
func (m *machine) removeLeaf(link gc.Value) gc.Value {
	node := m.load(link, 0)
	for _, side := range []int{nodeLeft, nodeRight} {
		if m.load(node, side) != gc.Nil() {
			return m.removeLeaf(m.cell(node, side))
		}
	}
	m.store(link, 0, gc.Nil())
	return node
}
