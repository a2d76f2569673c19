package picture

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/walk"
)

// What a picture of a heap shows.
const (
	maxRoots        = 64
	maxGraphObjects = 64 // the live ones come first
	leastGarbage    = 16 // objects in the graph, however many are live
	maxCells        = 64 // of one object
	maxReplayCells  = 16 // of one object in a replay, beside those that it touches
	topCells        = 160
	maxColumns      = 240
)

// A Source is a heap to take a picture of.
type Source struct {
	Notation
	Limit  int // what the program may use
	Top    int // the end of the last object or gap
	Header int // what an object takes up before its first cell

	Roots   iter.Seq2[string, gc.Value]
	Objects iter.Seq[gc.Object]
	View    func(addr gc.Value) []gc.Value

	// Account is set while the ledger is open. It returns nil for a young object.
	Account func(id int) *Account

	// Whole puts every object in the picture. It is for a heap that is known to be small.
	Whole bool
}

// A Heap is a space, with what is live in it and what is garbage. The totals cover all
// of it. The objects are those nearest the roots, the latest garbage, and the top of
// the space.
type Heap struct {
	Notation
	Limit  int `json:"limit"`
	Top    int `json:"top"`
	Header int `json:"header"`

	Ledger bool `json:"ledger"` // it is open

	Live    Amount   `json:"live"`
	Garbage Amount   `json:"garbage"`
	Map     overview `json:"map"`

	Roots     []Cell   `json:"roots"`     // those that hold the address of one of Objects
	MoreRoots int      `json:"moreRoots"` // how many others do, that are left out
	Objects   []Object `json:"objects"`   // by position
	Gaps      []Gap    `json:"gaps"`      // by position
}

// An Amount is some objects, and what they take up with their headers.
type Amount struct {
	Objects int `json:"objects"`
	Size    int `json:"size"`
}

// An Object is one that the heap has not yet found unreachable.
type Object struct {
	ID      int          `json:"id"`
	Pos     int          `json:"pos"` // of its header, if it has one
	Len     int          `json:"len"`
	Tag     uint8        `json:"tag"`
	Live    bool         `json:"live"`
	Old     bool         `json:"old"`
	InGraph bool         `json:"inGraph"`
	Cells   map[int]Cell `json:"cells"` // by offset
	Account *Account     `json:"account,omitempty"`
}

// A Gap is room below the top that no object has: the ledger's holes, or a free block.
type Gap struct {
	Pos int `json:"pos"`
	Len int `json:"len"`
}

// An overview divides the space into equal columns, and says how each is filled.
type overview struct {
	Width   int   `json:"width"`
	Live    []int `json:"live"`
	Garbage []int `json:"garbage"`
}

func newOverview(size int) overview {
	width := size/maxColumns + 1
	columns := size/width + min(size%width, 1)
	return overview{width, make([]int, columns), make([]int, columns)}
}

func (o overview) add(columns []int, start, end int) {
	for start < end {
		n := min(end-start, o.Width-start%o.Width)
		columns[start/o.Width] += n
		start += n
	}
}

// touched has, for the id of each object that a replay touches, the offsets of the cells
// that it does.
type touched map[int][]int

func (t touched) add(id, offset int) { t[id] = append(t[id], offset) }

// NewHeap returns a picture of s. It takes time in proportion to the heap.
func NewHeap(s Source) *Heap { return s.picture(maxCells, nil) }

// picture shows the leading cells of each object that it picks, and all that is touched.
func (s Source) picture(leading int, also touched) *Heap {
	h := &Heap{
		Notation: s.Notation, Limit: s.Limit, Top: s.Top, Header: s.Header,
		Ledger: s.Account != nil,
		Map:    newOverview(max(s.Limit, s.Top)),
		Roots:  []Cell{}, Objects: []Object{},
	}
	order := s.trace()
	taken := make([]bool, s.Top)
	picked := make(map[int]Object)
	var garbage []gc.Object // the latest

	for o := range s.Objects {
		id := o.Addr.ID()
		start, end := o.Pos-s.Header, o.Pos+o.Len
		live := order.of(id) > 0
		h.count(start, end, live)
		for pos := start; pos < end; pos++ {
			taken[pos] = true
		}
		if !live {
			garbage = append(garbage[max(len(garbage)-maxGraphObjects, 0):], o)
		}

		_, isTouched := also[id]
		inGraph := isTouched || live && order.of(id) <= maxGraphObjects
		if inGraph || s.shows(start, end) {
			picked[id] = s.object(o, live, inGraph)
		}
	}
	room := max(maxGraphObjects-h.Live.Objects, leastGarbage)
	for _, o := range garbage[max(len(garbage)-room, 0):] {
		picked[o.Addr.ID()] = s.object(o, false, true)
	}

	for _, o := range slices.SortedFunc(maps.Values(picked), byPosition) {
		o.Cells = s.cells(o.ID, leading, also[o.ID])
		if h.Ledger {
			o.Account = s.Account(o.ID)
		}
		h.Objects = append(h.Objects, o)
	}
	for name, v := range s.Roots {
		switch {
		case !v.IsAddress() || !picked[v.ID()].InGraph:
		case len(h.Roots) < maxRoots:
			h.Roots = append(h.Roots, s.Cell(name, v))
		default:
			h.MoreRoots++
		}
	}
	h.Gaps = s.gaps(taken)
	return h
}

func byPosition(a, b Object) int {
	return cmp.Or(cmp.Compare(a.Pos, b.Pos), cmp.Compare(a.ID, b.ID))
}

// count adds an object to the totals.
func (h *Heap) count(start, end int, live bool) {
	total, columns := &h.Garbage, h.Map.Garbage
	if live {
		total, columns = &h.Live, h.Map.Live
	}
	total.Objects++
	total.Size += end - start
	h.Map.add(columns, start, end)
}

// shows reports whether a run of the space is in the part that is shown whole.
func (s Source) shows(start, end int) bool {
	return start < end && (s.Whole || end > s.Top-topCells)
}

func (s Source) object(o gc.Object, live, inGraph bool) Object {
	return Object{
		ID: o.Addr.ID(), Pos: o.Pos - s.Header, Len: o.Len, Tag: o.Tag,
		Live: live, Old: o.Old, InGraph: inGraph,
	}
}

// cells returns an object's leading cells, and those at the other offsets.
func (s Source) cells(id, leading int, others []int) map[int]Cell {
	values := s.View(gc.Address(id, 0))
	cells := make(map[int]Cell)
	for offset, v := range values[:min(len(values), leading)] {
		cells[offset] = s.Cell("", v)
	}
	for _, offset := range others {
		if offset < len(values) {
			cells[offset] = s.Cell("", values[offset])
		}
	}
	return cells
}

func (s Source) gaps(taken []bool) []Gap {
	gaps := []Gap{}
	for start := 0; start < len(taken); start++ {
		end := start
		for end < len(taken) && !taken[end] {
			end++
		}
		if s.shows(start, end) {
			gaps = append(gaps, Gap{start, end - start})
		}
		start = end
	}
	return gaps
}

// An order numbers the live objects from 1, those nearest the roots first. It is indexed by id.
type order []int32

// of returns 0 for garbage.
func (o order) of(id int) int32 {
	if id >= len(o) {
		return 0
	}
	return o[id]
}

func (s Source) trace() order {
	var roots []gc.Value
	for _, v := range s.Roots {
		roots = append(roots, v)
	}
	var o order
	var n int32
	for found := range walk.New(s.View).From(roots...) {
		o = append(o, make(order, max(found.ID+1-len(o), 0))...)
		n++
		o[found.ID] = n
	}
	return o
}

// frozen returns a source for a copy of a gc.Heap's space, table and roots.
func (s Scene) frozen(space []gc.Value, objects []gc.Object, roots []gc.Value) (Source, table) {
	t := make(table, len(objects))
	for _, o := range objects {
		t[o.Addr.ID()] = o
	}
	return Source{
		Notation: s.Notation,
		Limit:    s.Limit,
		Top:      len(space),
		Objects:  slices.Values(objects),
		Roots: func(yield func(string, gc.Value) bool) {
			for i, v := range roots {
				name, role := s.NameRoot(i)
				if role == Argument && s.Cause.Fill != "" {
					name = "(fill)" // a root of its own, beside the variable that it came from
				}
				if !yield(name, v) {
					return
				}
			}
		},
		View: func(addr gc.Value) []gc.Value {
			o := t[addr.ID()]
			return space[o.Pos : o.Pos+o.Len]
		},
	}, t
}

// A table has the objects by id.
type table map[int]gc.Object
