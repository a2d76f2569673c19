package ledger

import (
	"math"

	"github.com/ptrlang/ptrgc/internal/layout"
)

// An account is all that the ledger knows of one id. It takes 8 bytes, which the heap's
// bound on memory relies on.
type account struct {
	rank int32

	// refs is never below the number of references from roots and old objects. Once it reaches the
	// constant stuck it stays there, and the object is never proved dead.
	refs uint16

	// support is never above the number of references that come from a root or from an object of
	// lower rank. A count that is too low costs a search, which then corrects it.
	support uint8

	flags flags
}

// accounts has an account for each id.
type accounts []account

// of returns the account of the id in c, or nil if c has no id in the table.
func (all accounts) of(c layout.Cell) *account {
	id := layout.ID(c)
	if layout.IsInt(c) || uint(id) >= uint(len(all)) {
		return nil
	}
	return &all[id]
}

type flags uint8

const (
	counted     flags = 1 << iota // the object has been admitted, and has not been proved dead
	unsupported                   // the object is listed in Ledger.unsupported
	inRegion                      // the object is in the region of the search under way
	inexact                       // the object's count of support may be too low

	// The bits from levelShift up hold the level of the queue of suspects that the object waits in,
	// or 0.
	levelShift = iota
)

const (
	stuck      = math.MaxUint16
	maxSupport = math.MaxUint8

	rootRank = math.MinInt32
	leafRank = math.MaxInt32 // the rank of an object with no cells, which can be in no cycle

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

// remove uncounts a reference from something of the given rank. It reports whether the object is
// left with no support.
func (a *account) remove(holder int32) (isUnsupported bool) {
	// The count can be 0 because a handle that was written through a view was never counted.
	if a.refs == stuck || a.refs == 0 {
		return false
	}
	a.refs--
	if holder < a.rank && a.support > 0 {
		a.support--
	}
	return a.support == 0 || a.refs == 0
}
