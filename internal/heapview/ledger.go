// Package heapview defines the events that the heaps report to the code that draws them: those of
// a mark-sweep collection, and those of a settling.
//
// The ledger is package gc's deferred reference counting, and a settling is one round of it, which
// brings the counts up to date and frees the dead objects. A search is a trial deletion, which
// looks for dead cycles in a region of the heap. See docs/collector.md.
package heapview

// A LedgerEvent is one action of a settling. It is reported after it has changed the reference
// counts. The heap's objects do not change until the WrittenOff event.
type LedgerEvent struct {
	Kind LedgerEventKind
	ID   int // an object's id, for the kinds that mention ID
	N    int
}

// A LedgerEventKind says what has happened.
type LedgerEventKind string

// The kinds of LedgerEvent, in the order in which they can first come.
const (
	Settling      LedgerEventKind = "settling"      // a settling begins
	CountedWrite  LedgerEventKind = "countedWrite"  // a store in the old object ID has been counted
	CountedRoot   LedgerEventKind = "countedRoot"   // a root that held object ID holds N; 0 is none
	Admitted      LedgerEventKind = "admitted"      // the young object ID's references now count
	DiedYoung     LedgerEventKind = "diedYoung"     // nothing counted refers to the young object ID
	Unreferenced  LedgerEventKind = "unreferenced"  // ID is dead, and its references no longer count
	Suspected     LedgerEventKind = "suspected"     // ID may be in a dead cycle: see Account.Suspect
	SearchBegun   LedgerEventKind = "searchBegun"   // a search of at most N cells starts from ID
	Subtracted    LedgerEventKind = "subtracted"    // the search has subtracted ID's references
	SearchCut     LedgerEventKind = "searchCut"     // the search from ID grew too large, and is undone
	Survived      LedgerEventKind = "survived"      // ID has a new rank, and its references count again
	DeadInCycle   LedgerEventKind = "deadInCycle"   // the search has found ID dead
	WrittenOff    LedgerEventKind = "writtenOff"    // the dead objects, N cells in all, are freed
	Absorbed      LedgerEventKind = "absorbed"      // success: the young survivors have been promoted
	SettlingFails LedgerEventKind = "settlingFails" // failure: a full collection follows
)

// An Account is what the ledger knows of an object. Refs counts the references to it, and Support
// those that come from a root or from an object of lower Rank. Suspect means that the object has
// no support, and awaits a search for a dead cycle.
type Account struct {
	Refs    int  `json:"refs"`
	Support int  `json:"support"`
	Rank    int  `json:"rank"`
	Suspect bool `json:"suspect"`
}
