package native

// These are the templates that read through an address or move one, and the bounds
// checks. They leave to heap.go how an object is found.
//
// The low half of an address is twice its offset, plus the tag bit. Indexes in this file are
// therefore doubled, as integers are, and are checked against a bound of twice the object's size.

import (
	x86 "github.com/ptrlang/ptrgc/ptrlang/internal/native/amd64"
	"github.com/ptrlang/ptrgc/ptrlang/internal/native/belief"
)

// jumpIfBig jumps if value is a big number, which has both the tag and bit 31 set.
func (e *emitter) jumpIfBig(value x86.Operand, scratch x86.Reg, to x86.Label) {
	e.Op(x86.MOV, x86.W32, scratch, value)
	e.Imm(x86.SHL, x86.W32, x86.R(scratch), 31)
	e.Op(x86.TEST, x86.W32, scratch, value)
	e.JumpIf(x86.Sign, to)
}

// loadNumeric loads the numeric value of an integer or an address, as an integer.
func (e *emitter) loadNumeric(dst x86.Reg, value x86.Operand) {
	e.load(dst, value)
	e.Imm(x86.AND, x86.W64, x86.R(dst), ^tagBit)
}

// exitUnlessOffsetZero exits unless p is an address with offset 0. Its object may be empty.
func (t *template) exitUnlessOffsetZero(p *operand) {
	t.Imm(x86.CMP, x86.W32, p.at, tagBit)
	t.JumpIf(x86.NotEqual, t.exit())
}

// lookUp emits code that stores the bound and the cells pointer of value's object in the frame
// slots of o: see cacheOf. If value is an integer, the bound is 0.
func (e *emitter) lookUp(value x86.Operand, o belief.Object) {
	boundSlot, cellsSlot := cacheOf(o)
	done := e.NewLabel()

	e.Imm(x86.MOV, x86.W32, x86.R(ax), 0)
	e.jumpIfInteger(value, done)
	e.loadID(value)
	e.jumpIfNoEntry(done)
	e.loadBound(ax)
	e.loadCells()
	e.store(slot(cellsSlot), dx)

	e.Bind(done)
	e.store(slot(boundSlot), ax)
}

// findEntry puts the id of the handle p in DX. It jumps to none if the id is beyond the heap's
// table of objects.
func (t *template) findEntry(p *operand, none x86.Label) {
	t.loadID(p.at)
	if !p.isAddress() {
		t.jumpIfNoEntry(none)
	}
}

// A cell describes where the code can find a heap cell that locate has checked.
type cell struct {
	object belief.Object // if this is NoObject, DX holds the object's id
	bound  x86.Operand   // twice the object's size: in AX, or in the object's cache
	index  x86.Reg       // holds twice the cell's index, plus tag
	tag    int32
}

// locate finds the cell k cells from p, or jumps to outside if there is none. A number
// has no cells. If k is the constant 0, the cell's index is in CX, with the tag.
func (t *template) locate(p, k *operand, outside x86.Label) cell {
	t.guardInteger(k)
	if !p.isAddress() {
		t.jumpIfInteger(p.at, outside)
	}

	c := cell{object: p.object, bound: x86.R(ax)}
	if p.object == belief.NoObject {
		t.findEntry(p, outside)
		t.loadBound(ax)
	} else {
		boundSlot, _ := cacheOf(p.object)
		c.bound = slot(boundSlot)
	}

	if p.isStart() && !k.isZero() {
		c.index = t.inRegister(k, cx)
	} else {
		c.index = cx
		c.tag = tagBit
		t.Op(x86.MOV, x86.W32, cx, p.at)
		if !k.isZero() {
			t.apply(x86.ADD, cx, k)
		}
	}

	knownInside := p.isAddress() && k.isZero()
	if !knownInside {
		t.Op(x86.CMP, x86.W64, c.index, c.bound)
		t.JumpIf(x86.AboveEq, outside) // unsigned, so a negative index is huge
	}
	return c
}

// guardCell returns the cell k cells from p, and exits if there is none.
func (t *template) guardCell(p, k *operand) cell {
	c := t.locate(p, k, t.exit())
	p.traits |= belief.ToCell
	k.traits |= belief.Short // no object has 2^31 cells
	if p.isStart() {
		k.traits |= belief.Natural
	}
	return c
}

// contents returns the memory of a cell. It overwrites DX.
func (t *template) contents(c cell) x86.Operand {
	if c.object == belief.NoObject {
		t.loadCells()
	} else {
		_, cellsSlot := cacheOf(c.object)
		t.load(dx, slot(cellsSlot))
	}
	const scale = wordSize / 2 // since the index is doubled
	return x86.Indexed(dx, c.index, scale, -scale*c.tag)
}

// maxField is the largest index that isField accepts. It keeps the displacement within a byte.
const maxField = 15

// isField reports whether the cell k cells from p looks like a field of a record: p has always
// been the start of an object, and k is a small constant. A field takes fewer instructions to find
// than other cells, unless its object has been looked up already.
func (t *template) isField(p, k *operand) bool {
	alwaysStart := t.hints.has(AddressA) && !t.hints.has(InsideA)
	isSmall := k.isConstant && 0 <= k.value.Int() && k.value.Int() <= maxField
	return alwaysStart && isSmall && p.object == belief.NoObject
}

// guardField exits unless p is the start of an object that has a cell at the given
// index. It leaves the object's id in DX.
func (t *template) guardField(p *operand, index int32) {
	if !p.isStart() {
		t.exitUnlessOffsetZero(p)
	}
	t.findEntry(p, t.exit())
	if index > 0 || !p.isAddress() {
		t.jumpIfSmaller(index+1, t.exit())
	}
	p.traits |= belief.ToCell | belief.ToStart
}

// get emits "get p k".
func (t *template) get(p, k *operand) result {
	var from x86.Operand
	if t.isField(p, k) {
		index := int32(k.value.Int())
		t.guardField(p, index)
		from = t.field(index)
	} else {
		c := t.guardCell(p, k)
		from = t.contents(c)
	}
	t.load(t.target, from)
	return resultIn(t.target, belief.Unknown)
}

// moveAddress emits "add p k", for a p that the hints say has held an address.
func (t *template) moveAddress(p, k *operand) result {
	var r result
	switch {
	case p.isAddress() && k.isZero(): // adding 0 is how a program copies
		r = resultIn(t.inRegister(p, ax), p.traits)
	case t.hints.has(NumberResult):
		r = t.moveAnywhere(p, k)
	default:
		r = t.moveWithin(p, k)
	}
	r.Object = p.object // the result is an integer, or else points into p's object
	return r
}

// moveWithin emits "add p k" for a result that is an address in p's object. The code exits for any
// other result.
func (t *template) moveWithin(p, k *operand) result {
	if t.isField(p, k) {
		t.guardField(p, int32(k.value.Int()))
	} else {
		t.guardCell(p, k)
	}

	r := resultIn(t.target, belief.ToCell)
	if k.isZero() {
		r.Traits = p.traits
	}
	if k.at == x86.R(t.target) { // loading p there would overwrite k
		r.in = ax
	}
	t.load(r.in, p.at)
	t.apply(x86.ADD, r.in, k)
	return r
}

// moveAnywhere emits "add p k" for a result that may be an integer, as it is if p is an integer,
// or if the sum is outside p's object.
func (t *template) moveAnywhere(p, k *operand) result {
	done := t.NewLabel()
	outside := t.cold(func() {
		t.jumpIfBig(p.at, ax, t.exit())
		t.loadNumeric(ax, p.at)
		t.apply(x86.ADD, ax, k)
		t.JumpIf(x86.Overflow, t.exit())
		t.Jump(done)
	})

	t.locate(p, k, outside)
	t.load(ax, p.at)
	t.apply(x86.ADD, ax, k)
	t.Bind(done)
	return resultIn(ax, belief.Unknown)
}
