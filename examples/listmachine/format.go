package listmachine

import (
	"fmt"
	"iter"
	"strings"
	"unicode"

	"github.com/ptrlang/ptrgc/examples/listmachine/internal/isa"
)

// Format returns the program written with mnemonics and labels. Compiling that gives the
// same integers again, even those that are no valid instruction. If the program has a
// [SourceMap], each line of source stands in a comment above its code.
func (p *Program) Format() string {
	labelled := p.labels()
	var b strings.Builder
	var line int32
	for pc := range p.starts() {
		if p.source != nil && p.places[pc].Line != line {
			line = p.places[pc].Line
			fmt.Fprintf(&b, "# %d: %s\n", line, asComment(p.source[line-1]))
		}
		if labelled[pc] {
			fmt.Fprintf(&b, "L%d:\n", pc)
		}

		in, text := p.code[pc], p.describe(pc)
		if in.op == isa.Invalid {
			text = fmt.Sprint(rawWord, " ", p.words[pc])
		} else if in.op.Jumps() && labelled[p.target(pc)] {
			text = fmt.Sprintf("%s L%d", text[:strings.LastIndexByte(text, ' ')], p.target(pc))
		}
		if in.op == isa.CALL && p.funcs[p.target(pc)] != "" {
			text += "  # " + asComment(p.funcs[p.target(pc)])
		}
		fmt.Fprintf(&b, "\t%s\n", text)
	}
	return b.String()
}

// starts yields the address of each instruction, reading from the first word on.
func (p *Program) starts() iter.Seq[int] {
	return func(yield func(int) bool) {
		for pc := 0; pc < len(p.words); pc += 1 + len(p.operandsAt(pc)) {
			if !yield(pc) {
				return
			}
		}
	}
}

// labels returns the addresses where an instruction starts and another jumps to.
func (p *Program) labels() map[int]bool {
	isStart := make([]bool, len(p.words))
	for pc := range p.starts() {
		isStart[pc] = true
	}
	labelled := make(map[int]bool)
	for pc := range p.starts() {
		if !p.code[pc].op.Jumps() {
			continue
		}
		if target := p.target(pc); isAddress(target, p.code) && isStart[target] {
			labelled[target] = true
		}
	}
	return labelled
}

// asComment returns text as one line, with nothing that a terminal would obey. It
// is cut short, since a listing may come back to a line any number of times.
func asComment(text string) string {
	const keep = 200 // bytes
	if len(text) > keep {
		text = strings.ToValidUTF8(text[:keep], "") + "..."
	}
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return ' '
	}, text))
}
