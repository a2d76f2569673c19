package bignum

import (
	"math/big"
	"runtime"
	"strings"
	"testing"
)

func TestParseAgreesWithSetString(t *testing.T) {
	texts := []string{"", "-", "+5", "-0", "--5", "1_0", "1.0", " 1", "1" + strings.Repeat("0", 5000), strings.Repeat("1", 2000) + "-1"}
	for _, n := range []int{1, leafDigits, leafDigits + 1, 2 * leafDigits, 2*leafDigits + 1, 7*leafDigits + 3} {
		texts = append(texts, "-"+strings.Repeat("9081726", n)[:n])
	}
	for _, s := range texts {
		want, _ := new(big.Int).SetString(s, 10)
		if got := Parse(s); got.String() != want.String() {
			t.Errorf("Parse(%.20q) = %.20s, want %.20s", s, got.String(), want.String())
		}
	}
}

func TestKeysAreEqualIfNumbersAre(t *testing.T) {
	for _, bits := range []uint{62, maxShortBits - 1, maxShortBits, 10_000} {
		n := new(big.Int).Lsh(big.NewInt(1), bits)
		negative := new(big.Int).Neg(n)
		key := New(n).Key()
		if key != New(n).Key() || key == New(negative).Key() || New(negative).Key().Number().Cmp(negative) != 0 || key.Number().Cmp(n) != 0 {
			t.Errorf("the keys of ±2^%d are wrong", bits)
		}
	}
}

func TestTableLetsGo(t *testing.T) {
	for i := range uint(100) {
		New(new(big.Int).Lsh(big.NewInt(1), 1000+i)).Key()
	}
	for range 10_000 {
		runtime.GC()
		canonicals.Lock()
		n := len(canonicals.byHash)
		canonicals.Unlock()
		if n == 0 {
			return
		}
	}
	t.Error("dead numbers stay in the table")
}

func TestEqualNumbersHashAlike(t *testing.T) {
	var numbers []*big.Int
	for _, bits := range []uint{63, maxShortBits - 1, maxShortBits, 5000} {
		n := new(big.Int).Lsh(big.NewInt(1), bits)
		numbers = append(numbers, n, new(big.Int).Neg(n), new(big.Int).Add(n, big.NewInt(1)))
	}
	for i, x := range numbers {
		for j, y := range numbers {
			a, b := New(x), New(y)
			if a.Equal(b) != (i == j) || i == j && a.Hash() != b.Hash() {
				t.Errorf("numbers %d and %d: Equal is %t, with hashes %d and %d", i, j, a.Equal(b), a.Hash(), b.Hash())
			}
		}
	}
}
