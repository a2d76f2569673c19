package model

import (
	"math/big"
	"slices"
)

const (
	// baseBits is the one thing assumed beyond the language: a base is below
	// 2^64. It serves to rule out the limit on bits, and never to compare.
	baseBits = 64
	// maxTerms keeps a sum of many addresses from growing without end.
	maxTerms = 4
)

var (
	zero = integer(0)
	one  = integer(1)
	// baseGap is the least base, and the least distance between the bases of
	// two living objects.
	baseGap = big.NewInt(1 << 31)
)

// An unknown is an integer that the language does not determine: a base, or a
// result about which nothing is known but its size.
type unknown struct {
	bits int // its magnitude is below 2^bits

	// For a base, the first and last alloc, counted from 1, just after which
	// its object was reachable. Both are 0 for any other unknown.
	born, lastSeen int
}

func (u *unknown) isBase() bool { return u.born > 0 }

// livedWith reports whether u and v are the bases of objects that were alive
// together. Otherwise one may have inherited the base of the other.
func (u *unknown) livedWith(v *unknown) bool {
	return u.isBase() && v.isBase() && max(u.born, v.born) <= min(u.lastSeen, v.lastSeen)
}

func (u *unknown) number() number {
	return number{zero.constant, []term{{one.constant, u}}}
}

// A number is a constant plus a sum of terms, so that bases cancel exactly.
// It is immutable.
type number struct {
	constant *big.Int
	terms    []term // each with its own unknown
}

// A term is a nonzero multiple of an unknown.
type term struct {
	factor  *big.Int
	unknown *unknown
}

func integer(i int) number { return number{constant: big.NewInt(int64(i))} }

// anyNumber returns a new unknown number of at most the given length.
func anyNumber(bits int) number { return (&unknown{bits: bits}).number() }

func (n number) known() bool { return len(n.terms) == 0 }

// bits returns the length of n's magnitude, or a bound on it if n is not known.
func (n number) bits() int {
	bits := n.constant.BitLen()
	for _, t := range n.terms {
		bits = max(bits, t.factor.BitLen()+t.unknown.bits) + 1
	}
	return bits
}

func (n number) add(m number) number {
	sum := number{new(big.Int).Add(n.constant, m.constant), slices.Clone(n.terms)}
	for _, t := range m.terms {
		if i := slices.IndexFunc(sum.terms, func(s term) bool { return s.unknown == t.unknown }); i >= 0 {
			sum.terms[i].factor = new(big.Int).Add(sum.terms[i].factor, t.factor)
		} else {
			sum.terms = append(sum.terms, t)
		}
	}
	sum.terms = slices.DeleteFunc(sum.terms, func(t term) bool { return t.factor.Sign() == 0 })
	if len(sum.terms) > maxTerms {
		return anyNumber(sum.bits())
	}
	return sum
}

func (n number) sub(m number) number { return n.add(m.scale(big.NewInt(-1))) }

func (n number) scale(k *big.Int) number {
	if k.Sign() == 0 {
		return zero
	}
	product := number{constant: new(big.Int).Mul(n.constant, k)}
	for _, t := range n.terms {
		product.terms = append(product.terms, term{new(big.Int).Mul(t.factor, k), t.unknown})
	}
	return product
}

func (n number) mul(m number) number {
	switch {
	case m.known():
		return n.scale(m.constant)
	case n.known():
		return m.scale(n.constant)
	}
	return anyNumber(n.bits() + m.bits())
}

// divMod divides n by m, which is not 0, rounding toward minus infinity.
func (n number) divMod(m number) (quotient, remainder number) {
	switch {
	case n.known() && m.known():
		q, r := new(big.Int).QuoRem(n.constant, m.constant, new(big.Int))
		if r.Sign() != 0 && r.Sign() != m.constant.Sign() {
			q.Sub(q, one.constant)
			r.Add(r, m.constant)
		}
		return number{constant: q}, number{constant: r}
	case m.equal(one) == yes:
		return n, zero
	case n.equal(m) == yes:
		return one, zero
	case n.equal(zero) == yes, n.less(zero) == no && n.less(m) == yes:
		return zero, n
	}
	return anyNumber(n.bits()), anyNumber(m.bits())
}
