// Package amd64 encodes the few baseline x86-64 instructions that the templates use.
package amd64

import (
	"encoding/binary"
	"math/bits"
)

// A Reg is a general register.
type Reg uint8

// The registers, less the stack and frame pointers, which must be left alone.
const (
	AX Reg = iota
	CX
	DX
	BX
	_
	_
	SI
	DI
	R8
	R9
	R10
	R11
	R12
	R13
	R14
	R15
)

// An Operand is a register, or memory at base + index*scale + disp.
type Operand struct {
	base, index Reg
	scale       uint8 // 0 if there is no index
	disp        int32
	isMemory    bool
}

// R returns a register as an operand.
func R(r Reg) Operand { return Operand{base: r} }

// Register returns the register that o is, and whether it is one.
func (o Operand) Register() (Reg, bool) { return o.base, !o.isMemory }

// At returns the memory at base + disp.
func At(base Reg, disp int32) Operand { return Operand{base: base, disp: disp, isMemory: true} }

// Indexed returns the memory at base + index*scale + disp. The scale is 1, 2, 4 or 8.
func Indexed(base, index Reg, scale uint8, disp int32) Operand {
	return Operand{base, index, scale, disp, true}
}

// A Width is the size of an operation. Writing 32 bits of a register clears the rest.
type Width uint8

// The widths, in bits.
const (
	W8  Width = 8
	W32 Width = 32
	W64 Width = 64
)

// An Op is an operation with a target and a source.
type Op struct {
	code      uint16 // the opcode with a register as target; 0 if there is no such form
	immediate uint8  // the opcode with an immediate as source; 0 if there is no such form
	extension uint8  // the opcode extension, in the ModRM byte, of the immediate form
}

// The operations.
var (
	ADD  = Op{0x03, 0x81, 0}
	OR   = Op{0x0b, 0x81, 1}
	ADC  = Op{0x13, 0x81, 2}
	AND  = Op{0x23, 0x81, 4}
	SUB  = Op{0x2b, 0x81, 5}
	XOR  = Op{0x33, 0x81, 6}
	CMP  = Op{0x3b, 0x81, 7}
	MOV  = Op{0x8b, 0xc7, 0}
	TEST = Op{0x85, 0xf7, 0}
	LEA  = Op{code: 0x8d}
	IMUL = Op{code: 0x0faf}
	SHL  = Op{0, 0xc1, 4}
	SHR  = Op{0, 0xc1, 5}
	SAR  = Op{0, 0xc1, 7}
)

// A Cond is a condition on the flags. Below and above are unsigned.
type Cond uint8

// The conditions.
const (
	Overflow  Cond = 0
	Below     Cond = 2
	AboveEq   Cond = 3
	Equal     Cond = 4
	NotEqual  Cond = 5
	Above     Cond = 7
	Sign      Cond = 8
	Less      Cond = 12
	GreaterEq Cond = 13
	LessEq    Cond = 14
	Greater   Cond = 15
)

// Not returns the opposite condition.
func (c Cond) Not() Cond { return c ^ 1 }

// A Label is a place in the code.
type Label int

// An Assembler collects instructions. The zero Assembler is empty.
type Assembler struct {
	code   []byte
	labels []int // offsets; -1 until bound
	jumps  []jump
}

type jump struct {
	end int // the offset just past the jump, whose last four bytes are the distance
	to  Label
}

// Reset empties a, and keeps its memory.
func (a *Assembler) Reset() {
	a.code = a.code[:0]
	a.labels = a.labels[:0]
	a.jumps = a.jumps[:0]
}

// NewLabel returns a label that has yet to be bound.
func (a *Assembler) NewLabel() Label {
	a.labels = append(a.labels, -1)
	return Label(len(a.labels) - 1)
}

// Bind puts l at the next instruction.
func (a *Assembler) Bind(l Label) { a.labels[l] = len(a.code) }

// Offset returns where l is bound.
func (a *Assembler) Offset(l Label) int { return a.labels[l] }

// Finish resolves the jumps and returns the code. It reports false if a jump's label is unbound.
func (a *Assembler) Finish() ([]byte, bool) {
	for _, j := range a.jumps {
		if a.labels[j.to] < 0 {
			return nil, false
		}
		binary.LittleEndian.PutUint32(a.code[j.end-4:], uint32(a.labels[j.to]-j.end))
	}
	return a.code, true
}

// Op emits "op dst, src", of 32 or 64 bits.
func (a *Assembler) Op(op Op, w Width, dst Reg, src Operand) { a.emit(op.code, w, uint8(dst), src) }

// Imm emits "op dst, n". Only MOV and TEST have a form of 8 bits.
func (a *Assembler) Imm(op Op, w Width, dst Operand, n int32) {
	code, isShort := op.immediate, op.immediate == SHL.immediate
	if w == W8 {
		code, isShort = code-1, true
	} else if code == ADD.immediate && n == int32(int8(n)) {
		code, isShort = code+2, true
	}

	a.emit(uint16(code), w, op.extension, dst)
	if isShort {
		a.code = append(a.code, byte(n))
	} else {
		a.code = binary.LittleEndian.AppendUint32(a.code, uint32(n))
	}
}

// Store emits "mov dst, src", of 32 or 64 bits.
func (a *Assembler) Store(w Width, dst Operand, src Reg) { a.emit(0x89, w, uint8(src), dst) }

// Mul multiplies AX by src, unsigned, into DX and AX.
func (a *Assembler) Mul(src Operand) { a.emit(0xf7, W64, 4, src) }

// Divide divides AX by src, signed, into a quotient in AX and a remainder in DX.
func (a *Assembler) Divide(src Operand) {
	a.code = append(a.code, 0x48, 0x99) // CQO
	a.emit(0xf7, W64, 7, src)
}

// SetBit emits BTS, which sets the bit of dst that bit numbers, modulo 64. Afterwards the
// condition Below holds if the bit was set already.
func (a *Assembler) SetBit(dst, bit Reg) { a.emit(0x0fab, W64, uint8(bit), R(dst)) }

// Set makes dst 1 if c holds, and otherwise 0. It keeps the flags.
func (a *Assembler) Set(c Cond, dst Reg) {
	a.emit(0x0f90+uint16(c), W8, 0, R(dst))
	a.emit(0x0fb6, W8, uint8(dst), R(dst)) // MOVZX
}

// MoveIf emits a 64-bit "mov dst, src" that takes effect only if c holds. It reads src either way.
func (a *Assembler) MoveIf(c Cond, dst Reg, src Operand) {
	a.emit(0x0f40+uint16(c), W64, uint8(dst), src)
}

// Jump emits a jump to l.
func (a *Assembler) Jump(l Label) { a.jumpWith(l, 0xe9) }

// JumpIf emits a jump to l that is taken if c holds.
func (a *Assembler) JumpIf(c Cond, l Label) { a.jumpWith(l, 0x0f, 0x80+byte(c)) }

// JumpTo emits a jump to the address in target.
func (a *Assembler) JumpTo(target Operand) { a.emit(0xff, W32, 4, target) }

// Return emits RET.
func (a *Assembler) Return() { a.code = append(a.code, 0xc3) }

func (a *Assembler) jumpWith(l Label, opcode ...byte) {
	a.code = append(append(a.code, opcode...), 0, 0, 0, 0)
	a.jumps = append(a.jumps, jump{len(a.code), l})
}

// emit writes a prefix, an opcode, and the bytes that name the operands. The field
// reg holds a register, or extends the opcode.
func (a *Assembler) emit(code uint16, w Width, reg uint8, rm Operand) {
	base, index := uint8(rm.base), uint8(rm.index)
	rex := reg>>3<<2 | index>>3<<1 | base>>3
	if w == W64 {
		rex |= 8
	}
	// With no REX prefix, the byte registers of SI and DI would mean DH and BH.
	if rex != 0 || w == W8 && !rm.isMemory && rm.base >= SI {
		a.code = append(a.code, 0x40|rex)
	}
	if code > 0xff {
		a.code = append(a.code, byte(code>>8))
	}
	a.code = append(a.code, byte(code))

	const noDisp, shortDisp, longDisp, direct, hasSIB = 0x00, 0x40, 0x80, 0xc0, 4
	mode := byte(longDisp)
	switch {
	case !rm.isMemory:
		mode = direct
	case rm.disp == 0 && rm.base != R13: // R13 with no displacement would encode "no base"
		mode = noDisp
	case rm.disp == int32(int8(rm.disp)):
		mode = shortDisp
	}
	switch modRM := mode | reg&7<<3; {
	case rm.scale != 0:
		logScale := byte(bits.TrailingZeros8(rm.scale))
		a.code = append(a.code, modRM|hasSIB, logScale<<6|index&7<<3|base&7)
	case rm.isMemory && rm.base == R12:
		a.code = append(a.code, modRM|hasSIB, hasSIB<<3|base&7)
	default:
		a.code = append(a.code, modRM|base&7)
	}
	switch mode {
	case shortDisp:
		a.code = append(a.code, byte(rm.disp))
	case longDisp:
		a.code = binary.LittleEndian.AppendUint32(a.code, uint32(rm.disp))
	}
}
