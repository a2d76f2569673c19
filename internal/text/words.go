package text

import (
	"fmt"
	"math/big"
)

// Shorten cuts a word or number that is too long for a message.
func Shorten(s string) string {
	const keep = 40
	n := 0
	for i := range s {
		if n++; n > keep {
			return s[:i] + "..."
		}
	}
	return s
}

// Count returns "1 cell" or "2 cells".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// Number returns n in decimal or, if it has more than maxBits, its size.
func Number(n *big.Int, maxBits int) string {
	switch {
	case n.BitLen() <= maxBits:
		return n.String()
	case n.Sign() < 0:
		return fmt.Sprintf("about -2^%d", n.BitLen())
	}
	return fmt.Sprintf("about 2^%d", n.BitLen())
}
