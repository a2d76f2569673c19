package ledger

import (
	"fmt"
	"iter"

	"github.com/ptrlang/ptrgc/internal/layout"
)

// A tally is what the counts of an id should be.
type tally struct{ refs, support int }

// Verify checks the accounts against the heap, given the roots as they were last counted and the
// ids in use. No count of references may be too low. Support may be too high only by as much as the
// count of references is, and too low only in an account that is flagged inexact. An object that
// has no support must be waiting for Cascade or for a search, unless a list has overflowed.
func (l *Ledger[V]) Verify(roots iter.Seq[[]V], ids iter.Seq[uint32]) error {
	want := make(map[uint32]tally)
	count := func(v V, holder int32, n int) {
		a := l.accounts.of(v)
		if a == nil {
			return
		}
		t := want[layout.ID(v)]
		t.refs += n
		if holder < a.rank {
			t.support += n
		}
		want[layout.ID(v)] = t
	}
	for cells := range roots {
		for _, v := range cells {
			count(v, rootRank, 1)
		}
	}
	for id := range ids {
		a := l.accounts[id]
		isOld := l.store.Entries[id].State() == layout.Old
		if isOld != (a.flags&counted != 0) || a.flags&inRegion != 0 {
			return fmt.Errorf("id %d, old: %t, has the flags %#x", id, isOld, a.flags)
		}
		if isOld {
			for _, v := range l.store.CellsOf(id) {
				count(v, a.rank, 1)
			}
		}
	}
	for _, w := range l.journal { // the accounts do not include the journal yet
		holder := l.accounts[layout.ID(w.Holder)].rank
		count(w.Before, holder, 1)
		count(w.After, holder, -1)
	}

	for id := range ids {
		if err := l.verifyAccount(l.accounts[id], want[id]); err != nil {
			return fmt.Errorf("id %d %w", id, err)
		}
	}
	return nil
}

func (l *Ledger[V]) verifyAccount(a account, want tally) error {
	if a.refs == stuck {
		return nil
	}
	surplus := int(a.refs) - want.refs // a handle overwritten through a view stays counted
	if surplus < 0 {
		return fmt.Errorf("has %d references, and a count of %d", want.refs, a.refs)
	}
	if a.flags&counted == 0 {
		return nil
	}

	tooHigh := int(a.support) > want.support+surplus
	tooLow := int(a.support) < want.support && a.flags&inexact == 0
	if tooHigh || tooLow {
		return fmt.Errorf("has %d supporting references, and a count of %d", want.support, a.support)
	}

	needsLook := a.refs == 0 || a.support == 0 && a.rank != leafRank
	isWaiting := a.flags&unsupported != 0 || a.level() > 0
	if needsLook && !isWaiting && !l.hasForgotten {
		return fmt.Errorf("has no support, and is no suspect, among %d references", a.refs)
	}
	return nil
}
