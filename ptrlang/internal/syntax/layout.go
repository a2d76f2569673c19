package syntax

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang/internal/fault"
)

// A layout turns indentation into depth, a line at a time.
type layout struct {
	strict      bool
	levels      []string // the indentation of each open level; each extends the last
	afterHeader bool     // the last statement may be given a body
}

// place returns the depth of the statement on l, if there is one.
func (y *layout) place(l line) (int, *problem) {
	if y.strict {
		if p := y.checkStrict(l); p != nil {
			return 0, p
		}
	}
	if l.code == "" {
		return 0, nil
	}
	indent := strings.Map(plainSpace, l.indent)
	if y.levels == nil {
		y.levels = []string{indent}
	}
	last := y.levels[len(y.levels)-1]
	switch {
	case indent == last:
	case strings.HasPrefix(indent, last):
		if !y.afterHeader {
			return 0, problemf(0, `got a stray indent, want %s as on the statement above; only "if" and "while" have a body`, describeIndent(last))
		}
		if len(y.levels) > MaxDepth {
			return 0, &problem{fault.ErrLimit, 0, fmt.Sprintf("nesting is deeper than %d levels", MaxDepth)}
		}
		y.levels = append(y.levels, indent)
	case strings.HasPrefix(last, indent):
		depth, ok := slices.BinarySearchFunc(y.levels, len(indent), func(level string, n int) int { return len(level) - n })
		if !ok {
			return 0, y.noSuchLevel(indent, depth)
		}
		y.levels = y.levels[:depth+1]
	default:
		return 0, problemf(0, "tabs are set against spaces: got %s, where the statement above has %s", describeIndent(indent), describeIndent(last))
	}
	return len(y.levels) - 1, nil
}

func plainSpace(r rune) rune {
	if r == '\t' {
		return r
	}
	return ' '
}

// noSuchLevel returns the problem for an indentation that matches no open level. The first level
// that is deeper is y.levels[next].
func (y *layout) noSuchLevel(indent string, next int) *problem {
	if next == 0 {
		return problemf(0, "got %s, want at least %s as on the first statement", describeIndent(indent), describeIndent(y.levels[0]))
	}
	return problemf(0, "got %s, which is no open level; want %s or %s",
		describeIndent(indent), describeIndent(y.levels[next-1]), describeIndent(y.levels[next]))
}

// checkStrict applies the rules that the strict layout adds.
func (y *layout) checkStrict(l line) *problem {
	deepest := max(len(y.levels)-1, 0)
	if y.afterHeader {
		deepest++
	}
	switch {
	case l.comment != "":
		return problemf(len(l.code), "got a comment, which strict mode does not allow")
	case l.code == "":
		return problemf(0, "got a blank line, which strict mode does not allow")
	case strings.Trim(l.indent, " ") != "":
		return problemf(0, "got a tab or a special space in the indentation, want one plain space a level in strict mode")
	case len(l.indent) > deepest:
		return problemf(0, "got %s, want at most %d: strict mode indents a body by one space", describeIndent(l.indent), deepest)
	case len(l.indent) > MaxStrictDepth:
		return problemf(0, "got %d levels of nesting, want at most %d in strict mode", len(l.indent), MaxStrictDepth)
	}
	return nil
}

func describeIndent(indent string) string {
	tabs := strings.Count(indent, "\t")
	spaces := len(indent) - tabs
	switch {
	case indent == "":
		return "no indentation"
	case tabs == 0:
		return text.Count(spaces, "space")
	case spaces == 0:
		return text.Count(tabs, "tab")
	case indent[0] == ' ':
		return text.Count(spaces, "space") + " and " + text.Count(tabs, "tab")
	}
	return text.Count(tabs, "tab") + " and " + text.Count(spaces, "space")
}
