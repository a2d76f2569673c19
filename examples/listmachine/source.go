package listmachine

import (
	"fmt"
	"maps"
	"slices"

	"github.com/ptrlang/ptrgc/examples/listmachine/internal/isa"
	"github.com/ptrlang/ptrgc/gc"
)

// A SourceMap ties a compiler's code to the text that it was compiled from.
type SourceMap struct {
	Text        []string       // the lines of the source
	Lines, Cols []int          // where each word of the code comes from, counted from 1
	Funcs       map[int]string // the name of each function, by its address
}

// NewProgram loads a compiler's code. The program's errors, [Machine.Calls] and
// [Program.Format] then speak of the source. An error matches [ErrConfig].
func NewProgram(words []int64, source SourceMap) (*Program, error) {
	if len(words) == 0 || len(source.Lines) != len(words) || len(source.Cols) != len(words) {
		return nil, fmt.Errorf("%w: got %d words, %d lines and %d columns, want as many of each, "+
			"and at least one", ErrConfig, len(words), len(source.Lines), len(source.Cols))
	}
	p := &Program{
		words:  slices.Clone(words),
		places: make([]place, len(words)),
		source: slices.Clone(source.Text),
		funcs:  maps.Clone(source.Funcs),
	}
	for pc, word := range words {
		line := source.Lines[pc]
		if line < 1 || line > len(source.Text) {
			return nil, fmt.Errorf("%w: got line %d of %d", ErrConfig, line, len(source.Text))
		}
		if gc.Int(word).Int() != word {
			return nil, fmt.Errorf("%w: got the word %d, want 63 bits", ErrConfig, word)
		}
		p.places[pc] = place{int32(line), int32(source.Cols[pc])}
	}
	p.decode()
	return p, nil
}

// A Call is a CALL instruction that has run, and has not yet returned.
type Call struct {
	Func      string // the function that it called, if a SourceMap names it
	PC        int    // of the instruction
	Line, Col int    // of the instruction, in the source
}

// Calls returns the calls in progress, the latest first. It reads them from the stack, so
// it stops short where the program has overwritten a return address or a saved base
// pointer.
func (m *Machine) Calls() []Call {
	const callWords = 3 // CALL m a

	var calls []Call
	limit := int64(m.sp + 1) // frames only go down, so that the walk ends
	for bp := m.bp.Int(); 2 <= bp && bp <= limit; bp = m.stack[bp-1].Int() {
		pc := m.stack[bp-2].Int() - callWords
		if pc < 0 || pc >= int64(len(m.program.words)) || m.program.code[pc].op != isa.CALL {
			break
		}
		at := m.program.places[pc]
		name := m.program.funcs[int(m.program.code[pc].target)]
		calls = append(calls, Call{name, int(pc), int(at.line), int(at.col)})
		limit = bp - 2
	}
	return calls
}
