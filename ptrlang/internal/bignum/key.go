package bignum

import (
	"hash/maphash"
	"math/big"
	"runtime"
	"slices"
	"sync"
	"weak"
)

// A Key stands for a Number, and is == to the keys of all equal ones. A short number
// is copied into its key. A long one is looked up, once, among all the long ones
// that have keys, and the one found there is shared. The zero Key stands for none.
type Key struct {
	short string // a sign, then big-endian bytes
	long  *Number
}

const maxShortBits = 512

// Key returns n's key.
func (n *Number) Key() Key {
	if n.BitLen() <= maxShortBits {
		var buf [1 + maxShortBits/8]byte
		short := buf[:1+(n.BitLen()+7)/8]
		n.FillBytes(short)
		short[0] = byte(n.Sign())
		return Key{short: string(short)}
	}
	return Key{long: n.Canonical()}
}

// Canonical returns the Number that the keys of all long numbers equal to n share, or n if it
// is short. From then on n keeps that Number alive, so hold it in place of n.
func (n *Number) Canonical() *Number {
	if n.BitLen() <= maxShortBits {
		return n
	}
	canonical := n.canonical.Load()
	if canonical == nil {
		canonical = canonicals.intern(n)
		n.canonical.Store(canonical)
	}
	return canonical
}

// Hash returns the same for equal numbers. Like Equal, it reads a long number only once
// in its life, by way of Key.
func (n *Number) Hash() uint32 {
	if n.BitLen() > maxShortBits {
		return uint32(maphash.Comparable(seed, n.Key().long))
	}
	return uint32(n.hashDigits())
}

// Equal reports whether two numbers are equal.
func (n *Number) Equal(other *Number) bool {
	if n.BitLen() > maxShortBits {
		return n.Key() == other.Key()
	}
	return n.Cmp(&other.Int) == 0
}

func (n *Number) hashDigits() uint64 {
	var h maphash.Hash
	h.SetSeed(seed)
	maphash.WriteComparable(&h, n.Sign())
	for _, word := range n.Bits() {
		maphash.WriteComparable(&h, word)
	}
	return h.Sum64()
}

// Number returns the number that k stands for, or nil.
func (k Key) Number() *Number {
	if k.short == "" {
		return k.long
	}
	n := new(big.Int).SetBytes([]byte(k.short[1:]))
	if int8(k.short[0]) < 0 {
		n.Neg(n)
	}
	return New(n)
}

// A table has one of each number, for as long as something else keeps it alive.
type table struct {
	sync.Mutex
	byHash map[uint64][]weak.Pointer[Number]
}

var (
	canonicals = table{byHash: make(map[uint64][]weak.Pointer[Number])}
	seed       = maphash.MakeSeed()
)

func (t *table) intern(n *Number) *Number {
	sum := n.hashDigits()

	t.Lock()
	defer t.Unlock()
	for _, p := range t.byHash[sum] {
		if known := p.Value(); known != nil && known.Cmp(&n.Int) == 0 {
			return known
		}
	}
	t.byHash[sum] = append(t.byHash[sum], weak.Make(n))
	runtime.AddCleanup(n, t.prune, sum)
	return n
}

func (t *table) prune(sum uint64) {
	t.Lock()
	defer t.Unlock()
	t.byHash[sum] = slices.DeleteFunc(t.byHash[sum], func(p weak.Pointer[Number]) bool { return p.Value() == nil })
	if len(t.byHash[sum]) == 0 {
		delete(t.byHash, sum)
	}
}
