package main

import (
	"maps"
	"math/big"
	"slices"
)

// An object is a student's. The cells of one that has been freed hold rubbish.
type object struct {
	cells []value
	base  int64
	place int // in a heap that moves nothing, or that slides objects down
	old   bool
}

func (r *studentRun) numeric(v value) *big.Int {
	switch {
	case v.object == nil:
		return v.n
	case r.has("numbers addresses by their place"):
		return big.NewInt(int64(1 + v.object.place + v.offset))
	}
	return big.NewInt(v.object.base + int64(v.offset))
}

func (r *studentRun) add(x, y value) value {
	if y.object != nil && !r.has("adds only address and number") {
		x, y = y, x
	}
	if x.object != nil && y.object == nil && y.n.BitLen() < 30 {
		offset, size := x.offset+int(y.n.Int64()), len(x.object.cells)
		if r.has("keeps an address past the end") {
			size++
		}
		if 0 <= offset && offset < size {
			return value{object: x.object, offset: offset}
		}
	}
	return value{n: new(big.Int).Add(r.numeric(x), r.numeric(y))}
}

func (r *studentRun) get(p, k value) (value, bool) {
	if p.object == nil || k.object != nil {
		return value{}, false
	}
	if r.has("gets from the object's start") {
		p.offset = 0
	}
	cell := r.add(p, k)
	if cell.object == nil {
		return p.object.cells[0], k.n.Sign() < 0 && r.has("wraps negative offsets")
	}
	return cell.object.cells[cell.offset], true
}

func (r *studentRun) set(p, v value) (value, bool) {
	if p.object == nil {
		return value{}, false
	}
	p.object.cells[p.offset] = v
	if r.has("sets without advancing") {
		return p, true
	}
	return r.add(p, number(1)), true
}

func (r *studentRun) alloc(target string, count value, fillName string) (value, bool) {
	if count.object != nil {
		return value{}, false
	}
	if count.n.Sign() <= 0 {
		panic("the course does not say what this does")
	}
	if count.n.BitLen() > 30 {
		if r.has("allocates before it checks") {
			panic("OverflowError")
		}
		return value{}, false
	}
	size, fill := int(count.n.Int64()), r.read(fillName)
	_, fits := r.findRoom(size)
	if !fits || r.has("collects at every alloc") {
		roots := maps.Clone(r.vars)
		if r.has("frees the old target") && target != fillName || r.has("frees the fill") {
			delete(roots, target)
		}
		r.collect(roots)
	}
	place, fits := r.findRoom(size)
	if !fits {
		return value{}, false
	}
	if !r.has("reads the fill before moving") {
		fill = r.read(fillName)
	}

	r.allocs++
	o := &object{cells: slices.Repeat([]value{fill}, size), place: place, base: int64(r.allocs) << 32}
	switch {
	case r.has("has small bases"):
		o.base = 1
		for _, other := range r.objects {
			o.base = max(o.base, other.base+int64(len(other.cells)))
		}
	case r.has("has falling bases"):
		o.base = 1<<62 - o.base
	case r.has("starts at base 0"):
		o.base -= 1 << 32
	}
	at, _ := slices.BinarySearchFunc(r.objects, o, func(a, b *object) int { return a.place - b.place })
	r.objects = slices.Insert(r.objects, at, o)
	return value{object: o}, true
}

// findRoom returns where a new object would go, and whether it fits.
func (r *studentRun) findRoom(size int) (place int, fits bool) {
	limit := r.mem
	switch {
	case r.has("has one cell too few"):
		limit--
	case r.has("has one cell too many"):
		limit++
	case r.has("halves the memory"):
		limit /= 2
	case r.has("has no limit"):
		return 0, true
	}
	for _, o := range r.objects {
		if o.place-place >= r.cost(size) {
			break
		}
		place = o.place + r.cost(len(o.cells))
	}
	return place, place+r.cost(size) <= limit
}

func (r *studentRun) cost(size int) int {
	switch {
	case r.has("charges a header"):
		return size + 1
	case r.has("rounds sizes up"):
		return size + size%2
	case r.has("counts objects"):
		return 1
	}
	return size
}

func (r *studentRun) collect(roots map[string]value) {
	r.collections++
	if r.has("never collects") || r.has("collects only once") && r.collections > 1 {
		return
	}
	live := make(map[*object]bool)
	for _, name := range slices.Sorted(maps.Keys(roots)) {
		r.mark(roots[name], 0, live)
	}
	for _, o := range r.objects {
		if o.old && r.has("never clears marks") || r.has("counts references") && onCycle(o) {
			r.mark(value{object: o}, 0, live)
		}
	}
	if r.has("copies what it keeps") {
		r.copyObjects(live)
	}

	var kept []*object
	place := 0
	for _, o := range r.objects {
		if !live[o] {
			copy(o.cells, slices.Repeat([]value{number(-99)}, len(o.cells)))
			continue
		}
		if !r.has("never compacts") {
			o.place = place
		}
		place += r.cost(len(o.cells))
		o.old = true
		kept = append(kept, o)
	}
	r.objects = kept
}

// mark adds to live what v leads to. The value is held by a chain of that many objects.
func (r *studentRun) mark(v value, chain int, live map[*object]bool) {
	if v.object == nil && r.has("takes numbers for addresses") {
		for _, o := range r.objects {
			if v.n.IsInt64() && v.n.Int64() == o.base {
				v.object = o
			}
		}
	}
	switch {
	case v.object == nil, live[v.object] && !r.has("marks without a visited set"):
		return
	case v.offset > 0 && r.has("ignores interior addresses"),
		v.offset > 0 && chain > 0 && r.has("ignores interior addresses in cells"),
		chain > 0 && r.has("does not trace"),
		chain > 1 && r.has("traces one level"):
		return
	case chain > 1000 && (r.has("marks by recursion") || r.has("marks without a visited set")):
		panic("RecursionError")
	}
	live[v.object] = true
	cells := v.object.cells
	switch {
	case r.has("scans only the first cell"):
		cells = cells[:1]
	case r.has("skips the last cell"):
		cells = cells[:len(cells)-1]
	case r.has("scans from the address on"):
		cells = cells[v.offset:]
	}
	for _, cell := range cells {
		r.mark(cell, chain+1, live)
	}
}

// onCycle reports whether o leads back to itself, so that its count never falls to 0.
func onCycle(o *object) bool {
	reached := make(map[*object]bool)
	for _, cell := range o.cells {
		new(studentRun).mark(cell, 0, reached)
	}
	return reached[o]
}

// copyObjects replaces the live objects, in live too, by copies, as Cheney's algorithm does.
func (r *studentRun) copyObjects(live map[*object]bool) {
	var queue []*object
	copies := make(map[*object]*object)
	move := func(v value, isRoot bool) value {
		if !live[v.object] {
			return v
		}
		if copies[v.object] == nil || isRoot && r.has("copies shared objects twice") {
			c := &object{cells: slices.Clone(v.object.cells), base: v.object.base}
			copies[v.object] = c
			queue = append(queue, c)
		}
		v.object = copies[v.object]
		if r.has("drops offsets when moving") {
			v.offset = 0
		}
		return v
	}
	for _, name := range slices.Sorted(maps.Keys(r.vars)) {
		r.vars[name] = move(r.vars[name], true)
	}
	for scan := 0; scan < len(queue); scan++ { //nolint:intrange // the queue grows
		for i, cell := range queue[scan].cells {
			moved := move(cell, false)
			if !r.has("leaves stale addresses in cells") {
				queue[scan].cells[i] = moved
			}
		}
	}
	clear(live)
	for _, c := range queue {
		live[c] = true
	}
	r.objects = append(r.objects, queue...)
}
