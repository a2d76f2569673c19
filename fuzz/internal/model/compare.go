package model

import "math/big"

// A truth answers a question about numbers. Yes and no hold for every choice
// of bases that the language allows; maybe promises nothing. In this order,
// min is conjunction and max is disjunction.
type truth int

const (
	no truth = iota - 1
	maybe
	yes
)

func (t truth) not() truth { return -t }

func (t truth) number() number {
	switch t {
	case yes:
		return one
	case no:
		return zero
	default:
		return anyNumber(1)
	}
}

// atLeast reports whether n >= m whatever the bases.
func (n number) atLeast(m number) bool {
	d := n.sub(m)
	least := d.constant
	for _, t := range d.terms {
		if !t.unknown.isBase() || t.factor.Sign() < 0 {
			return false
		}
		least = new(big.Int).Add(least, new(big.Int).Mul(t.factor, baseGap))
	}
	return least.Sign() >= 0
}

func (n number) less(m number) truth {
	switch {
	case n.atLeast(m):
		return no
	case m.atLeast(n.add(one)):
		return yes
	}
	return maybe
}

func (n number) equal(m number) truth { return n.sub(m).inRange(1) }

func (n number) isTrue() truth { return n.inRange(1).not() }

// inRange answers whether 0 <= n < size.
func (n number) inRange(size int) truth {
	if size == 0 {
		return no
	}
	if gap, ok := n.gap(); ok {
		c := number{constant: n.constant}
		if c.sub(gap).less(zero) == yes && c.add(gap).atLeast(integer(size)) {
			return no
		}
	}
	return min(n.less(zero).not(), n.less(integer(size)))
}

// gap returns the least magnitude of the sum of n's terms, if that sum is a
// multiple of the distance between two objects that were alive together.
func (n number) gap() (number, bool) {
	if len(n.terms) != 2 {
		return zero, false
	}
	a, b := n.terms[0], n.terms[1]
	if !a.unknown.livedWith(b.unknown) || new(big.Int).Add(a.factor, b.factor).Sign() != 0 {
		return zero, false
	}
	return number{constant: new(big.Int).Abs(a.factor)}.scale(baseGap), true
}
