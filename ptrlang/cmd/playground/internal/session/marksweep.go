package session

import (
	"github.com/ptrlang/ptrgc/internal/heapview"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/picture"
)

// A markSweep is all that a mark-sweep collection did. Its size is in proportion to
// the heap's.
type markSweep struct {
	Kind   string           `json:"kind"` // "marksweep"
	Cause  picture.Cause    `json:"cause"`
	Heap   *picture.Heap    `json:"heap"` // as the collection found it; each gap is a free block
	Events []heapview.Event `json:"events"`
}

func (*markSweep) IsCollection() bool { return true }
