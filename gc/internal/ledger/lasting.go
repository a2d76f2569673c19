package ledger

import "github.com/ptrlang/ptrgc/internal/layout"

// admitLasting admits the young objects that the journal leaves in old cells, with all that they
// lead to. It takes the other young objects out of the journal.
//
// Say each new node of a queue is stored in the queue's cell for its tail. Counting those writes
// one by one would give every node the same rank, so none would support the next, and all would
// become suspects. Admitting each lasting object with all that it leads to makes the ranks rise
// along the queue.
func (l *Ledger[V]) admitLasting() {
	// An account that is not counted has no rank, so that field can hold its net references.
	l.withYoung = l.withYoung[:0]
	for i, w := range l.journal {
		after, before := l.uncounted(w.After), l.uncounted(w.Before)
		if after != nil {
			after.rank++
		}
		if before != nil {
			before.rank--
		}
		if after != nil || before != nil {
			l.withYoung = append(l.withYoung, uint32(i))
		}
	}

	for _, i := range l.withYoung {
		w := &l.journal[i]
		for _, v := range []*V{&w.After, &w.Before} {
			if a := l.uncounted(*v); a != nil && a.rank == 0 {
				*v = layout.Of(0)
			}
		}
	}

	for _, i := range l.withYoung {
		w := &l.journal[i]
		// A net count below 0 means that the overwritten handle was written through a view.
		if a := l.uncounted(w.Before); a != nil && a.rank < 0 {
			a.rank = 0
		}
		if a := l.uncounted(w.After); a != nil {
			a.rank = 0
			l.admit(a, layout.ID(w.After), l.accounts[layout.ID(w.Holder)].rank)
			l.scanAdmitted()
		}
	}
}

// uncounted returns the account of v's id, unless that is counted or there is none.
func (l *Ledger[V]) uncounted(v V) *account {
	if a := l.accounts.of(v); a != nil && a.flags&counted == 0 {
		return a
	}
	return nil
}
