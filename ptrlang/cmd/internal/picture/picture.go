// Package picture has what the report and the playground both show: a [Heap] at one
// moment, and a [Replay] of the collector at work. Each is cut down to a bounded size
// here, and drawn by the scripts in [Web]. The types are declared for those in
// web/types.d.ts.
package picture

import (
	"embed"
	"fmt"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/text"
)

// Web holds the scripts and the style sheet, in the directory "web".
//
//go:embed web/*.js web/*.css
var Web embed.FS

// A Notation is the way that a machine speaks of its memory.
type Notation struct {
	Unit  string `json:"unit"`  // "cell" or "word"
	Sigil string `json:"sigil"` // comes before an id
}

// A Cell is a value, with its name if it is a root.
type Cell struct {
	Name   string `json:"name,omitempty"`
	Text   string `json:"text"`
	Target int    `json:"target,omitempty"` // an id, if it is an address
}

// Cell returns a cell whose text is short: "&7" stands for "&7+0".
func (n Notation) Cell(name string, v gc.Value) Cell {
	c := Cell{Name: text.Shorten(name)}
	switch {
	case v.IsHost():
		c.Text = "big"
	case v.IsAddress():
		c.Target = v.ID()
		c.Text = fmt.Sprint(n.Sigil, v.ID())
		if v.Offset() != 0 {
			c.Text += fmt.Sprintf("%+d", v.Offset())
		}
	default:
		c.Text = v.String()
	}
	return c
}

// A Replay is one piece of a collector's work, to be stepped through.
type Replay interface {
	// IsCollection is false for a settling of the ledger.
	IsCollection() bool
}

// maxMoves is how many of the collector's moves a replay shows.
const maxMoves = 80

// A Cause is the statement that led to a replay. The zero Cause is a call of Collect.
type Cause struct {
	Line      int    `json:"line"`
	Statement string `json:"statement"`
	Target    string `json:"target"` // the variable that it assigns, if any
	Fill      string `json:"fill"`   // the variable that will fill the new object, if any
	NeedsRoom bool   `json:"needsRoom"`
}

// A Role is why a value is a root.
type Role string

// The roles.
const (
	Variable Role = "variable"
	Argument Role = "argument" // of the allocation
	Replaced Role = "replaced" // it is the target's old value, and the allocation has failed
)

// A Scene is what a replay needs to know of the machine whose heap it shows.
type Scene struct {
	Notation
	Limit int
	Cause Cause

	// NameRoot describes one of the roots, which are numbered as the heap gathers them.
	NameRoot func(index int) (string, Role)
}
