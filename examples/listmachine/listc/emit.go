package listc

import (
	"github.com/ptrlang/ptrgc/examples/listmachine"
	"github.com/ptrlang/ptrgc/examples/listmachine/internal/isa"
)

// An emitter writes instructions. Until reserve is called, it only counts their words.
//
// A forward jump is written with a hole for its target, which is filled in once the
// code gets there. This is called backpatching.
type emitter struct {
	code   []int64
	table  placeTable
	here   int64 // the address of the next instruction to be written
	latest pos   // where the last instruction so far comes from
}

// A hole is the address of an operand that is not yet known.
type hole int64

// reserve makes room for as many words as have been counted, and starts again at address 0.
func (e *emitter) reserve(table placeTable) {
	table.reserve(e.here)
	*e = emitter{code: make([]int64, e.here), table: table}
}

// emit writes an instruction that comes from the given place in the source.
func (e *emitter) emit(at pos, op isa.Opcode, operands ...int64) {
	start := e.here
	e.here += 1 + int64(len(operands))
	e.latest = at
	if e.code == nil {
		return
	}
	e.code[start] = int64(op)
	copy(e.code[start+1:], operands)
	for pc := start; pc < e.here; pc++ {
		e.table.set(pc, at)
	}
}

// jump writes a jump whose target is a hole.
func (e *emitter) jump(at pos, op isa.Opcode) hole {
	e.emit(at, op, 0)
	return hole(e.here - 1)
}

// land makes jumps go to the next instruction to be written.
func (e *emitter) land(jumps ...hole) {
	if e.code == nil {
		return
	}
	for _, h := range jumps {
		e.code[h] = e.here
	}
}

// operations has the instructions that follow the operands of each operator.
var operations = map[string][]isa.Opcode{
	"+":  {isa.ADD},
	"-":  {isa.SUB},
	"*":  {isa.MUL},
	"/":  {isa.DIV},
	"%":  {isa.MOD},
	"==": {isa.EQ},
	"!=": {isa.EQ, isa.NOT},
	"<":  {isa.LT},
	">=": {isa.LT, isa.NOT},
	">":  {isa.SWAP, isa.LT},
	"<=": {isa.SWAP, isa.LT, isa.NOT},

	"cons":   {isa.CONS},
	"car":    {isa.CAR},
	"cdr":    {isa.CDR},
	"setcar": {isa.SETCAR},
	"setcdr": {isa.SETCDR},
}

func (e *emitter) operation(at pos, name string) {
	for _, op := range operations[name] {
		e.emit(at, op)
	}
}

// A placeTable records where in the source each word of the code comes from. It is most
// of what compiling allocates, so it is written straight in the form that the caller gets.
type placeTable interface {
	reserve(words int64)
	set(pc int64, at pos)
}

// A wideTable has the form of a [listmachine.SourceMap].
type wideTable struct{ lines, cols []int }

func (t *wideTable) reserve(words int64) {
	t.lines = make([]int, words)
	t.cols = make([]int, words)
}

func (t *wideTable) set(pc int64, at pos) {
	t.lines[pc] = int(at.line)
	t.cols[pc] = int(at.col)
}

// A narrowTable has the form of a [listmachine.Object].
type narrowTable struct{ places []listmachine.Place }

func (t *narrowTable) reserve(words int64) { t.places = make([]listmachine.Place, words) }

func (t *narrowTable) set(pc int64, at pos) {
	t.places[pc] = listmachine.Place{Line: at.line, Col: at.col}
}
