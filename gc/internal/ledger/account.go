package ledger

import (
	"math"

	"github.com/ptrlang/ptrgc/internal/layout"
)

// An account is all that the ledger knows of one id. It takes 8 bytes, which the heap's
// bound on memory relies on.
type account struct {
	rank int32

	// refs is never below the number of references from roots and old objects. Once it
	// gets to stuck it stays there, and the object is never proved dead.
	refs uint16

	// support is never above the number of those references that support the object. One
	// that is too low costs a search, which then corrects it.
	support uint8

	flags flags
}

// accounts has one for each id.
type accounts []account

// of returns nil unless c has an id in the table.
func (all accounts) of(c layout.Cell) *account {
	id := layout.ID(c)
	if layout.IsInt(c) || uint(id) >= uint(len(all)) {
		return nil
	}
	return &all[id]
}

type flags uint8

const (
	counted     flags = 1 << iota // it has been admitted, and has not been proved dead
	unsupported                   // it is in Ledger.fallen
	inRegion                      // the search under way has taken it in
	inexact                       // its support may be too low

	// The bits above those hold the level of the queue of suspects that it waits in, or 0.
	levelShift = iota
)

const (
	stuck      = math.MaxUint16
	maxSupport = math.MaxUint8

	rootRank = math.MinInt32
	leafRank = math.MaxInt32 // of an object with no cells, which can be in no cycle

	// maxRank bounds all other ranks, in both directions. It leaves so much to spare that
	// no one settling can make a rank wrap.
	maxRank = 1 << 29
)

func (a *account) level() int { return int(a.flags >> levelShift) }

func (a *account) setLevel(level int) {
	a.flags = a.flags&(1<<levelShift-1) | flags(level<<levelShift)
}

// add counts a reference from something of the given rank.
func (a *account) add(holder int32) {
	if a.refs == stuck {
		return
	}
	a.refs++
	switch {
	case holder >= a.rank:
	case a.support < maxSupport:
		a.support++
	default:
		a.flags |= inexact
	}
}

// remove takes back what add counted. It reports whether that leaves no support.
func (a *account) remove(holder int32) (isUnsupported bool) {
	if a.refs == stuck || a.refs == 0 { // 0 takes a handle that was written through a view
		return false
	}
	a.refs--
	if holder < a.rank && a.support > 0 {
		a.support--
	}
	return a.support == 0 || a.refs == 0
}
