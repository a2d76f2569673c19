package main

import (
	"hash/crc32"

	"github.com/ptrlang/ptrgc/gc"
)

// A weak table is an object whose cells are buckets, and each bucket is a list of
// ephemerons. One whose key has died reads as Nil, and is unlinked when next seen.
const buckets = 32

func (m *machine) newTable() gc.Value { return m.newFilled(tagTable, buckets, gc.Nil()) }

// bucket returns the address of the cell where a hash belongs.
func (m *machine) bucket(table gc.Value, hash uint32) gc.Value {
	return m.cell(m.want(table, tagTable, "a weak table"), int(hash%buckets))
}

// find returns the first ephemeron in a bucket whose key matches, or Nil. It also
// counts the dead ones that it has unlinked.
func (m *machine) find(link gc.Value, matches func(key gc.Value) bool) (entry gc.Value, unlinked int) {
	for pair := m.load(link, 0); pair != gc.Nil(); pair = m.cdr(pair) {
		switch key := m.load(m.car(pair), 0); {
		case key == gc.Nil():
			m.store(link, 0, m.cdr(pair))
			unlinked++
		case matches(key):
			return m.car(pair), unlinked
		default:
			link = m.cell(pair, 1)
		}
	}
	return gc.Nil(), unlinked
}

// insert adds an entry to a bucket. The caller must keep the table and the key.
func (m *machine) insert(bucket, key, value gc.Value) {
	entry := m.alloc(tagInternal, func() (gc.Value, error) { return m.heap.AllocEphemeron(key, value) })
	pair := m.cons(entry, gc.Nil()) // allocating may prune the bucket, so read that afterwards
	m.store(pair, 1, m.load(bucket, 0))
	m.store(bucket, 0, pair)
}

// entry finds a key by its identity. An id never changes, so it serves as a hash.
func (m *machine) entry(table, key gc.Value) (entry, bucket gc.Value) {
	if key == gc.Nil() {
		failf("got (), want any other key")
	}
	bucket = m.bucket(table, uint32(key.ID())+uint32(key.Int()))
	entry, _ = m.find(bucket, func(k gc.Value) bool { return k == key })
	return entry, bucket
}

// prune unlinks a table's dead entries, and counts those and the rest.
func (m *machine) prune(table gc.Value) (live, dead int) {
	for i := range uint32(buckets) {
		_, n := m.find(m.bucket(table, i), func(gc.Value) bool { live++; return false })
		dead += n
	}
	return live, dead
}

func (m *machine) pruneTables() (dead int) {
	for o := range m.heap.Objects() {
		if o.Tag == tagTable {
			_, n := m.prune(o.Addr)
			dead += n
		}
	}
	return dead
}

// intern returns the one symbol with a name. The table does not keep it alive.
func (m *machine) intern(name string) gc.Value {
	bucket := m.bucket(m.symbols, crc32.ChecksumIEEE([]byte(name)))
	entry, _ := m.find(bucket, func(symbol gc.Value) bool { return string(m.heap.Bytes(m.load(symbol, 0))) == name })
	if entry != gc.Nil() {
		return m.load(entry, 0)
	}
	symbol := m.newObject(tagSymbol, m.newString(name), builtIn(name), falsehood)
	defer m.keep(symbol)()
	m.insert(bucket, symbol, gc.Nil())
	return symbol
}
