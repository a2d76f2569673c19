package vm

import (
	"math/big"
	"math/bits"
)

// These are the prices, in fuel, of work on big numbers. They are round numbers fitted to
// measured times, at a few nanoseconds a unit: see BenchmarkFuel. They depend on nothing but the
// operands' lengths in words of 64 bits, so they are the same on every platform.
const (
	readPrice = 8  // finding the operands behind their handles
	makePrice = 64 // giving a number a handle, and freeing that later

	wordsComparedPerUnit = 2
	productsPerUnit      = 3 // multiplications of one word by another

	// karatsubaWords is about where math/big starts to split the operands of a product.
	karatsubaWords = 48
)

// wordsIn returns the length of n in words of 64 bits.
func wordsIn(n *big.Int) int64 {
	const perWord = 64 / bits.UintSize
	return int64((len(n.Bits()) + perWord - 1) / perWord)
}

func comparisonPrice(x, y *big.Int) int64 {
	return readPrice + min(wordsIn(x), wordsIn(y))/wordsComparedPerUnit
}

// linearPrice returns the fuel for adding or subtracting x and y, and copying the result to memory
// of its own. All arithmetic on big numbers pays at least this price.
func linearPrice(x, y *big.Int) int64 { return 2*readPrice + max(wordsIn(x), wordsIn(y)) }

func productPrice(x, y *big.Int) int64 {
	a, b := wordsIn(x), wordsIn(y)
	return min(a, b) + products(a, b)/productsPerUnit
}

func divisionPrice(x, y *big.Int) int64 {
	const start, perQuotientWord = 32, 6
	quotient := max(wordsIn(x)-wordsIn(y)+1, 0)
	return start + perQuotientWord*quotient + 2*products(quotient, wordsIn(y))/productsPerUnit
}

// products returns how many products of words it takes to multiply numbers of these lengths.
// The longer is cut into pieces as long as the shorter. Karatsuba's method then replaces each
// long product with three of half the length.
func products(a, b int64) int64 {
	long, short := max(a, b), min(a, b)
	perWord := short
	for n := short; n > karatsubaWords; n /= 2 {
		perWord -= perWord / 4
	}
	return long * perWord
}

// sharingPrice returns the fuel for looking n up in sharedNumbers, when it passes between a Func
// and the machine.
func sharingPrice(n *big.Int) int64 {
	const lookUp, perWord = 256, 4
	return lookUp + perWord*wordsIn(n)
}
