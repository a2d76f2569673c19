package picture

import (
	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/gc/marksweep"
	"github.com/ptrlang/ptrgc/internal/heapview"
)

// A MarkSweep is all that a mark-sweep collection did. Its size is in proportion to
// the heap's.
type MarkSweep struct {
	Kind   string           `json:"kind"` // "marksweep"
	Cause  Cause            `json:"cause"`
	Roots  []Cell           `json:"roots"`
	Blocks []block          `json:"blocks"` // as the collection found them
	Events []heapview.Event `json:"events"`
}

type block struct {
	ID     int    `json:"id"`
	Length int    `json:"length"`
	Color  string `json:"color"`
	Fields []Cell `json:"fields"` // none for a free block
}

// NewMarkSweep starts the replay of a collection that is beginning. The caller adds
// the events.
func NewMarkSweep(h *marksweep.Heap, cause Cause, roots []Cell) *MarkSweep {
	p := &MarkSweep{Kind: "marksweep", Cause: cause, Roots: roots, Events: []heapview.Event{}}
	for pos, header := range h.Blocks() {
		b := block{pos + 1, int(header.Length()), header.Color().String(), []Cell{}}
		for k := 0; header.Color() != marksweep.Blue && k < b.Length; k++ {
			v, _ := h.TryLoad(gc.Address(b.ID, 0), k)
			b.Fields = append(b.Fields, NewCell("", v))
		}
		p.Blocks = append(p.Blocks, b)
	}
	return p
}
