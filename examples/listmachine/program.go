// Package listmachine is the stack machine of List-C and Micro-C, from Peter
// Sestoft's Programming Language Concepts. It runs on either of this module's
// heaps, and uses only what they export.
//
// [Compile] loads machine code: a .out file, which is the integers that the book's
// compilers write, or the same written with mnemonics, the instructions' names. Package
// listc compiles source text. A [Machine] runs the result of either. See
// docs/listmachine.md.
package listmachine

import (
	"fmt"
	"slices"

	"github.com/ptrlang/ptrgc/examples/listmachine/internal/isa"
	"github.com/ptrlang/ptrgc/gc"
)

// A Program is loaded code. It is immutable, so any number of machines and
// goroutines may share it.
type Program struct {
	words []int64

	// code has the instruction that starts at each word, since a jump may land on
	// any, and then one for running off the end.
	code []instr

	places []Place // of each word in the source

	// These are set only for compiled source.
	source []string       // the lines that the code was compiled from
	funcs  map[int]string // names, by address
}

// An instr takes 8 bytes, since there is one for each word of the code.
type instr struct {
	op isa.Opcode

	// isLocal marks the GETBP in "GETBP; CSTI k; ADD", the address of a local
	// variable, which runs as one. Then offset is k.
	isLocal bool
	offset  int16

	// operand is the next word of the code, whatever op is. So an instruction's second
	// operand is in the instr after it. It is clamped to maxOperand.
	operand int32
}

// maxOperand is too large for any stack or program, and small enough to add up.
const maxOperand = gc.MaxCells + 1

// wideCSTI is the op of a CSTI whose constant is beyond maxOperand.
const wideCSTI = isa.Invalid + 1

// opcodeAt returns the opcode of the instruction at pc, if there is a whole one.
func (p *Program) opcodeAt(pc int) isa.Opcode {
	if pc >= len(p.words) || !isa.IsOpcode(p.words[pc]) {
		return isa.Invalid
	}
	if op := isa.Opcode(p.words[pc]); pc+op.Operands() < len(p.words) {
		return op
	}
	return isa.Invalid
}

func (p *Program) operandsAt(pc int) []int64 {
	return p.words[pc+1 : pc+1+p.opcodeAt(pc).Operands()]
}

func (p *Program) decode() {
	p.code = make([]instr, len(p.words)+1)
	p.code[len(p.words)].op = isa.Invalid
	for pc := range p.words {
		in := &p.code[pc]
		in.op = p.opcodeAt(pc)
		if pc+1 < len(p.words) {
			in.operand = int32(min(max(p.words[pc+1], -maxOperand), maxOperand))
		}
		if in.op == isa.CSTI && int64(in.operand) != p.words[pc+1] {
			in.op = wideCSTI
		}
		if in.op == isa.GETBP && p.opcodeAt(pc+1) == isa.CSTI && p.opcodeAt(pc+3) == isa.ADD {
			in.offset = int16(p.words[pc+2])
			in.isLocal = int64(in.offset) == p.words[pc+2]
		}
	}
}

// target returns the address that the jump or call at pc goes to.
func (p *Program) target(pc int) int { return int(p.code[pc+p.code[pc].op.Operands()-1].operand) }

// Words returns the code as the integers of a .out file.
func (p *Program) Words() []int64 { return slices.Clone(p.words) }

// describe returns the instruction at pc, as a trace shows it.
func (p *Program) describe(pc int) string {
	if pc == len(p.words) {
		return "<end>"
	}
	word := p.words[pc]
	if !isa.IsOpcode(word) {
		return "<unknown>"
	}
	text := []byte(isa.Mnemonics[word])
	for _, operand := range p.operandsAt(pc) {
		text = fmt.Append(append(text, ' '), operand)
	}
	return string(text)
}

// placeOf returns where the word at pc comes from. The end counts as the last word.
func (p *Program) placeOf(pc int) Place { return p.places[min(pc, len(p.places)-1)] }
