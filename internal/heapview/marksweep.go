package heapview

// An Event is one action of a mark-sweep collection. A block is identified by the index of its
// first field.
type Event struct {
	Kind  EventKind `json:"kind"`
	Block int       `json:"block"`
	Other int       `json:"other"`
}

// An EventKind says what happened to Block.
type EventKind string

// The kinds of Event.
const (
	Begin   EventKind = "begin"   // a collection begins
	Shade   EventKind = "shade"   // Block turns grey, reached from Other, or a root if Other is 0
	Blacken EventKind = "blacken" // Block has left the grey stack, and been scanned
	Whiten  EventKind = "whiten"  // the sweep has kept Block
	Free    EventKind = "free"    // the sweep has made Block part of the free block Other
)
