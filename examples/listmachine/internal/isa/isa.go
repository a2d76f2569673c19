// Package isa is the list machine's instruction set, which the machine and its
// compiler share. docs/listmachine.md says what each instruction does.
package isa

import "strings"

// An Opcode is the first word of an instruction.
type Opcode uint8

// The opcodes, with the book's numbers.
const (
	CSTI Opcode = iota
	ADD
	SUB
	MUL
	DIV
	MOD
	EQ
	LT
	NOT
	DUP
	SWAP
	LDI
	STI
	GETBP
	GETSP
	INCSP
	GOTO
	IFZERO
	IFNZRO
	CALL
	TCALL
	RET
	PRINTI
	PRINTC
	LDARGS
	STOP
	NIL
	CONS
	CAR
	CDR
	SETCAR
	SETCDR
	Invalid // the words here make no instruction
)

// Mnemonics has the name of each valid opcode.
var Mnemonics = strings.Fields(`CSTI ADD SUB MUL DIV MOD EQ LT NOT DUP SWAP LDI STI GETBP GETSP
	INCSP GOTO IFZERO IFNZRO CALL TCALL RET PRINTI PRINTC LDARGS STOP
	NIL CONS CAR CDR SETCAR SETCDR`)

var operandCounts = [Invalid + 1]int{
	CSTI: 1, INCSP: 1, GOTO: 1, IFZERO: 1, IFNZRO: 1, CALL: 2, TCALL: 3, RET: 1,
}

// IsOpcode reports whether word is a valid opcode.
func IsOpcode(word int64) bool { return 0 <= word && word < int64(Invalid) }

// Operands returns the number of words that follow op in an instruction.
func (op Opcode) Operands() int { return operandCounts[op] }

// Jumps reports whether op's last operand is a code address.
func (op Opcode) Jumps() bool { return GOTO <= op && op <= TCALL }
