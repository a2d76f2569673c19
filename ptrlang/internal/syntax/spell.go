package syntax

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ptrlang/ptrgc/internal/text"
)

// A Warning is about code that is legal but probably not what was meant.
type Warning struct {
	Pos
	Msg string
}

// maxSuspects keeps the cost of Warnings linear in the size of the file.
const maxSuspects = 100

// Warnings reports each variable that is read but never assigned, and is a near
// spelling of one that is. It looks at the first maxSuspects such variables.
func (f *File) Warnings() []Warning {
	settled := make([]bool, len(f.Names)) // assigned, or already looked at
	var assigned speller
	for _, s := range f.Stmts {
		if s.Dst != None && !settled[s.Dst] {
			settled[s.Dst] = true
			assigned.add(f.Names[s.Dst])
		}
	}
	var warnings []Warning
	suspects := 0
	for _, s := range f.Stmts {
		for i, v := range []int32{s.A, s.B} {
			if v == None || settled[v] || suspects == maxSuspects {
				continue
			}
			settled[v] = true
			suspects++
			if meant := assigned.nearest(f.Names[v]); meant != "" {
				msg := fmt.Sprintf("%q is never assigned, so it reads as 0; did you mean %q?", text.Shorten(f.Names[v]), text.Shorten(meant))
				warnings = append(warnings, Warning{f.Pos(&s, FirstOperand+Part(i)), msg})
			}
		}
	}
	return warnings
}

// A speller finds the word that another is a slip for.
type speller struct {
	words  []string
	folded [][]rune
}

func fold(word string) []rune { return []rune(strings.ToLower(word)) }

func (s *speller) add(word string) {
	s.words, s.folded = append(s.words, word), append(s.folded, fold(word))
}

// nearest returns a word that differs from the given one only in case, or else
// one that is a single slip away, or else "". Words of one or two letters are
// all close to each other, so between those only case counts.
func (s *speller) nearest(word string) (near string) {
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

func nearest(word string, among []string) string {
	var s speller
	for _, w := range among {
		s.add(w)
	}
	return s.nearest(word)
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
