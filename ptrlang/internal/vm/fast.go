package vm

import "github.com/ptrlang/ptrgc/gc"

// maxFastFill is the largest object that the fast loop makes. Larger fills go
// through step, after which the context is polled.
const maxFastFill = 64

// runFast executes nodes from n on, until one needs step or the fuel runs out.
// It returns that node, unexecuted, and the fuel left after charging its rest.
func runFast(h *gc.Heap, n *node, fuel int64) (*node, int64) {
	for {
		switch n.op {
		case opConst:
			*n.dst = n.k
		case opAdd:
			if !n.add() {
				goto offset
			}
		case opOffset:
			goto offset
		case opSub:
			if !n.sub() {
				return n, fuel
			}
		case opMul:
			if !n.mul() {
				return n, fuel
			}
		case opDiv:
			a, b := *n.a, *n.b
			if !bothInts(a, b) || b.Bits() == 0 {
				return n, fuel
			}
			q, _ := floorDivMod(a.Int(), b.Int())
			if q > gc.MaxInt {
				return n, fuel
			}
			*n.dst = gc.Int(q)
		case opMod:
			a, b := *n.a, *n.b
			if !bothInts(a, b) || b.Bits() == 0 {
				return n, fuel
			}
			_, r := floorDivMod(a.Bits(), b.Bits())
			*n.dst = gc.FromBits(r)
		case opShift:
			a := *n.a
			if !a.IsInt() {
				return n, fuel
			}
			*n.dst = gc.FromBits(a.Bits() >> (n.shift & 63) &^ 1)
		case opMask:
			if !n.mask() {
				return n, fuel
			}
		case opLess:
			a, b := *n.a, *n.b
			if eitherBig(a, b) {
				return n, fuel
			}
			*n.dst = fromBool(a.Int() < b.Int())
		case opLessEq:
			a, b := *n.a, *n.b
			if eitherBig(a, b) {
				return n, fuel
			}
			*n.dst = fromBool(a.Int() <= b.Int())
		case opEqual:
			a, b := *n.a, *n.b
			if eitherBig(a, b) {
				return n, fuel
			}
			*n.dst = fromBool(a.Int() == b.Int())
		case opAnd:
			*n.dst = fromBool(isTrue(*n.a) && isTrue(*n.b))
		case opOr:
			*n.dst = fromBool(isTrue(*n.a) || isTrue(*n.b))
		case opNand:
			*n.dst = fromBool(!isTrue(*n.a) || !isTrue(*n.b))
		case opAlloc:
			count := *n.a
			if count.Bits()&^(2*maxFastFill-2) != 0 {
				return n, fuel
			}
			addr, ok := h.TryAlloc(int(count.Int()), *n.b)
			if !ok {
				return n, fuel
			}
			*n.dst = addr
		case opGet:
			k := *n.b
			v, ok := h.TryLoad(*n.a, clampInt(k))
			if !ok || !k.IsInt() {
				return n, fuel
			}
			*n.dst = v
		case opSet:
			goto set
		case opBranch:
			goto branch
		case opIfLess:
			goto ifLess
		case opIfLessEq:
			a, b := *n.a, *n.b
			if eitherBig(a, b) {
				return n, fuel
			}
			if a.Int() <= b.Int() {
				goto isTrue
			}
			goto isFalse
		case opIfEqual:
			a, b := *n.a, *n.b
			if eitherBig(a, b) {
				return n, fuel
			}
			if a.Int() == b.Int() {
				goto isTrue
			}
			goto isFalse
		case opAddAdd:
			if !n.add() {
				goto offset
			}
			if n = n.next(); !n.add() {
				goto offset
			}
		case opAddIfLess:
			if !n.add() {
				goto offset
			}
			n = n.next()
			goto ifLess
		case opOffsetSet:
			k := *n.b
			addr, ok := h.Add(*n.a, clampInt(k))
			if !ok || !k.IsInt() {
				goto offset
			}
			*n.dst = addr
			n = n.next()
			goto set
		case opSubBranch:
			if !n.sub() {
				return n, fuel
			}
			n = n.next()
			goto branch
		case opMaskBranch:
			if !n.mask() {
				return n, fuel
			}
			n = n.next()
			goto branch
		case opMulAdd:
			if !n.mul() {
				return n, fuel
			}
			if n = n.next(); !n.add() {
				goto offset
			}
		case opGetIfLess:
			k := *n.b
			v, ok := h.TryLoad(*n.a, clampInt(k))
			if !ok || !k.IsInt() {
				return n, fuel
			}
			*n.dst = v
			n = n.next()
			goto ifLess
		case opGetBranch:
			k := *n.b
			v, ok := h.TryLoad(*n.a, clampInt(k))
			if !ok || !k.IsInt() {
				return n, fuel
			}
			*n.dst = v
			n = n.next()
			goto branch
		default:
			return n, fuel
		}
		n = n.next()
		continue

	offset:
		{
			a, k := *n.a, *n.b
			if !k.IsInt() {
				return n, fuel
			}
			if addr, ok := h.Add(a, clampInt(k)); ok {
				*n.dst = addr
			} else if sum := a.Int() + k.Int(); !a.IsHost() && fitsValue(sum) {
				*n.dst = gc.Int(sum)
			} else {
				return n, fuel
			}
			n = n.next()
			continue
		}

	set:
		{
			addr, v := *n.a, *n.b
			after, inside := h.Add(addr, 1)
			if !inside {
				after = gc.Int(addr.Int() + 1)
			}
			if !h.TryStore(addr, 0, v) && h.Store(addr, 0, v) != nil {
				return n, fuel
			}
			*n.dst = after
			n = n.next()
			continue
		}

	ifLess:
		{
			a, b := *n.a, *n.b
			if eitherBig(a, b) {
				return n, fuel
			}
			if a.Int() < b.Int() {
				goto isTrue
			}
		}
	isFalse:
		*n.dst = gc.Int(0)
		n = n.next().ifFalse
		goto charge
	isTrue:
		*n.dst = gc.Int(1)
		n = n.next().ifTrue
		goto charge

	branch:
		if isTrue(*n.a) {
			n = n.ifTrue
		} else {
			n = n.ifFalse
		}
	charge:
		if fuel -= n.rest; fuel < 0 {
			return n, fuel
		}
	}
}

func bothInts(a, b gc.Value) bool  { return (a.Bits()|b.Bits())&1 == 0 }
func eitherBig(a, b gc.Value) bool { return !bothInts(a, b) && (a.IsHost() || b.IsHost()) }

func (n *node) add() bool {
	a, b := n.a.Bits(), n.b.Bits()
	sum := a + b
	if (a|b)&1 != 0 || (a^sum)&(b^sum) < 0 {
		return false
	}
	*n.dst = gc.FromBits(sum)
	return true
}

func (n *node) sub() bool {
	a, b := *n.a, *n.b
	diff := a.Int() - b.Int()
	if a.IsHost() || b.IsHost() || !fitsValue(diff) {
		return false
	}
	*n.dst = gc.Int(diff)
	return true
}

func (n *node) mul() bool {
	a, b := n.a.Bits(), n.b.Bits()
	product, ok := mul64(a>>1, b)
	if (a|b)&1 != 0 || !ok {
		return false
	}
	*n.dst = gc.FromBits(product)
	return true
}

func (n *node) mask() bool {
	a := *n.a
	if !a.IsInt() {
		return false
	}
	*n.dst = gc.FromBits(a.Bits() & n.k.Bits())
	return true
}
