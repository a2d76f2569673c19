package model

import "slices"

// alloc makes the object for "target = alloc count fill".
func (m *machine) alloc(target string, count, fill Value) (Value, Kind) {
	if count.IsAddress() {
		return Value{}, Type
	}
	n := count.numeric()
	if kind := failIf(n.less(zero), NegativeSize); kind != OK {
		return Value{}, kind
	}

	var roots []Value
	for name, v := range m.Vars {
		if name != target || m.opts.TargetIsRoot {
			roots = append(roots, v)
		}
	}
	if n.isTrue() != no {
		roots = append(roots, fill)
	}
	m.allocs++
	others, objects := m.reachable(roots)
	if kind := failIf(integer(m.opts.MemSize-others).less(n), OutOfMemory); kind != OK {
		return Value{}, kind
	}

	// No unspecified count is sure to fit, and a known one that fits is an int.
	size := int(count.Int.Int64())
	if size > workBudget || !m.afford(cellWork*int64(size+len(roots))+int64(others+objects)) {
		return Value{}, TooCostly
	}
	m.Peak = max(m.Peak, others+size)
	m.Allocated += size
	return Value{Object: &Object{
		Cells: slices.Repeat([]Value{fill}, size),
		base:  unknown{bits: baseBits, born: m.allocs, lastSeen: m.allocs},
	}}, OK
}

// reachable counts what roots lead to, and marks it as seen by this alloc.
func (m *machine) reachable(roots []Value) (cells, objects int) {
	for pending := [][]Value{roots}; len(pending) > 0; {
		values := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		for _, v := range values {
			if v.IsAddress() && v.Object.base.lastSeen != m.allocs {
				v.Object.base.lastSeen = m.allocs
				cells += len(v.Object.Cells)
				objects++
				pending = append(pending, v.Object.Cells)
			}
		}
	}
	return cells, objects
}

// advance returns the sum of the address p and the number k.
func advance(p Value, k number) (Value, Kind) {
	offset := k.add(integer(p.Offset))
	switch offset.inRange(len(p.Object.Cells)) {
	case yes:
		return Value{Object: p.Object, Offset: int(offset.constant.Int64())}, OK
	case no:
		return numberValue(p.numeric().add(k)), OK
	default:
		return Value{}, Unspecified
	}
}

func get(p, k Value) (Value, Kind) {
	if !p.IsAddress() || k.IsAddress() {
		return Value{}, Type
	}
	cell, kind := advance(p, k.numeric())
	if kind != OK {
		return Value{}, kind
	}
	if !cell.IsAddress() {
		return Value{}, Bounds
	}
	return cell.Object.Cells[cell.Offset], OK
}

func set(p, v Value) (Value, Kind) {
	if !p.IsAddress() {
		return Value{}, Type
	}
	if len(p.Object.Cells) == 0 {
		return Value{}, Bounds
	}
	p.Object.Cells[p.Offset] = v
	return advance(p, one)
}
