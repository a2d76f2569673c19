// Package listmachine is the stack machine of List-C and Micro-C, from Peter
// Sestoft's Programming Language Concepts. It runs on either of this module's
// heaps, and uses only what they export.
//
// [Compile] loads a compiler's .out file, or the same written with mnemonics.
// A [Machine] runs it. See docs/listmachine.md.
package listmachine

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ptrlang/ptrgc/gc"
)

type opcode uint8

const (
	opCSTI opcode = iota
	opADD
	opSUB
	opMUL
	opDIV
	opMOD
	opEQ
	opLT
	opNOT
	opDUP
	opSWAP
	opLDI
	opSTI
	opGETBP
	opGETSP
	opINCSP
	opGOTO
	opIFZERO
	opIFNZRO
	opCALL
	opTCALL
	opRET
	opPRINTI
	opPRINTC
	opLDARGS
	opSTOP
	opNIL
	opCONS
	opCAR
	opCDR
	opSETCAR
	opSETCDR
	opInvalid // the words here make no instruction
)

var mnemonics = strings.Fields(`CSTI ADD SUB MUL DIV MOD EQ LT NOT DUP SWAP LDI STI GETBP GETSP INCSP
	GOTO IFZERO IFNZRO CALL TCALL RET PRINTI PRINTC LDARGS STOP NIL CONS CAR CDR SETCAR SETCDR`)

var operandCounts = [opInvalid + 1]int{
	opCSTI: 1, opINCSP: 1, opGOTO: 1, opIFZERO: 1, opIFNZRO: 1, opCALL: 2, opTCALL: 3, opRET: 1,
}

func isOpcode(word int64) bool { return 0 <= word && word < int64(opInvalid) }

// jumps reports whether op's last operand is a code address.
func (op opcode) jumps() bool { return opGOTO <= op && op <= opTCALL }

// A Program is loaded code. It is immutable, so any number of machines and
// goroutines may share it.
type Program struct {
	words []int64

	// code has the instruction that starts at each word, since a jump may land on
	// any, and then one for running off the end.
	code []instr

	places []place // of each word in the source
}

type instr struct {
	op opcode

	// isLocal marks the GETBP in "GETBP; CSTI k; ADD", the address of a local
	// variable, which runs as one.
	isLocal bool

	// The operands, clamped to a size that is too large for any stack or program,
	// and small enough to add up.
	m, n, target int32

	value gc.Value // CSTI's operand, or k
}

const maxOperand = gc.MaxCells + 1

// opcodeAt returns the opcode of the instruction at pc, if there is a whole one.
func (p *Program) opcodeAt(pc int) opcode {
	if pc >= len(p.words) || !isOpcode(p.words[pc]) {
		return opInvalid
	}
	if op := opcode(p.words[pc]); pc+operandCounts[op] < len(p.words) {
		return op
	}
	return opInvalid
}

func (p *Program) operandsAt(pc int) []int64 {
	return p.words[pc+1 : pc+1+operandCounts[p.opcodeAt(pc)]]
}

func (p *Program) decode() {
	p.code = make([]instr, len(p.words)+1)
	p.code[len(p.words)].op = opInvalid
	clamp := func(n int64) int32 { return int32(min(max(n, -maxOperand), maxOperand)) }
	for pc := range p.words {
		in, operands := &p.code[pc], p.operandsAt(pc)
		in.op = p.opcodeAt(pc)
		if len(operands) > 0 {
			in.value, in.m, in.target = gc.Int(operands[0]), clamp(operands[0]), clamp(operands[len(operands)-1])
		}
		if in.op == opTCALL {
			in.n = clamp(operands[1])
		}
		if in.op == opGETBP && p.opcodeAt(pc+1) == opCSTI && p.opcodeAt(pc+3) == opADD {
			in.isLocal, in.value = true, gc.Int(p.words[pc+2])
		}
	}
}

// Words returns the code as the integers of a .out file.
func (p *Program) Words() []int64 { return slices.Clone(p.words) }

// describe returns the instruction at pc, as a trace shows it.
func (p *Program) describe(pc int) string {
	if pc == len(p.words) {
		return "<end>"
	}
	word := p.words[pc]
	if !isOpcode(word) {
		return "<unknown>"
	}
	text := []byte(mnemonics[word])
	for _, operand := range p.operandsAt(pc) {
		text = fmt.Append(append(text, ' '), operand)
	}
	return string(text)
}

// Format returns the program written with mnemonics and labels. Compiling that
// gives the same words again, even where they make no instruction.
func (p *Program) Format() string {
	var starts []int
	isStart := make([]bool, len(p.words))
	for pc := 0; pc < len(p.words); pc += 1 + len(p.operandsAt(pc)) {
		starts, isStart[pc] = append(starts, pc), true
	}
	hasLabel := func(in instr) bool {
		return in.op.jumps() && in.target >= 0 && int(in.target) < len(p.words) && isStart[in.target]
	}
	isTarget := make([]bool, len(p.words))
	for _, pc := range starts {
		if in := p.code[pc]; hasLabel(in) {
			isTarget[in.target] = true
		}
	}

	var b strings.Builder
	for _, pc := range starts {
		text := p.describe(pc)
		if in := p.code[pc]; in.op == opInvalid {
			text = fmt.Sprint(rawWord, " ", p.words[pc])
		} else if hasLabel(in) {
			text = fmt.Sprintf("%s L%d", text[:strings.LastIndexByte(text, ' ')], in.target)
		}
		if isTarget[pc] {
			fmt.Fprintf(&b, "L%d:\n", pc)
		}
		fmt.Fprintf(&b, "\t%s\n", text)
	}
	return b.String()
}
