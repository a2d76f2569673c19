package vm

import (
	"math/big"

	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// These are the prices, in fuel, of work on big numbers. They are round numbers fitted to
// measured times, at 2 to 3 ns a unit: see BenchmarkFuel. They depend on nothing but the
// operands' lengths in words of 64 bits, so they are the same on every platform.
const (
	readPrice = 8  // finding the operands behind their handles
	makePrice = 64 // giving a number a handle, and freeing that later

	wordsComparedPerUnit = 2
	productsPerUnit      = 3 // of one word by another

	// karatsubaWords is about where math/big starts to split the operands of a product.
	karatsubaWords = 48
)

// wordsIn returns the length of n, which is 1 or more.
func wordsIn(n *big.Int) int64 { return int64(n.BitLen())/64 + 1 }

func comparisonPrice(x, y *big.Int) int64 {
	return readPrice + min(wordsIn(x), wordsIn(y))/wordsComparedPerUnit
}

// arithmeticPrice covers computing "op x y", and copying the result to memory of its own.
func arithmeticPrice(op syntax.Op, x, y *big.Int) int64 {
	a, b := wordsIn(x), wordsIn(y)
	price := 2*readPrice + max(a, b)
	switch op {
	case syntax.Add, syntax.Sub:
	case syntax.Mul:
		price += min(a, b) + products(a, b)/productsPerUnit
	case syntax.Div, syntax.Mod:
		quotient := max(a-b+1, 0)
		price += 4*readPrice + 6*quotient + 2*products(quotient, b)/productsPerUnit
	default:
		panic(op.Unhandled())
	}
	return price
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

// sharingPrice covers finding n by its value, as it passes between a Func and its machine.
func sharingPrice(n *big.Int) int64 {
	const lookUp, perWord = 256, 4
	return lookUp + perWord*wordsIn(n)
}
