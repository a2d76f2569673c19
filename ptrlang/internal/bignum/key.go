package bignum

import (
	"hash/maphash"
	"math/big"
	"runtime"
	"slices"
	"sync"
	"weak"
)

// A Key is a comparable form of a Number: two keys are == if their numbers are equal. A short
// number, of up to maxShortBits, is copied into its key. The key of a long number points to its
// canonical Number, which all equal long numbers share. The zero Key stands for no number.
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

// Canonical returns the one Number that represents all long numbers equal to n, or n itself if it
// is short. From then on n keeps the result alive, so hold the result in place of n.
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

// Hash returns a hash that is the same for equal numbers. Hash and Equal read the digits of a long
// number only the first time, and afterwards use its canonical pointer.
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

// A table interns numbers. It holds each weakly, for as long as something else keeps it alive.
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
