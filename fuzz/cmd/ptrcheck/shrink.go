package main

import (
	"errors"
	"math/big"
	"slices"
	"strings"

	"github.com/ptrlang/ptrgc/fuzz/internal/model"
)

// Shrinking is bounded by counts and not by time, so that the same seed gives the same run.
const (
	maxShrinkTries      = 1000
	maxShrinkBreakdowns = 40 // each costs a restart, and perhaps a timeout
)

// shrink returns a failure of the same kind as f, in the smallest fair program that it finds.
func (k *checker) shrink(f *failure) *failure {
	hasty := *k
	hasty.timeout /= 10 // confirm waits the whole time
	tries, breakdowns := 0, 0
	for shrunk := true; shrunk; {
		shrunk = false
		for _, p := range smaller(f.program) {
			r, fair := p.vet()
			if !fair || r.Kind == model.Syntax {
				continue
			}
			if tries == maxShrinkTries || breakdowns == maxShrinkBreakdowns {
				return f
			}
			tries++
			next := hasty.check(p)
			if next == nil {
				continue
			}
			if breakdown(next.err) != nil {
				breakdowns++
			}
			if errors.Is(breakdown(next.err), breakdown(f.err)) {
				f, shrunk = next, true
				break
			}
		}
	}
	return f
}

// smaller returns programs that are simpler than p, the boldest changes first. Not all are fair.
func smaller(p program) []program {
	return slices.Concat(withoutLines(p), withoutHeaders(p), withSimplerWords(p))
}

// withoutLines returns p less each run of lines, of a few lengths.
func withoutLines(p program) (all []program) {
	for _, n := range []int{8, 4, 3, 2, 1} {
		for end := len(p); end >= n; end-- {
			all = append(all, slices.Concat(p[:end-n], p[end:]))
		}
	}
	return all
}

// withoutHeaders returns p with each if or while in turn replaced by its body.
func withoutHeaders(p program) (all []program) {
	for i, header := range p {
		if strings.Contains(header, "=") {
			continue
		}
		q := slices.Concat(p[:i], p[i+1:])
		for j := i; j < len(q) && depth(q[j]) > depth(header); j++ {
			q[j] = q[j][1:]
		}
		all = append(all, q)
	}
	return all
}

// withSimplerWords returns p with one constant nearer to 0, or with one operand replaced by
// a variable that is first assigned earlier, which may leave the operand's own line unneeded.
func withSimplerWords(p program) (all []program) {
	var assigned []string
	for i, line := range p {
		words := strings.Fields(line)
		replace := func(at int, substitutes []string) {
			for _, word := range substitutes {
				q, changed := slices.Clone(p), slices.Clone(words)
				changed[at] = word
				q[i] = line[:depth(line)] + strings.Join(changed, " ")
				all = append(all, q)
			}
		}
		switch len(words) {
		case 3:
			replace(2, nearerZero(words[2]))
		case 5:
			replace(3, assigned[:max(slices.Index(assigned, words[3]), 0)])
			replace(4, assigned[:max(slices.Index(assigned, words[4]), 0)])
		}
		if len(words) > 2 && !slices.Contains(assigned, words[0]) {
			assigned = append(assigned, words[0])
		}
	}
	return all
}

// nearerZero returns the constant less all of itself, less a half, a quarter, and so on.
func nearerZero(constant string) (all []string) {
	const most = 10
	n, ok := new(big.Int).SetString(constant, 10)
	if !ok {
		return nil
	}
	cut := new(big.Int).Set(n)
	for cut.Sign() != 0 && len(all) < most {
		all = append(all, new(big.Int).Sub(n, cut).String())
		cut.Quo(cut, big.NewInt(2))
	}
	return all
}
