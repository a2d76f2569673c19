// Package hosts keeps the Go values that a heap has handles to.
//
// Each value has an id, whose entry is like an empty object's, and a row in a Table. The position
// in the id's entry is the index of the row. Old values come first, so that a minor collection can
// skip them.
package hosts

import (
	"fmt"

	"github.com/ptrlang/ptrgc/gc/internal/arrays"
	"github.com/ptrlang/ptrgc/internal/layout"
)

// A Host is a Go value.
type Host struct {
	Value   any
	Release func() // nil if the value needs no release
	Bytes   int64  // the size that the VM declared
	ID      uint32
}

// A Table has a row for each host value.
type Table struct {
	bytes, oldBytes int64
	anyRelease      bool

	rows     arrays.Paged[Host]
	oldRows  int
	releases []func() // the release functions of dead values, not yet called
}

// Add gives a row to a value whose id is in use.
func (t *Table) Add(row Host, entries []layout.Entry) {
	entries[row.ID].MoveTo(t.Len())
	t.rows.Append(row)
	t.bytes += row.Bytes
	t.anyRelease = t.anyRelease || row.Release != nil
}

// Bytes returns the declared size of all the values.
func (t *Table) Bytes() int64 { return t.bytes }

// OldBytes returns the declared size of the old values.
func (t *Table) OldBytes() int64 { return t.oldBytes }

// AnyRelease reports whether a value with a Release has ever been added.
func (t *Table) AnyRelease() bool { return t.anyRelease }

// Len returns the number of values.
func (t *Table) Len() int { return t.rows.Len() }

// Find returns the row of the id that has the entry e, or nil.
func (t *Table) Find(id uint32, e layout.Entry) *Host {
	if i := e.Pos(); i < t.Len() && t.rows.At(i).ID == id {
		return t.rows.At(i)
	}
	return nil
}

// MarkYoung makes every value count as young.
func (t *Table) MarkYoung() { t.oldRows, t.oldBytes = 0, 0 }

// MarkOld takes note of the values whose entries have become old.
func (t *Table) MarkOld(entries []layout.Entry) {
	for ; t.oldRows < t.Len(); t.oldRows++ {
		row := t.rows.At(t.oldRows)
		if entries[row.ID].State() != layout.Old {
			break
		}
		t.oldBytes += row.Bytes
	}
}

// ReachedBytes returns the size of the young values that a trace has reached.
func (t *Table) ReachedBytes(entries []layout.Entry) (bytes int64) {
	for i := t.oldRows; i < t.Len(); i++ {
		if row := t.rows.At(i); entries[row.ID].State() == layout.Reached {
			bytes += row.Bytes
		}
	}
	return bytes
}

// Sweep drops the young values that a trace has not reached.
func (t *Table) Sweep(entries []layout.Entry) {
	kept := t.oldRows
	for i := t.oldRows; i < t.Len(); i++ {
		row := t.take(i)
		if e := &entries[row.ID]; e.State() == layout.Reached {
			e.MoveTo(kept)
			*t.rows.At(kept) = row
			kept++
		} else {
			t.drop(&row)
		}
	}
	t.rows.Truncate(kept)
	t.rows.Trim(arrays.Slack)
}

// take returns a row, and clears its place so that Go can free the value.
func (t *Table) take(i int) Host {
	place := t.rows.At(i)
	row := *place
	*place = Host{}
	return row
}

// Remove drops the value with the given id, if there is one. The last row takes its place,
// so all the values must count as young.
func (t *Table) Remove(id uint32, entries []layout.Entry) {
	row := t.Find(id, entries[id])
	if row == nil {
		return
	}
	t.drop(row)
	last := t.Len() - 1
	*row = *t.rows.At(last)
	entries[t.take(last).ID].MoveTo(entries[id].Pos())
	t.rows.Truncate(last)
	t.rows.Trim(arrays.Slack)
}

// Clone returns a table of the same values, none of which it releases.
func (t *Table) Clone() Table {
	c := Table{bytes: t.bytes, oldBytes: t.oldBytes, rows: t.rows.Clone(), oldRows: t.oldRows}
	for i := range c.Len() {
		c.rows.At(i).Release = nil
	}
	return c
}

// RemoveAll drops every value.
func (t *Table) RemoveAll() {
	for i := range t.Len() {
		t.drop(t.rows.At(i))
	}
	*t = Table{releases: t.releases}
}

func (t *Table) drop(row *Host) {
	t.bytes -= row.Bytes
	if row.Release != nil {
		t.releases = append(t.releases, row.Release)
	}
}

// OwesRelease reports whether a dead value has yet to be released.
func (t *Table) OwesRelease() bool { return len(t.releases) > 0 }

// NextRelease removes the release function of a dead value from the list, for the caller to call.
func (t *Table) NextRelease() func() {
	last := len(t.releases) - 1
	release := t.releases[last]
	t.releases[last] = nil
	t.releases = arrays.Trimmed(t.releases[:last])
	return release
}

// Trim gives back memory that the table no longer needs, but for some slack.
func (t *Table) Trim(slack int) {
	t.rows.Trim(slack)
	t.releases = arrays.TrimmedTo(t.releases, slack)
}

// Footprint returns the capacity of the table's lists.
func (t *Table) Footprint() int { return t.rows.Cap() + cap(t.releases) }

// Verify checks the rows against the entries, and the totals against the rows.
func (t *Table) Verify(entries []layout.Entry) error {
	var bytes, oldBytes int64
	for i := range t.Len() {
		row := t.rows.At(i)
		e := entries[row.ID]
		isOld := i < t.oldRows
		if !e.Used() || e.Size != 0 || e.Pos() != i || isOld && e.State() != layout.Old {
			return fmt.Errorf("host value %d disagrees with the entry for its id, %d", i, row.ID)
		}
		bytes += row.Bytes
		if isOld {
			oldBytes += row.Bytes
		}
	}
	if bytes != t.bytes || oldBytes != t.oldBytes {
		return fmt.Errorf("host values total %d bytes (%d old), not %d (%d old)",
			bytes, oldBytes, t.bytes, t.oldBytes)
	}
	return nil
}
