package text

import (
	"slices"
	"strings"
)

// A Speller suggests the word that a misspelt one was meant to be. The zero Speller knows no
// words.
type Speller struct {
	words  []string
	folded [][]rune
}

func fold(word string) []rune { return []rune(strings.ToLower(word)) }

// Add makes word one of those that Nearest may return.
func (s *Speller) Add(word string) {
	s.words, s.folded = append(s.words, word), append(s.folded, fold(word))
}

// Nearest returns a known word that differs from the given one only in case, or else one that
// differs by one added, dropped or changed letter or one swap of neighbours, or else "". Words of
// one or two letters are all close to each other, so between those only case counts.
func (s *Speller) Nearest(word string) (near string) {
	a := fold(word)
	for i, b := range s.folded {
		if slices.Equal(a, b) {
			return s.words[i]
		}
		if near == "" && max(len(a), len(b)) > 2 && oneSlipApart(a, b) {
			near = s.words[i]
		}
	}
	return near
}

// Nearest returns the word in among that word is most likely a misspelling of, or "".
func Nearest(word string, among []string) string {
	var s Speller
	for _, w := range among {
		s.Add(w)
	}
	return s.Nearest(word)
}

// oneSlipApart reports whether adding, dropping or changing a letter, or
// swapping two neighbours, turns a into b.
func oneSlipApart(a, b []rune) bool {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return len(a) <= 1 && len(b) <= 1 || len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
}
