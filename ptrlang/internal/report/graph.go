package report

import (
	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/text"
)

// What the object graph shows.
const maxGraphRoots, maxGraphObjects, maxGraphDepth, maxGraphCells = 16, 48, 16, 8

// A graph is the objects nearest the variables.
type graph struct {
	Roots   []graphCell   `json:"roots"`
	Objects []graphObject `json:"objects"`
	Cells   int           `json:"cells"` // shown, of LiveCells
	Live    int           `json:"live"`
	Cut     bool          `json:"cut"` // whether any variable, object or cell is left out
}

type graphObject struct {
	ID    int         `json:"id"`
	Len   int         `json:"len"`
	Depth int         `json:"depth"`
	Cells []graphCell `json:"cells"`
}

type graphCell struct {
	Text   string `json:"text"`
	Target int    `json:"target"` // an id, or 0 for a number
	Offset int    `json:"offset"`
}

func newGraphCell(label string, v gc.Value) graphCell {
	if !v.IsAddress() {
		return graphCell{Text: label}
	}
	return graphCell{label, v.ID(), v.Offset()}
}

func (r *Recorder) graph(liveCells int) *graph {
	g := &graph{Live: liveCells}
	var roots []string
	for name, v := range r.vm.Variables() {
		if v.IsAddress() {
			if g.Cut = len(roots) == maxGraphRoots; g.Cut {
				break
			}
			roots, g.Roots = append(roots, name), append(g.Roots, newGraphCell(text.Shorten(name), v))
		}
	}
	for _, o := range r.walk(roots, maxGraphObjects) {
		if o.Depth == maxGraphDepth {
			break
		}
		shown := graphObject{ID: o.ID, Len: len(o.Cells), Depth: o.Depth}
		for _, v := range o.Cells[:min(len(o.Cells), maxGraphCells)] {
			shown.Cells = append(shown.Cells, newGraphCell(r.valueText(v, 64), v))
		}
		g.Objects = append(g.Objects, shown)
		g.Cells += len(shown.Cells)
	}
	g.Cut = g.Cut || g.Cells < g.Live || len(g.Objects) == maxGraphObjects
	return g
}
