package gc

import "slices"

// A ledger counts the references to each id, so that a tight heap can prove
// objects dead without tracing. A count that is too high costs only time, since
// it takes a full collection to refuse a request. None may be too low.
//
// Counts belong to ids, not to objects, and so cover stale handles too.
type ledger struct {
	// The heap's arrays, which neither move nor grow while the ledger is open.
	entries []entry
	cells   []Value

	accounts []account // by id; empty while the ledger is closed
	roots    []Value   // as they were when last counted
	fallen   []uint32  // the ids that are new, or whose count has fallen, since then
	dead     []uint32  // those that the latest settling proved dead

	cycles cycleFinder
}

// An account is a count of references, above some flags.
type account uint32

const (
	fallenFlag  account = 1 << iota // it is in ledger.fallen
	deadFlag                        // it has been proved dead
	suspectFlag                     // a search of it is owed
	rootedFlag                      // a root holds it; some that are held lack the flag
	regionFlag                      // the search under way has met it
	scannedFlag                     // and has looked into it
	oneRef

	// A count that gets this high stays there, instead of wrapping.
	stuck account = 1 << 31
)

func (l *ledger) isOpen() bool { return len(l.accounts) > 0 }

// open counts the references in a heap that holds only reachable objects.
func (l *ledger) open(entries []entry, s *spaces, roots []Value) {
	if cap(l.accounts) < len(entries) {
		l.accounts = make([]account, cap(entries))
	}
	l.entries, l.cells, l.accounts = entries, s.active, l.accounts[:len(entries)]
	clear(l.accounts)
	l.exempt(0) // Nil's
	l.roots, l.fallen = trimmed(l.roots)[:0], l.fallen[:0]
	l.roots = append(l.roots, roots...)
	l.retainAll(roots)
	l.retainAll(s.active[:s.top])
	l.cycles.reset(s.top)
}

func (l *ledger) close() { l.entries, l.cells, l.accounts = nil, nil, l.accounts[:0] }

// accountOf returns nil unless v has an id in the table.
func (l *ledger) accountOf(v Value) *account {
	if id := v.index(); !v.IsInt() && id < uint(len(l.accounts)) {
		return &l.accounts[id]
	}
	return nil
}

func (l *ledger) retain(v Value) {
	if a := l.accountOf(v); a != nil && *a < stuck {
		*a += oneRef
	}
}

func (l *ledger) retainAll(cells []Value) {
	for _, v := range cells {
		l.retain(v)
	}
}

// release takes back a reference to id, which has the account a.
func (l *ledger) release(a *account, id uint) {
	if *a-oneRef < stuck-oneRef {
		*a = (*a - oneRef) | suspectFlag
		l.list(a, id)
	}
}

func (l *ledger) list(a *account, id uint) {
	if *a&fallenFlag == 0 {
		*a |= fallenFlag
		l.fallen = append(l.fallen, uint32(id))
	}
}

// exempt keeps objects from ever being proved dead.
func (l *ledger) exempt(ids ...uint32) {
	for _, id := range ids {
		l.accounts[id] |= stuck
	}
}

// replace accounts for a store. New objects can form a dead cycle without any count
// having fallen, but only by way of a store, so its value is suspected if it is new.
func (l *ledger) replace(before, after Value) {
	if a := l.accountOf(after); a != nil && *a&fallenFlag != 0 {
		*a |= suspectFlag
	}
	l.retain(after)
	if a := l.accountOf(before); a != nil {
		l.release(a, before.index())
		l.cycles.earned++
	}
}

// admit accounts for a new object, which may never be referred to at all.
func (l *ledger) admit(id uint, cells []Value) {
	a := &l.accounts[id]
	*a &^= deadFlag | suspectFlag | rootedFlag
	l.list(a, id)
	l.retainAll(cells)
	l.cycles.earned += int64(len(cells) + 1)
}

// settle proves objects dead, given the roots, until there are enough. It tells
// enough of each just once, and reports whether that was satisfied.
//
// The caller must then either write off all of l.dead, or close the ledger.
func (l *ledger) settle(roots []Value, enough func(dead []uint32) bool) bool {
	l.recountRoots(roots)
	l.dead = l.dead[:0]
	slices.Reverse(l.fallen) // so that the newest to fall is the last to be suspected
	l.cascade()
	if enough(l.dead) {
		return true
	}
	for _, v := range roots {
		if a := l.accountOf(v); a != nil {
			*a |= rootedFlag
		}
	}
	l.cycles.topUp()
	for told := len(l.dead); l.searchNext(); told = len(l.dead) {
		if l.cascade(); len(l.dead) > told && enough(l.dead[told:]) {
			return true
		}
	}
	return false
}

// recountRoots adjusts the counts for the roots that have changed.
func (l *ledger) recountRoots(roots []Value) {
	for len(l.roots) < len(roots) {
		l.roots = append(l.roots, Value{})
	}
	counted := l.roots[:len(roots)]
	for i, now := range roots {
		if before := counted[i]; now != before && (now.bits|before.bits)&handleBit != 0 {
			counted[i] = now
			l.retain(now)
			l.unroot(before)
		}
	}
	for _, gone := range l.roots[len(roots):] {
		l.unroot(gone)
	}
	l.roots = counted
}

func (l *ledger) unroot(v Value) {
	if a := l.accountOf(v); a != nil {
		*a &^= rootedFlag
		l.release(a, v.index())
	}
}

// cascade goes through the fallen ids. One that nothing refers to is dead, and
// what it refers to falls in turn. A suspect may be held only by a cycle.
func (l *ledger) cascade() {
	for len(l.fallen) > 0 {
		id := l.fallen[len(l.fallen)-1]
		l.fallen = l.fallen[:len(l.fallen)-1]
		a, e := &l.accounts[id], l.entries[id]
		switch *a &^= fallenFlag; {
		case *a&deadFlag != 0 || !e.used():
		case *a < oneRef:
			*a |= deadFlag
			l.dead = append(l.dead, id)
			for _, v := range e.cells(l.cells) {
				if a := l.accountOf(v); a != nil {
					l.release(a, v.index())
				}
			}
		case *a&suspectFlag != 0 && e.size > 0:
			l.cycles.suspect(id, 0)
		}
	}
}
