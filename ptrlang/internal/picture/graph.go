// Package picture has what the report and the playground both show: a graph of objects,
// and replays of collections. Each is cut down to a bounded size here, and drawn by the
// scripts in Web. The types are declared for those in web/types.d.ts.
package picture

import (
	"embed"
	"iter"
	"strings"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/internal/walk"
)

// Web holds the scripts and the style sheet, in the directory "web".
//
//go:embed web/*.js web/*.css
var Web embed.FS

// What a graph shows.
const maxGraphRoots, maxGraphObjects, maxGraphCells = 24, 64, 64

// A Cell is a value, with its name if it is a root.
type Cell struct {
	Name   string `json:"name,omitempty"`
	Text   string `json:"text"`
	Target int    `json:"target"` // an id, or 0 if it is no address
	Offset int    `json:"offset"`
}

// NewCell returns a cell whose text is short: "&7" stands for "&7+0".
func NewCell(name string, v gc.Value) Cell {
	switch name = text.Shorten(name); {
	case v.IsHost():
		return Cell{Name: name, Text: "big"}
	case v.IsAddress():
		return Cell{name, strings.TrimSuffix(v.String(), "+0"), v.ID(), v.Offset()}
	}
	return Cell{Name: name, Text: v.String()}
}

// A Graph is the objects nearest the roots.
type Graph struct {
	Roots   []Cell        `json:"roots"`
	Objects []graphObject `json:"objects"`
	Cut     bool          `json:"cut"` // whether any root, object or cell is left out
}

type graphObject struct {
	ID    int    `json:"id"`
	Len   int    `json:"len"`
	Cells []Cell `json:"cells"`
}

// NewGraph returns the graph of a heap. The function view gives an object's cells.
func NewGraph(roots iter.Seq2[string, gc.Value], view func(gc.Value) []gc.Value) *Graph {
	g := &Graph{Roots: []Cell{}, Objects: []graphObject{}}
	var addresses []gc.Value
	for name, v := range roots {
		if v.IsAddress() {
			if g.Cut = len(addresses) == maxGraphRoots; g.Cut {
				break
			}
			addresses, g.Roots = append(addresses, v), append(g.Roots, NewCell(name, v))
		}
	}
	leading := func(addr gc.Value) []gc.Value { return view(addr)[:min(len(view(addr)), maxGraphCells)] }
	for o := range walk.New(leading).From(addresses...) {
		if len(g.Objects) == maxGraphObjects {
			g.Cut = true
			break
		}
		shown := graphObject{o.ID, len(view(gc.Address(o.ID, 0))), []Cell{}}
		for _, v := range o.Cells {
			shown.Cells = append(shown.Cells, NewCell("", v))
		}
		g.Objects, g.Cut = append(g.Objects, shown), g.Cut || shown.Len > len(shown.Cells)
	}
	return g
}
