package listmachine

import (
	"fmt"
	"maps"
	"math"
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
	o := Object{
		Words:  slices.Clone(words),
		Places: make([]Place, len(words)),
		Text:   slices.Clone(source.Text),
		Funcs:  maps.Clone(source.Funcs),
	}
	for pc, line := range source.Lines {
		line = min(max(line, 0), math.MaxInt32) // so that Load sees one that is out of range
		o.Places[pc] = Place{int32(line), int32(source.Cols[pc])}
	}
	return o.Load()
}

// An Object is a compiler's code and its [SourceMap], in the form that a [Program] keeps.
type Object struct {
	Words  []int64
	Places []Place        // where each word comes from
	Text   []string       // the lines of the source
	Funcs  map[int]string // the name of each function, by its address
}

// Load is like [NewProgram], but copies nothing. So o must not be changed afterwards.
func (o *Object) Load() (*Program, error) {
	if len(o.Words) == 0 || len(o.Places) != len(o.Words) {
		return nil, fmt.Errorf("%w: got %d words and %d places, want as many of each, "+
			"and at least one", ErrConfig, len(o.Words), len(o.Places))
	}
	for pc, word := range o.Words {
		if line := int(o.Places[pc].Line); line < 1 || line > len(o.Text) {
			return nil, fmt.Errorf("%w: got line %d of %d", ErrConfig, line, len(o.Text))
		}
		if gc.Int(word).Int() != word {
			return nil, fmt.Errorf("%w: got the word %d, want 63 bits", ErrConfig, word)
		}
	}
	p := &Program{words: o.Words, places: o.Places, source: o.Text, funcs: o.Funcs}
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
		name := m.program.funcs[m.program.target(int(pc))]
		calls = append(calls, Call{name, int(pc), int(at.Line), int(at.Col)})
		limit = bp - 2
	}
	return calls
}
