package report

import (
	"cmp"
	"slices"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/text"
)

// What the player shows of one collection.
const (
	maxVisits       = 80
	maxOtherObjects = 40 // beside those that the visits touch
	maxLeadingCells = 12 // of an object, beside those that the visits touch
)

// A replay is a gc.Recording, cut down for the player.
type replay struct {
	Seq    int64 `json:"seq"`
	Full   bool  `json:"full"`
	Before int   `json:"before"`
	After  int   `json:"after"`
	Line   int   `json:"line"` // that caused it; 0 if it was run for the report

	Statement []string `json:"statement"` // the words on that line

	Roots   []root         `json:"roots"`
	Objects []replayObject `json:"objects"` // by position
	Visits  []visit        `json:"visits"`
	Start   int            `json:"start"` // of the young queue
	End     int            `json:"end"`   // the free pointer when the scan caught up with it

	ObjectCount int `json:"objectCount"` // before cutting
	VisitCount  int `json:"visitCount"`

	recording *gc.Recording // until cut
}

type root struct {
	Name  string `json:"name"`
	Extra int    `json:"extra"` // counted from 1, for the roots after the variables
	Value string `json:"value"`
}

type replayObject struct {
	ID    int    `json:"id"`
	Pos   int    `json:"pos"`
	Len   int    `json:"len"`
	Old   bool   `json:"old"`
	Live  bool   `json:"live"`
	To    int    `json:"to"` // where it was copied, or -1
	Cells []cell `json:"cells"`
}

type cell struct {
	Offset int    `json:"offset"`
	Text   string `json:"text"`
}

type visit struct {
	Source string `json:"source"` // "root", "remembered" or "scan"
	Index  int    `json:"index"`  // into Roots, or a position
	Value  string `json:"value"`
	ID     int    `json:"id"`
	First  bool   `json:"first"`
	Scan   int    `json:"scan"` // the pointers after the visit
	Free   int    `json:"free"`
}

var sourceNames = [...]string{gc.FromRoot: "root", gc.FromRemembered: "remembered", gc.FromScan: "scan"}

// A cutter holds what cut needs to know of a recording.
type cutter struct {
	*gc.Recording
	objects map[int]gc.Object // by id
	copied  map[int]int       // the new position of each id that was reached

	youngStart int // in to-space

	// The cells to show, beside the leading ones, of each id to show.
	shown map[int][]int
}

func (p *replay) cut(names []string) {
	c := &cutter{Recording: p.recording, objects: map[int]gc.Object{}, copied: map[int]int{}, shown: map[int][]int{}}
	p.recording = nil
	for _, o := range c.Objects {
		c.objects[o.Addr.ID()] = o
		if o.Old && p.Full {
			c.youngStart += o.Len
		}
	}
	// Big numbers are not in the semispaces, so there is nothing to see of them.
	visits := slices.DeleteFunc(c.Visits, func(v gc.Visit) bool { return v.Handle.IsHost() })
	p.Start, p.End = c.youngStart, c.youngStart
	for _, v := range visits {
		if v.First {
			c.copied[v.Handle.ID()] = v.Pos
			p.End = max(p.End, v.Pos+c.objects[v.Handle.ID()].Len)
		}
	}
	p.ObjectCount, p.VisitCount = len(c.Objects), len(visits)
	p.Roots, p.Visits = c.cutVisits(visits[:min(len(visits), maxVisits)], names)
	p.Objects = c.cutObjects(p.Full)
}

func (c *cutter) cutVisits(recorded []gc.Visit, names []string) (roots []root, visits []visit) {
	// With generations, a full collection has a queue for each age.
	young, old := visit{Scan: c.youngStart, Free: c.youngStart}, visit{}
	for _, v := range recorded {
		target := c.objects[v.Handle.ID()]
		c.show(target.Addr.ID(), 0)
		q := &young
		if v.First && target.Old {
			q = &old
		}
		if v.First {
			q.Free += target.Len
		}
		index := v.Index
		switch v.Source {
		case gc.FromRoot:
			r := root{Value: v.Handle.String()}
			if r.Extra = max(index+1-len(names), 0); r.Extra == 0 {
				r.Name = text.Shorten(names[index])
			}
			index, roots = len(roots), append(roots, r)
		case gc.FromRemembered:
			c.showOldCell(index)
		case gc.FromScan:
			if q = &young; index < c.youngStart {
				q = &old
			}
			q.Scan = index
			c.showNewCell(index)
		}
		visits = append(visits, visit{sourceNames[v.Source], index, v.Handle.String(), v.Handle.ID(), v.First, q.Scan, q.Free})
	}
	return roots, visits
}

func (c *cutter) show(id, offset int) { c.shown[id] = append(c.shown[id], offset) }

// showOldCell shows the cell at a position in from-space.
func (c *cutter) showOldCell(pos int) {
	for _, o := range c.Objects {
		if o.Pos <= pos && pos < o.Pos+o.Len {
			c.show(o.Addr.ID(), pos-o.Pos)
		}
	}
}

// showNewCell shows the cell at a position in to-space. Its object is shown
// already, since an earlier visit copied it.
func (c *cutter) showNewCell(pos int) {
	for id := range c.shown {
		if start, ok := c.copied[id]; ok && start <= pos && pos < start+c.objects[id].Len {
			c.show(id, pos-start)
		}
	}
}

func (c *cutter) cutObjects(full bool) (objects []replayObject) {
	slices.SortStableFunc(c.Objects, func(a, b gc.Object) int { return cmp.Compare(a.Pos, b.Pos) })
	others := 0
	for _, o := range c.Objects {
		id := o.Addr.ID()
		offsets, touched := c.shown[id]
		if !touched {
			if others++; others > maxOtherObjects {
				continue
			}
		}
		to, reached := c.copied[id]
		if !reached {
			to = -1
		}
		shown := replayObject{ID: id, Pos: o.Pos, Len: o.Len, Old: o.Old, Live: reached || o.Old && !full, To: to}
		for offset := range maxLeadingCells {
			offsets = append(offsets, offset)
		}
		slices.Sort(offsets)
		for _, offset := range slices.Compact(offsets) {
			if offset < o.Len {
				shown.Cells = append(shown.Cells, cell{offset, cellText(c.From[o.Pos+offset])})
			}
		}
		objects = append(objects, shown)
	}
	return objects
}

func cellText(v gc.Value) string {
	if v.IsHost() {
		return "big"
	}
	return v.String()
}
