package native

// This file says where the code keeps things: in which registers, and in which slots
// of its frame.

import (
	x86 "github.com/ptrlang/ptrgc/ptrlang/internal/native/amd64"
	"github.com/ptrlang/ptrgc/ptrlang/internal/native/belief"
)

// The scratch registers. They hold nothing from one instruction of the program to the next.
const (
	ax = x86.AX
	cx = x86.CX
	dx = x86.DX
)

// The registers that have one job throughout.
const (
	frameReg   = x86.DI  // points to the frame
	varsReg    = x86.SI  // points to State.Vars
	entriesReg = x86.R8  // points to the heap's table of objects
	cellsReg   = x86.R9  // points to the heap's cells
	budgetReg  = x86.R10 // counts the steps that may yet be charged
)

// variableRegs hold variables, or copies of them. Package belief knows which.
var variableRegs = [...]x86.Reg{x86.BX, x86.R11, x86.R12, x86.R13, x86.R14, x86.R15}

// wordSize is the size in bytes of a slot, a variable and a cell.
const wordSize = 8

// A frame is the memory through which Go and the code pass values. It stands in for a stack frame.
// It holds no Go pointers, only addresses that are written afresh for each run.
type frame [slotCount]int64

// The first slots of a frame.
const (
	slotBudget = iota // budgetReg, while Go is running
	slotTarget        // the address that a prologue jumps to
	slotExit          // where the code stopped: see encodeExit
	slotVars          // the address of State.Vars, to load into varsReg
	firstHeapSlot
)

// The slots that follow the heap's.
const (
	slotObjects = endOfHeapSlots // two for each belief.Object: see cacheOf

	// These are written at a checkpoint.
	slotCheckpoint = slotObjects + 2*maxObjects // the checkpoint's index plus 1, or else 0
	slotLess       = slotCheckpoint + 1         // 1 if the flags say less, or else 0
	slotGreater    = slotLess + 1               // 1 if the flags say greater, or else 0
	slotRegisters  = slotGreater + 1            // one for each of variableRegs

	slotCount = slotRegisters + len(variableRegs)
)

// slot returns a slot of the frame as an operand.
func slot(i int) x86.Operand { return x86.At(frameReg, int32(wordSize*i)) }

// home returns a variable's place in State.Vars.
func home(v variable) x86.Operand { return x86.At(varsReg, wordSize*v) }

// cacheOf returns the two slots that cache the lookup of an object: twice its size, and a pointer
// to its first cell. No object moves while the code runs, so the slots stay valid.
func cacheOf(o belief.Object) (boundSlot, cellsSlot int) {
	first := slotObjects + 2*int(o-belief.ObjectAt(0))
	return first, first + 1
}

// encodeExit packs two things into one number: the next instruction's index in the loop, and
// whether the VM's step method must execute that instruction.
func encodeExit(index int, needsStep bool) int32 {
	if needsStep {
		return int32(2*index + 1)
	}
	return int32(2 * index)
}

func decodeExit(exit int64) (index int, needsStep bool) { return int(exit / 2), exit%2 == 1 }
