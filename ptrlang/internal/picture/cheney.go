package picture

import (
	"slices"

	"github.com/ptrlang/ptrgc/gc"
)

// What the player shows of one collection.
const (
	maxVisits       = 80
	maxOtherObjects = 40 // of each fate, beside those that the visits touch
	maxLeadingCells = 16 // of an object, beside those that the visits touch
)

// A Cause is the statement that led to a collection. The zero Cause is a call of Collect.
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

// A Cheney is a gc.Recording, cut down for the player.
type Cheney struct {
	Kind   string `json:"kind"` // "cheney"
	Seq    int64  `json:"seq"`
	Full   bool   `json:"full"`
	Before int    `json:"before"`
	After  int    `json:"after"`
	Copied int    `json:"copied"`
	Cause  Cause  `json:"cause"`

	Roots      []root   `json:"roots"`
	Objects    []object `json:"objects"`
	Visits     []visit  `json:"visits"`
	VisitCount int      `json:"visitCount"` // before cutting
}

type root struct {
	Cell
	Role Role `json:"role"`
}

type object struct {
	ID    int          `json:"id"`
	Pos   int          `json:"pos"`
	Len   int          `json:"len"`
	Stays bool         `json:"stays"` // it is old, and the collection minor
	To    int          `json:"to"`    // where it was copied, or -1
	Cells map[int]Cell `json:"cells"` // by offset
}

type visit struct {
	Source string `json:"source"` // "root", "remembered" or "scan"
	Index  int    `json:"index"`  // into Roots, or a position
	Value  Cell   `json:"value"`
	First  bool   `json:"first"`
	Scan   int    `json:"scan"` // the pointers after the visit
	Free   int    `json:"free"`
}

var sourceNames = [...]string{gc.FromRoot: "root", gc.FromRemembered: "remembered", gc.FromScan: "scan"}

// A cutter holds what NewCheney needs to know of a recording.
type cutter struct {
	*gc.Recording
	objects map[int]gc.Object // by id
	copied  map[int]int       // the new position of each id that was reached
	shown   map[int][]int     // by id: the cells to show, beside the leading ones
}

// NewCheney cuts down a collection that has a recording.
func NewCheney(collection gc.Collection, cause Cause, nameRoot func(index int) (string, Role)) *Cheney {
	c := &cutter{collection.Recording, map[int]gc.Object{}, map[int]int{}, map[int][]int{}}
	for _, o := range c.Objects {
		c.objects[o.Addr.ID()] = o
	}
	// Big numbers are not in the semispaces, so there is nothing to see of them.
	visits := slices.DeleteFunc(c.Visits, func(v gc.Visit) bool { return v.Handle.IsHost() })
	for _, v := range visits {
		if v.First {
			c.copied[v.Handle.ID()] = v.Pos
		}
	}
	p := &Cheney{
		Kind: "cheney", Seq: collection.Seq, Full: collection.Full, Before: collection.Before, After: collection.After,
		Copied: collection.Copied, Cause: cause, VisitCount: len(visits),
	}
	p.Roots, p.Visits = c.cutVisits(visits[:min(len(visits), maxVisits)], nameRoot)
	p.Objects = c.cutObjects(p.Full)
	return p
}

func (c *cutter) cutVisits(recorded []gc.Visit, nameRoot func(int) (string, Role)) ([]root, []visit) {
	roots, visits, scan, free := []root{}, []visit{}, 0, 0
	for _, v := range recorded {
		index := v.Index
		c.show(v.Handle.ID(), 0)
		switch v.Source {
		case gc.FromRoot:
			name, role := nameRoot(index)
			if index, roots = len(roots), append(roots, root{NewCell(name, v.Handle), role}); role == Replaced {
				scan = free
			}
		case gc.FromRemembered:
			scan = free
			for _, o := range c.Objects {
				c.showCell(o, o.Pos, index)
			}
		case gc.FromScan:
			scan = index
			for id := range c.shown { // an earlier visit has copied the one that is being scanned
				if start, ok := c.copied[id]; ok {
					c.showCell(c.objects[id], start, index)
				}
			}
		}
		if v.First {
			free += c.objects[v.Handle.ID()].Len
		}
		visits = append(visits, visit{sourceNames[v.Source], index, NewCell("", v.Handle), v.First, scan, free})
	}
	return roots, visits
}

func (c *cutter) show(id, offset int) { c.shown[id] = append(c.shown[id], offset) }

// showCell shows the cell at pos, if that lies in o, which is at start.
func (c *cutter) showCell(o gc.Object, start, pos int) {
	if start <= pos && pos < start+o.Len {
		c.show(o.Addr.ID(), pos-start)
	}
}

func (c *cutter) cutObjects(full bool) []object {
	objects, others := []object{}, make(map[bool]int) // by whether they survive
	for _, o := range c.Objects {
		id := o.Addr.ID()
		offsets, touched := c.shown[id]
		to, reached := c.copied[id]
		stays := o.Old && !full
		if !touched {
			if others[reached || stays]++; others[reached || stays] > maxOtherObjects {
				continue
			}
		}
		if !reached {
			to = -1
		}
		cells := make(map[int]Cell)
		for offset := range maxLeadingCells {
			offsets = append(offsets, offset)
		}
		for _, offset := range offsets {
			if offset < o.Len {
				cells[offset] = NewCell("", c.From[o.Pos+offset])
			}
		}
		objects = append(objects, object{id, o.Pos, o.Len, stays, to, cells})
	}
	return objects
}
