package report

import (
	"github.com/ptrlang/ptrgc/ptrlang"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// What the object graph shows.
const maxGraphRoots = 16

var graphReach = reach{objects: 48, depth: 16, cellsEach: 8}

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

func newGraphCell(text string, v ptrlang.Value) graphCell {
	id, offset, _ := v.Address()
	return graphCell{text, id, offset}
}

func (r *Recorder) graph(vars ptrlang.Vars, liveCells int) *graph {
	g := &graph{Live: liveCells}
	var roots []string
	for _, name := range r.names {
		if c := newGraphCell(syntax.Shorten(name), vars[name]); c.Target != 0 {
			if g.Cut = len(roots) == maxGraphRoots; g.Cut {
				break
			}
			roots, g.Roots = append(roots, name), append(g.Roots, c)
		}
	}
	for _, o := range walk(r.machine, roots, graphReach) {
		shown := graphObject{ID: o.id, Len: o.len, Depth: o.depth}
		for _, v := range o.cells(r.machine, graphReach.cellsEach) {
			shown.Cells = append(shown.Cells, newGraphCell(valueText(v, 64), v))
		}
		g.Objects = append(g.Objects, shown)
		g.Cells += len(shown.Cells)
	}
	g.Cut = g.Cut || g.Cells < g.Live || len(g.Objects) == graphReach.objects
	return g
}
