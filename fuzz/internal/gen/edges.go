package gen

import "math/big"

// edge draws a number at which an implementation is likely to change
// representation or to overflow.
func (p *program) edge() *big.Int {
	n := new(big.Int)
	switch p.between(0, 7) {
	case 0:
		n.SetInt64(pick[int64](p, 0, 1))
	case 1, 2, 3, 4:
		n.SetBit(n, pick(p, 62, 63, 31, 64, 32), 1)
	case 5:
		n.Sqrt(n.SetBit(n, pick(p, 62, 63, 61), 1))
	case 6:
		n.SetBit(n, p.between(1, 130), 1)
	default:
		n.Exp(big.NewInt(pick[int64](p, 2, 3, 10)), big.NewInt(int64(p.between(65, 200))), nil)
	}
	if p.oneIn(2) {
		n.Neg(n)
	}
	return n
}

// nearEdge draws an edge or one of its neighbours.
func (p *program) nearEdge() *big.Int { return plus(p.edge(), pick(p, 0, -1, 1, 0, -2, 2)) }

func plus(n *big.Int, k int) *big.Int { return new(big.Int).Add(n, big.NewInt(int64(k))) }
