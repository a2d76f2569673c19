package heapview

// An Event is one move of a mark-sweep collection. Blocks are known by the index of
// their first field.
type Event struct {
	Kind  EventKind `json:"kind"`
	Block int       `json:"block"`
	Other int       `json:"other"`
}

// An EventKind says what happened to Block.
type EventKind string

// The kinds of Event.
const (
	Begin   EventKind = "begin"   // nothing yet
	Shade   EventKind = "shade"   // grey, from a field of Other, or from a root if that is 0
	Blacken EventKind = "blacken" // it has left the grey stack, and been scanned
	Whiten  EventKind = "whiten"  // the sweep has kept it
	Free    EventKind = "free"    // the sweep has made it part of the free block Other
)
