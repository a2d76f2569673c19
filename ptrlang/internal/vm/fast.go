package vm

import (
	"math/bits"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/native"
)

// runFast is the fast loop. It executes nodes from n on, until it meets one that it cannot handle
// or stepsLeft goes below 0. It returns that node, unexecuted, and stepsLeft, from which the
// node's prepaid steps have been subtracted. It computes on tagged words where it can: see
// gc.Value.Bits.
//
// Each case ends with its own goto, since a for loop would cost a second jump. Where one
// opcode usually follows another, testing for it is quicker than the switch's table.
func runFast(h *gc.Heap, n *node, stepsLeft int64, allowed *allowance) (*node, int64) {
	var (
		a, b, v gc.Value
		x       int64
		ok      bool

		// The object last used: its cells, and the bits of its first cell's
		// address. Nothing moves while the fast loop runs.
		cells []gc.Value
		base  int64
		i     uint64
	)
dispatch:
	switch n.op {
	case opAdd:
		goto add
	case opGet:
		goto get
	case opConst:
		*n.dst, n = n.k, n.next
		goto dispatch
	case opOffset:
		if x = n.a.Bits() - base; index(x) >= uint64(len(cells)) || index(x+n.b.Bits()) >= uint64(len(cells)) {
			goto anyAdd
		}
		if *n.dst, n = gc.FromBits(base+x+n.b.Bits()), n.next; n.op == opSet {
			goto set
		}
		goto dispatch
	case opSub:
		a, b = *n.a, *n.b
		if x = a.Int() - b.Int(); eitherBig(a, b) || !fitsValue(x) {
			break
		}
		if *n.dst, n = gc.Int(x), n.next; n.op == opBranch {
			goto branch
		}
		goto dispatch
	case opMul:
		a, b = *n.a, *n.b
		if x, ok = mul64(a.Int(), b.Bits()); !ok || !bothInts(a, b) {
			goto anyMul
		}
		*n.dst, n = gc.FromBits(x), n.next
		goto dispatch
	case opDiv:
		if a, b = *n.a, *n.b; !bothInts(a, b) || b.Bits() <= 0 {
			goto anyDivide
		}
		x, _ = floorDivMod(a.Bits(), b.Bits())
		*n.dst, n = gc.Int(x), n.next
		goto dispatch
	case opMod:
		if a, b = *n.a, *n.b; !bothInts(a, b) || b.Bits() <= 0 {
			goto anyDivide
		}
		_, x = floorDivMod(a.Bits(), b.Bits())
		*n.dst, n = gc.FromBits(x), n.next
		goto dispatch
	case opShift:
		if a = *n.a; !a.IsInt() {
			goto anyDivide
		}
		*n.dst, n = gc.FromBits(a.Bits()>>(n.k.Bits()&63)&^1), n.next
		goto dispatch
	case opMask:
		if a = *n.a; !a.IsInt() {
			goto anyDivide
		}
		if *n.dst, n = gc.FromBits(a.Bits()&n.k.Bits()), n.next; n.op == opBranch {
			goto branch
		}
		goto dispatch
	case opLess:
		if a, b = *n.a, *n.b; eitherBig(a, b) {
			break
		}
		*n.dst, n = fromBool(a.Int() < b.Int()), n.next
		goto dispatch
	case opLessEq:
		if a, b = *n.a, *n.b; eitherBig(a, b) {
			break
		}
		*n.dst, n = fromBool(a.Int() <= b.Int()), n.next
		goto dispatch
	case opEqual:
		if a, b = *n.a, *n.b; eitherBig(a, b) {
			break
		}
		*n.dst, n = fromBool(a.Int() == b.Int()), n.next
		goto dispatch
	case opAnd:
		if *n.dst, n = fromBool(isTrue(*n.a) && isTrue(*n.b)), n.next; n.op == opBranch {
			goto branch
		}
		goto dispatch
	case opOr:
		*n.dst, n = fromBool(isTrue(*n.a) || isTrue(*n.b)), n.next
		goto dispatch
	case opNand:
		*n.dst, n = fromBool(!isTrue(*n.a) || !isTrue(*n.b)), n.next
		goto dispatch
	case opAlloc:
		if a = *n.a; a.Bits()&^(native.MaxFill<<1) != 0 {
			break
		}
		allowed.cells -= a.Int()
		if allowed.cells < 0 {
			break
		}
		if v, ok = h.TryAlloc(int(a.Int()), *n.b); !ok {
			break
		}
		*n.dst, n = v, n.next
		goto dispatch
	case opSet:
		goto set
	case opBranch:
		goto branch
	case opIfLess:
		goto ifLess
	case opIfLessEq:
		if a, b = *n.a, *n.b; eitherBig(a, b) {
			break
		}
		n = n.decide(a.Int() <= b.Int())
		if stepsLeft -= n.prepaid; stepsLeft >= 0 {
			goto dispatch
		}
	case opIfEqual:
		if a, b = *n.a, *n.b; eitherBig(a, b) {
			break
		}
		n = n.decide(a.Int() == b.Int())
		if stepsLeft -= n.prepaid; stepsLeft >= 0 {
			goto dispatch
		}
	default: // runLoop handles the other opcodes
	}
	return n, stepsLeft

add:
	a, b = *n.a, *n.b
	if x = a.Bits() + b.Bits(); bothInts(a, b) && (a.Bits()^x)&(b.Bits()^x) >= 0 {
		if *n.dst, n = gc.FromBits(x), n.next; n.op == opIfLess {
			goto ifLess
		}
		goto dispatch
	}
	goto anyAdd

get:
	if x = n.a.Bits() - base; index(x) < uint64(len(cells)) {
		if i = index(x + n.b.Bits()); i >= uint64(len(cells)) {
			return n, stepsLeft
		}
		if *n.dst, n = cells[i], n.next; n.op == opIfLess {
			goto ifLess
		}
		goto dispatch
	}
	if cells, base = h.View(*n.a), baseOf(*n.a); cells != nil {
		goto get
	}
	return n, stepsLeft

set:
	if a, b = *n.a, *n.b; !b.IsInt() {
		goto anySet
	}
	if i = index(a.Bits() - base); i < uint64(len(cells)) {
		if !cells[i].IsInt() { // overwriting a handle may need the write barrier
			goto anySet
		}
		cells[i] = b
		if x = a.Bits() + 2; i+1 == uint64(len(cells)) {
			x-- // past the end, the result is a number: the same bits without the tag
		}
		*n.dst, n = gc.FromBits(x), n.next
		goto dispatch
	}
	if cells, base = h.View(a), baseOf(a); cells != nil {
		goto set
	}
	return n, stepsLeft

ifLess:
	if a, b = *n.a, *n.b; eitherBig(a, b) {
		return n, stepsLeft
	}
	n = n.decide(a.Int() < b.Int())
	if stepsLeft -= n.prepaid; stepsLeft >= 0 {
		goto dispatch
	}
	return n, stepsLeft

branch:
	if isTrue(*n.a) {
		n = n.next
	} else {
		n = n.ifFalse
	}
	if stepsLeft -= n.prepaid; stepsLeft >= 0 {
		goto dispatch
	}
	return n, stepsLeft

anyAdd:
	if a, b = *n.a, *n.b; !b.IsInt() {
		a, b = b, a
	}
	if v, ok = h.Add(a, clampInt(b)); !ok || !b.IsInt() {
		if x = a.Int() + b.Int(); eitherBig(a, b) || !fitsValue(x) {
			return n, stepsLeft
		}
		v = gc.Int(x)
	}
	*n.dst, n = v, n.next
	goto dispatch

anyMul:
	a, b = *n.a, *n.b
	x, ok = mul64(a.Int(), b.Bits()&^1)
	if !ok || eitherBig(a, b) {
		return n, stepsLeft
	}
	*n.dst, n = gc.FromBits(x), n.next
	goto dispatch

anyDivide:
	a, b = *n.a, *n.b
	if !isTrue(b) || eitherBig(a, b) {
		return n, stepsLeft
	}
	if n.op == opDiv || n.op == opShift {
		x, _ = floorDivMod(a.Int(), b.Int())
	} else {
		_, x = floorDivMod(a.Int(), b.Int())
	}
	if !fitsValue(x) {
		return n, stepsLeft
	}
	*n.dst, n = gc.Int(x), n.next
	goto dispatch

anySet:
	if !h.TryStore(a, 0, b) {
		allowed.stores--
		if allowed.stores < 0 || h.Store(a, 0, b) != nil {
			return n, stepsLeft
		}
		cells, base = nil, 0 // cheaper than keeping these two across the call of Store
	}
	if v, ok = h.Add(*n.a, 1); !ok {
		v = gc.Int(n.a.Int() + 1)
	}
	*n.dst, n = v, n.next
	goto dispatch
}

// index turns the distance in bits from an object's base into the index of a
// cell. If tags have made the distance odd, the result is huge, so that one
// comparison checks kind, object and bounds.
func index(distance int64) uint64 { return bits.RotateLeft64(uint64(distance), -1) }

func baseOf(addr gc.Value) int64 { return addr.Bits()&^(1<<32-1) | 1 }

func bothInts(a, b gc.Value) bool { return (a.Bits()|b.Bits())&1 == 0 }

// eitherBig reports whether a or b is a big number. It first rules out the common cases, two
// integers or two addresses, with cheaper tests.
func eitherBig(a, b gc.Value) bool {
	both := a.Bits() | b.Bits()
	return both&1 != 0 && int32(both) < 0 && (isBig(a) || isBig(b))
}

// isBig reports whether v is a big number, which has bits 0 and 31 set. It is a cheaper v.IsHost,
// and is right only because a machine's heap holds no gc.Immediate.
func isBig(v gc.Value) bool { return int32(v.Bits()<<31&v.Bits()) < 0 }

// decide stores the result of n's comparison, and takes the branch fused with it.
func (n *node) decide(result bool) *node {
	if result {
		*n.dst = gc.Int(1)
		return n.next
	}
	*n.dst = gc.Int(0)
	return n.ifFalse
}
