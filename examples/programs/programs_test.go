package programs_test

import (
	"errors"
	"math/big"
	"os"
	"path/filepath"
	"testing"

	"github.com/ptrlang/ptrgc/ptrlang"
)

func TestPrograms(t *testing.T) {
	n := ptrlang.Int[int]
	programs := map[string]struct {
		memSize int // the least that gives this result
		want    ptrlang.Vars
		err     error
	}{
		"sum.ptr":         {2, ptrlang.Vars{"z": n(4)}, nil},
		"list.ptr":        {10, ptrlang.Vars{"sum": n(45)}, nil},
		"cycle.ptr":       {4, ptrlang.Vars{"closed": n(1000)}, nil},
		"trees.ptr":       {78, ptrlang.Vars{"nodes": n(31)}, nil},
		"sort.ptr":        {20, ptrlang.Vars{"least": n(16), "greatest": n(97)}, nil},
		"sieve.ptr":       {10_000, ptrlang.Vars{"primes": n(1229)}, nil},
		"factorial.ptr":   {0, ptrlang.Vars{"f": ptrlang.BigInt(new(big.Int).MulRange(1, 100))}, nil},
		"sharing.ptr":     {11, ptrlang.Vars{"four": n(4)}, nil},
		"generations.ptr": {22, ptrlang.Vars{"n": n(0)}, nil},
		"queue.ptr":       {18, ptrlang.Vars{"n": n(0), "full": n(1)}, nil},
		"subtree.ptr":     {21, ptrlang.Vars{"n": n(0), "side": n(0)}, nil},
		"leak.ptr":        {100, ptrlang.Vars{"n": n(20), ptrlang.ErrorVar: n(8)}, ptrlang.ErrOutOfMemory},
	}
	files, err := filepath.Glob("*.ptr")
	if err != nil || len(files) != len(programs) {
		t.Fatalf("found %v, %v; want %d programs", files, err, len(programs))
	}
	for file, p := range programs {
		t.Run(file, func(t *testing.T) {
			src, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			vars, err := ptrlang.DoPtr(string(src), p.memSize)
			if !errors.Is(err, p.err) {
				t.Fatalf("got error %v, want %v", err, p.err)
			}
			for name, want := range p.want {
				if vars[name] != want {
					t.Errorf("%s = %v, want %v", name, vars[name], want)
				}
			}
			if p.memSize > 0 {
				if _, err := ptrlang.DoPtr(string(src), p.memSize-1); !errors.Is(err, ptrlang.ErrOutOfMemory) {
					t.Errorf("with one cell fewer: got error %v, want out of memory", err)
				}
			}
		})
	}
}
