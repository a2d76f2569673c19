// Package gen generates ptr programs for property tests.
//
// Every program is in the strict layout, and so valid in both.
package gen

import (
	"fmt"
	"slices"
	"strings"

	"pgregory.net/rapid"
)

var (
	comparisons = []string{"lt", "gt", "eq", "leq", "geq"}
	logic       = []string{"and", "or", "nand"}
	// numeric holds the operations that do not touch memory.
	numeric = slices.Concat([]string{"add", "sub", "mul", "div", "mod"}, comparisons, logic)
)

// A program is a source text being drawn.
type program struct {
	t         *rapid.T
	constants []string // literal operands, in order of first use
	text      strings.Builder
	depth     int // open headers
	names     int // names handed out by fresh
}

// generator returns a generator of the programs that write writes.
func generator(write func(*program)) *rapid.Generator[string] {
	return rapid.Custom(func(t *rapid.T) string {
		p := &program{t: t}
		write(p)
		var prologue strings.Builder
		for _, c := range p.constants {
			prologue.WriteString(constantName(c) + " = " + c + "\n")
		}
		return prologue.String() + p.text.String()
	})
}

// emit appends lines of ptr at the current depth. Leading tabs and empty lines
// are dropped, and leading spaces nest as usual. There are two shorthands: an
// operand may be a literal, which becomes a variable set once at the top of
// the program, and "fold x" mixes the number x into the variable sum.
func (p *program) emit(code string) {
	for line := range strings.Lines(code) {
		line = strings.TrimLeft(line, "\t")
		words := strings.Fields(line)
		if len(words) == 0 {
			continue
		}
		indent := line[:len(line)-len(strings.TrimLeft(line, " "))]
		if words[0] == "fold" {
			p.emitf("%[1]ssum = mul sum 31\n%[1]ssum = add sum %[2]s\n%[1]ssum = mod sum 1000000007", indent, words[1])
			continue
		}
		if len(words) == 5 {
			words[3], words[4] = p.operand(words[3]), p.operand(words[4])
		}
		p.text.WriteString(strings.Repeat(" ", p.depth) + indent + strings.Join(words, " ") + "\n")
	}
}

func (p *program) emitf(format string, args ...any) { p.emit(fmt.Sprintf(format, args...)) }

// under emits code, whose last line is a header, and then the header's body.
func (p *program) under(code string, body func()) {
	p.emit(code)
	p.depth++
	body()
	p.depth--
}

// operand returns the variable that stands for word, a name or a literal.
func (p *program) operand(word string) string {
	if !strings.ContainsAny(word[:1], "-0123456789") {
		return word
	}
	if !slices.Contains(p.constants, word) {
		p.constants = append(p.constants, word)
	}
	return constantName(word)
}

func constantName(literal string) string { return "k" + strings.ReplaceAll(literal, "-", "_") }

// fresh returns a name that starts with prefix and is not yet in use.
func (p *program) fresh(prefix string) string {
	p.names++
	return fmt.Sprint(prefix, p.names)
}

// between draws an integer from lo to hi inclusive.
func (p *program) between(lo, hi int) int { return rapid.IntRange(lo, hi).Draw(p.t, "n") }

// oneIn reports true about once in n draws, and shrinks to false. It tests a
// remainder because rapid favours the ends of a range.
func (p *program) oneIn(n int) bool { return p.between(0, 1<<30)%n == n-1 }

func pick[T any](p *program, from ...T) T { return from[p.between(0, 1<<30)%len(from)] }
