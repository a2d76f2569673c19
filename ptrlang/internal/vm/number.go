package vm

import (
	"cmp"
	"math/big"
	"math/bits"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/bignum"
	"github.com/ptrlang/ptrgc/ptrlang/internal/fault"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// numberOverhead is the bytes charged for a big number beside its digits: its
// header and its rows in the heap's tables.
const numberOverhead = 96

func numberBytes(n *bignum.Number) int { return numberOverhead + 8*int(wordsIn(&n.Int)) }

// Big returns the number behind a host handle.
func (m *Machine) Big(handle gc.Value) *bignum.Number {
	v, err := m.Heap.Host(handle)
	if err != nil {
		panic("vm: a big number was collected while in use: " + err.Error())
	}
	return v.(*bignum.Number)
}

// numeric returns the numeric value of an integer, an address or a big number. The result is the
// big number itself, or else scratch.
func (m *Machine) numeric(v gc.Value, scratch *big.Int) *big.Int {
	if v.IsHost() {
		return &m.Big(v).Int
	}
	return scratch.SetInt64(v.Int())
}

func (m *Machine) compare(a, b gc.Value) int {
	if !a.IsHost() && !b.IsHost() {
		return cmp.Compare(a.Int(), b.Int())
	}
	x, y := m.numeric(a, &m.x), m.numeric(b, &m.y)
	m.UseFuel(comparisonPrice(x, y))
	return x.Cmp(y)
}

// arithmetic computes on the numeric values of a and b. A divisor is not zero.
func (m *Machine) arithmetic(dst *gc.Value, op syntax.Op, a, b gc.Value) *Fault {
	if !a.IsHost() && !b.IsHost() {
		if n, ok := smallArithmetic(op, a.Int(), b.Int()); ok {
			*dst = gc.Int(n)
			return nil
		}
	}
	x, y, z := m.numeric(a, &m.x), m.numeric(b, &m.y), &m.z
	price := linearPrice(x, y)
	switch op {
	case syntax.Add:
		z.Add(x, y)
	case syntax.Sub:
		z.Sub(x, y)
	case syntax.Mul:
		if least := x.BitLen() + y.BitLen() - 1; least > m.config.MaxNumberBits {
			return m.tooManyBits(least)
		}
		price += productPrice(x, y)
		z.Mul(x, y)
	case syntax.Div, syntax.Mod:
		price += divisionPrice(x, y)
		// QuoRem truncates, which is one too high if the signs differ.
		_, r := z.QuoRem(x, y, &m.remainder)
		adjust := r.Sign() == -y.Sign()
		switch {
		case op == syntax.Mod && adjust:
			z.Add(r, y)
		case op == syntax.Mod:
			z = r
		case adjust:
			z.Sub(z, m.x.SetInt64(1))
		}
	default:
		panic(op.Unhandled())
	}
	m.UseFuel(price)
	f := m.setNumber(dst, z)
	if cap(m.z.Bits())+cap(m.remainder.Bits()) > maxScratchWords {
		m.z, m.remainder = big.Int{}, big.Int{}
	}
	return f
}

// maxScratchWords bounds the scratch space that a machine keeps between operations, since no limit
// counts that memory.
const maxScratchWords = 1 << 16

// smallArithmetic computes op on two 63-bit numbers. It reports false if the result does not fit
// in 63 bits.
func smallArithmetic(op syntax.Op, x, y int64) (n int64, ok bool) {
	ok = true
	switch op {
	case syntax.Add:
		n = x + y
	case syntax.Sub:
		n = x - y
	case syntax.Mul:
		n, ok = mul64(x, y)
	case syntax.Div:
		n, _ = floorDivMod(x, y)
	case syntax.Mod:
		_, n = floorDivMod(x, y)
	default:
		panic(op.Unhandled())
	}
	return n, ok && fitsValue(n)
}

func fitsValue(n int64) bool { return n<<1>>1 == n }

// mul64 returns x*y, and whether that fits an int64.
func mul64(x, y int64) (int64, bool) {
	hi, lo := bits.Mul64(uint64(x), uint64(y))
	signedHi := int64(hi) - x>>63&y - y>>63&x
	return int64(lo), signedHi == int64(lo)>>63
}

func floorDivMod(x, y int64) (q, r int64) {
	q, r = x/y, x%y
	if r != 0 && r^y < 0 {
		return q - 1, r + y
	}
	return q, r
}

// setNumber stores the value of n in *root. It copies n, so the caller may reuse n.
func (m *Machine) setNumber(root *gc.Value, n *big.Int) *Fault {
	if v, ok := bignum.Small(n); ok {
		*root = v
		return nil
	}
	return m.setBig(root, bignum.New(n))
}

func (m *Machine) setBig(root *gc.Value, n *bignum.Number) *Fault {
	bitLen := n.BitLen()
	if bitLen > m.config.MaxNumberBits {
		return m.tooManyBits(bitLen)
	}
	m.UseFuel(makePrice)
	return m.heapFault(m.Heap.AllocHostInto(root, n, numberBytes(n), nil))
}

func (m *Machine) tooManyNumberBytes() *Fault {
	return faultf(fault.ErrLimit, syntax.Operation,
		"reachable big numbers would hold more than %d bytes", m.config.Heap.MaxHostBytes)
}

func (m *Machine) tooManyBits(n int) *Fault {
	return faultf(fault.ErrLimit, syntax.Operation, "got a number of %d bits or more, want at most %d bits in one number", n, m.config.MaxNumberBits)
}
