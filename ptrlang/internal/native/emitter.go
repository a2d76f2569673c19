package native

import x86 "github.com/ptrlang/ptrgc/ptrlang/internal/native/amd64"

// An emitter collects a loop's machine code and constants. It knows nothing of variables.
type emitter struct {
	x86.Assembler
	constants []int64  // stored in the frame, after its slots
	coldPaths []func() // each emits the code for one unusual case
}

func (e *emitter) reset() {
	e.Reset()
	e.constants = e.constants[:0]
	e.coldPaths = e.coldPaths[:0]
}

// cold returns the label of code for an unusual case. That code goes after the whole loop, to keep
// the usual path straight, so emit is not called until emitColdPaths.
func (e *emitter) cold(emit func()) x86.Label {
	label := e.NewLabel()
	e.coldPaths = append(e.coldPaths, func() {
		e.Bind(label)
		emit()
	})
	return label
}

func (e *emitter) emitColdPaths() {
	for len(e.coldPaths) > 0 { // a cold path may add another
		emit := e.coldPaths[0]
		e.coldPaths = e.coldPaths[1:]
		emit()
	}
}

// constant returns a frame slot that holds n. Wide constants are kept out of the machine code, so
// that a program cannot choose the bytes of executable memory.
func (e *emitter) constant(n int64) x86.Operand {
	e.constants = append(e.constants, n)
	return slot(slotCount + len(e.constants) - 1)
}

// load moves a word to dst, unless it is there already. It keeps the flags.
func (e *emitter) load(dst x86.Reg, src x86.Operand) {
	if src != x86.R(dst) {
		e.Op(x86.MOV, x86.W64, dst, src)
	}
}

// store moves a word from src, unless it is at dst already. It keeps the flags.
func (e *emitter) store(dst x86.Operand, src x86.Reg) {
	if dst != x86.R(src) {
		e.Store(x86.W64, dst, src)
	}
}

// tagBit is clear in an integer, and set in a handle: an address or a big number.
// See gc.Value.Bits.
const tagBit = 1

func (e *emitter) jumpIfInteger(value x86.Operand, to x86.Label) {
	e.Imm(x86.TEST, x86.W8, value, tagBit)
	e.JumpIf(x86.Equal, to)
}

func (e *emitter) jumpIfHandle(value x86.Operand, to x86.Label) {
	e.Imm(x86.TEST, x86.W8, value, tagBit)
	e.JumpIf(x86.NotEqual, to)
}

// An exit is a way back to Go.
type exit struct {
	index     int       // the next instruction to run, counted from the loop's start
	needsStep bool      // the code cannot do that instruction
	refund    int       // the steps that have been charged, and not taken
	epilogue  x86.Label // the epilogue of the plan in force
}

func (e *emitter) emitExit(x exit) {
	e.Imm(x86.ADD, x86.W64, x86.R(budgetReg), int32(x.refund))
	e.Imm(x86.MOV, x86.W32, x86.R(ax), encodeExit(x.index, x.needsStep))
	e.Jump(x.epilogue)
}

// sideExit returns the label of a cold path that takes x.
func (e *emitter) sideExit(x exit) x86.Label {
	return e.cold(func() { e.emitExit(x) })
}
