// Package heapview has what the heaps tell those who draw them: each move of a mark-sweep
// collection, and of a settling.
package heapview

// A LedgerEvent is one move of a settling. It is told after its effect on the counts.
// The heap's objects stay as they were until WrittenOff.
type LedgerEvent struct {
	Kind LedgerEventKind
	ID   int // of an object, where the kind speaks of one
	N    int
}

// A LedgerEventKind says what has happened.
type LedgerEventKind string

// The kinds of LedgerEvent, in the order in which they can first come.
const (
	Settling      LedgerEventKind = "settling"      // nothing yet
	CountedWrite  LedgerEventKind = "countedWrite"  // a store in the old object ID
	CountedRoot   LedgerEventKind = "countedRoot"   // a root that held ID holds N; 0 is no object
	Admitted      LedgerEventKind = "admitted"      // the references in the young object ID count
	DiedYoung     LedgerEventKind = "diedYoung"     // nothing counted refers to the young object ID
	Unreferenced  LedgerEventKind = "unreferenced"  // ID is dead, and its references no longer count
	Suspected     LedgerEventKind = "suspected"     // ID has references, but no support
	SearchBegun   LedgerEventKind = "searchBegun"   // from ID, with a reach of N cells
	Subtracted    LedgerEventKind = "subtracted"    // ID is in the region, and its references are off
	SearchCut     LedgerEventKind = "searchCut"     // the region of ID was too large; all is put back
	Survived      LedgerEventKind = "survived"      // ID has a new rank, and its references count again
	DeadInCycle   LedgerEventKind = "deadInCycle"   // only the dead part of the region refers to ID
	WrittenOff    LedgerEventKind = "writtenOff"    // the dead, of N cells, are gone
	Absorbed      LedgerEventKind = "absorbed"      // the end: the young survivors have moved
	SettlingFails LedgerEventKind = "settlingFails" // the other end: a full collection follows
)

// An Account is what the ledger knows of an object.
type Account struct {
	Refs    int  `json:"refs"`
	Support int  `json:"support"`
	Rank    int  `json:"rank"`
	Suspect bool `json:"suspect"`
}
