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

// maxSpellings bounds the names for which Warnings looks for a near spelling, to keep its cost
// linear in the size of the file.
const maxSpellings = 100

// namesForZero are the names that programs leave unassigned on purpose, to read as 0.
var namesForZero = []string{"zero", "nil", "null", "none", "nothing", "empty", "false", "nula"}

// Warnings reports, in the order of the source, each variable that is read and never assigned, and
// each loop that cannot end. A variable for which isInput is true counts as assigned.
func (f *File) Warnings(isInput func(name string) bool) []Warning {
	warnings := append(f.unassigned(isInput), f.endlessLoops()...)
	slices.SortStableFunc(warnings, func(a, b Warning) int { return a.Line - b.Line })
	return warnings
}

func (f *File) unassigned(isInput func(name string) bool) (warnings []Warning) {
	settled := make([]bool, len(f.Names)) // assigned, or already looked at
	var assigned text.Speller
	for _, s := range f.Stmts {
		if s.Dst != None && !settled[s.Dst] {
			settled[s.Dst] = true
			assigned.Add(f.Names[s.Dst])
		}
	}
	spellings := 0
	for _, s := range f.Stmts {
		for i, v := range []int32{s.A, s.B} {
			if v == None || settled[v] || isInput(f.Names[v]) {
				continue
			}
			settled[v] = true
			name, meant := f.Names[v], ""
			if spellings++; spellings <= maxSpellings {
				meant = assigned.Nearest(name)
			}
			msg := fmt.Sprintf("%q is never assigned, so it reads as 0", text.Shorten(name))
			switch n := slices.Index(numberNames, name); {
			case slices.Contains(namesForZero, strings.ToLower(name)) && !strings.EqualFold(name, meant):
				continue
			case n > 0:
				msg += fmt.Sprintf(`; put "%s = %d" before it`, name, n)
			case meant != "":
				msg += fmt.Sprintf("; did you mean %q?", text.Shorten(meant))
			}
			warnings = append(warnings, Warning{f.Pos(&s, FirstOperand+Part(i)), msg})
		}
	}
	return warnings
}

func (f *File) endlessLoops() (warnings []Warning) {
	lastAssigned := make([]int, len(f.Names)) // by variable: the last statement to assign it
	var open []int                            // each while statement whose body is still open
	closeTo := func(depth int16, end int) {
		for ; len(open) > 0 && f.Stmts[open[len(open)-1]].Depth >= depth; open = open[:len(open)-1] {
			header := open[len(open)-1]
			s := &f.Stmts[header]
			if header+1 == end {
				warnings = append(warnings, Warning{f.Pos(s, Whole), "this loop has no body, so it never ends once it starts; indent the lines that it should repeat"})
			} else if lastAssigned[s.A] <= header {
				msg := fmt.Sprintf("the loop's body never assigns %q, so the loop never ends once it starts", text.Shorten(f.Names[s.A]))
				warnings = append(warnings, Warning{f.Pos(s, FirstOperand), msg})
			}
		}
	}
	for i, s := range f.Stmts {
		if closeTo(s.Depth, i); s.Op == While {
			open = append(open, i)
		} else if s.Dst != None {
			lastAssigned[s.Dst] = i
		}
	}
	closeTo(0, len(f.Stmts))
	return warnings
}
