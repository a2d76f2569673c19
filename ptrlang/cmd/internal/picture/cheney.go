package picture

import "github.com/ptrlang/ptrgc/gc"

// A Cheney is a gc.Recording, cut down for the player.
type Cheney struct {
	Kind   string `json:"kind"` // "cheney"
	Seq    int64  `json:"seq"`
	Full   bool   `json:"full"`
	Before int    `json:"before"`
	After  int    `json:"after"`
	Copied int    `json:"copied"`
	Cause  Cause  `json:"cause"`

	Heap       *Heap       `json:"heap"`   // from-space
	Copies     map[int]int `json:"copies"` // by id: where in to-space each survivor in Heap went
	Roots      []root      `json:"roots"`  // those that were visited
	Visits     []visit     `json:"visits"`
	VisitCount int         `json:"visitCount"` // before cutting
}

// IsCollection returns true.
func (*Cheney) IsCollection() bool { return true }

type root struct {
	Cell
	Role Role `json:"role"`
}

type visit struct {
	Source string `json:"source"` // "root", "remembered" or "scan"
	Index  int    `json:"index"`  // into Roots, or a position
	Holder int    `json:"holder"` // the id of the object at that position
	Value  Cell   `json:"value"`
	First  bool   `json:"first"`
	Scan   int    `json:"scan"` // the pointers after the visit
	Free   int    `json:"free"`
}

var sourceNames = [...]string{
	gc.FromRoot:       "root",
	gc.FromRemembered: "remembered",
	gc.FromScan:       "scan",
}

// A cutter holds what NewCheney needs to know of a recording.
type cutter struct {
	Scene
	objects table
	copies  map[int]int // the new position of each id that was reached
	touched touched

	scan, free int // after the latest visit
}

// NewCheney cuts down a collection that has a recording.
func NewCheney(collection gc.Collection, scene Scene) *Cheney {
	recording := collection.Recording
	source, objects := scene.frozen(recording.From, recording.Objects, recording.Roots)
	c := &cutter{Scene: scene, objects: objects, copies: map[int]int{}, touched: touched{}}
	p := &Cheney{
		Kind: "cheney", Seq: collection.Seq, Full: collection.Full, Cause: scene.Cause,
		Before: collection.Before, After: collection.After, Copied: collection.Copied,
		Copies: map[int]int{}, Roots: []root{}, Visits: []visit{},
	}

	for _, v := range recording.Visits {
		if v.Handle.IsHost() { // big numbers are not in the spaces, so there is nothing to see
			continue
		}
		if v.First {
			c.copies[v.Handle.ID()] = v.Pos
		}
		p.VisitCount++
		if len(p.Visits) < maxMoves {
			c.addVisit(p, v)
		}
	}

	p.Heap = source.picture(maxReplayCells, c.touched)
	for _, o := range p.Heap.Objects {
		if to, ok := c.copies[o.ID]; ok {
			p.Copies[o.ID] = to
		}
	}
	return p
}

func (c *cutter) addVisit(p *Cheney, v gc.Visit) {
	shown := visit{
		Source: sourceNames[v.Source],
		Index:  v.Index,
		Value:  c.Cell("", v.Handle),
		First:  v.First,
	}
	switch v.Source {
	case gc.FromRoot:
		name, role := c.NameRoot(v.Index)
		shown.Index = len(p.Roots)
		p.Roots = append(p.Roots, root{c.Cell(name, v.Handle), role})
		if role == Replaced { // it is visited when the scan is over
			c.scan = c.free
		}
	case gc.FromRemembered:
		c.scan = c.free
		for id, o := range c.objects {
			if c.touch(id, v.Index-o.Pos) {
				shown.Holder = id
			}
		}
	case gc.FromScan:
		c.scan = v.Index
		for id, start := range c.copies {
			if c.touch(id, v.Index-start) {
				shown.Holder = id
			}
		}
	}

	c.touched.add(v.Handle.ID(), 0)
	if v.First {
		c.free += c.objects[v.Handle.ID()].Len
	}
	shown.Scan, shown.Free = c.scan, c.free
	p.Visits = append(p.Visits, shown)
}

// touch shows an object's cell, and reports whether the object has one at that offset.
func (c *cutter) touch(id, offset int) bool {
	if offset < 0 || offset >= c.objects[id].Len {
		return false
	}
	c.touched.add(id, offset)
	return true
}
