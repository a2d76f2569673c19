package native

// This file checks the compiler's beliefs while the code runs. It is for tests.
//
// A belief is a fact about a variable that the compiler relies on: see package belief. A wrong
// belief changes a result only if the program goes on to depend on it, which a generated program
// seldom does. Under Source.CheckBeliefs, therefore, a checkpoint comes before each instruction.
// It saves the registers and the flags, and returns to Go. Go compares every belief there, used or
// not, with the actual state, and resumes the code. The comparison is plain Go that shares nothing
// with the templates.

import (
	"fmt"
	"slices"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	x86 "github.com/ptrlang/ptrgc/ptrlang/internal/native/amd64"
	"github.com/ptrlang/ptrgc/ptrlang/internal/native/belief"
)

// A checker emits the checkpoints of one piece of code, and later verifies them.
type checker struct {
	program     *compile.Program
	variables   []variable // all the variables that the code uses
	checkpoints []checkpoint

	suspend x86.Label // saves the registers, given a value for slotCheckpoint in DX
	resume  int       // the offset of the code that restores the registers
}

// A checkpoint is what the compiler believed before one instruction.
type checkpoint struct {
	stmt      int32 // the instruction's index in File.Stmts
	beliefs   []variableBelief
	constants map[variable]gc.Value // the operands that are built into the instruction
	resumeAt  int                   // an offset in the code
}

type variableBelief struct {
	variable variable
	belief.Belief
}

func newChecker(program *compile.Program, uses []use) *checker {
	k := &checker{program: program}
	for _, u := range uses {
		k.variables = append(k.variables, u.variable)
	}
	return k
}

func (k *checker) startPass(e *emitter) {
	k.checkpoints = k.checkpoints[:0]
	k.suspend = e.NewLabel()
}

// emitCheckpoint emits the checkpoint before in. It overwrites the scratch registers.
func (k *checker) emitCheckpoint(
	e *emitter, in *instr, beliefs *belief.State, constants map[variable]gc.Value,
) {
	resumeAt := e.NewLabel()
	e.Imm(x86.MOV, x86.W32, x86.R(dx), int32(len(k.checkpoints)+1))
	e.Jump(k.suspend)
	e.Bind(resumeAt)

	point := checkpoint{stmt: in.Stmt, constants: constants, resumeAt: e.Offset(resumeAt)}
	point.beliefs = make([]variableBelief, len(k.variables))
	for i, v := range k.variables {
		point.beliefs[i] = variableBelief{v, beliefs.Of(v)}
	}
	k.checkpoints = append(k.checkpoints, point)
}

// finish emits the code that all the checkpoints share.
//
// The instructions that save all the flags use the stack, or are not in baseline x86-64. But the
// only flags that outlive a template are those of signed comparisons, so it is enough to save the
// conditions less and greater.
func (k *checker) finish(e *emitter) {
	e.Bind(k.suspend)
	e.store(slot(slotCheckpoint), dx)
	e.Set(x86.Less, ax)
	e.store(slot(slotLess), ax)
	e.Set(x86.Greater, ax)
	e.store(slot(slotGreater), ax)
	for i, r := range variableRegs {
		e.store(slot(slotRegisters+i), r)
	}
	e.store(slot(slotBudget), budgetReg)
	e.Return()

	resume := e.NewLabel()
	e.Bind(resume)
	k.resume = e.Offset(resume)
	e.loadFixedRegisters()
	for i, r := range variableRegs {
		e.load(r, slot(slotRegisters+i))
	}
	e.load(ax, slot(slotGreater))
	e.Op(x86.CMP, x86.W64, ax, slot(slotLess))
	e.JumpTo(slot(slotTarget))
}

// runToExit verifies and resumes code that has just returned, for as long as it stops
// at checkpoints. It panics at the first wrong belief.
func (k *checker) runToExit(code *Code, s State) {
	now := suspension{s, (*frame)(code.frame)}
	for now.frame[slotCheckpoint] != 0 {
		point := &k.checkpoints[now.frame[slotCheckpoint]-1]
		now.frame[slotCheckpoint] = 0

		for _, b := range point.beliefs {
			if err := now.verify(b, point.constants); err != nil {
				file := k.program.File
				line, name := file.Stmts[point.stmt].Line, file.Names[b.variable]
				panic(fmt.Sprintf("native: wrong belief before line %d: %s %v", line, name, err))
			}
		}
		code.call(k.resume, point.resumeAt, s)
	}
}

// A suspension is the state of code that has stopped at a checkpoint.
type suspension struct {
	State
	frame *frame
}

// verify returns an error unless b is true of the stopped code. The error's text is written to
// follow the variable's name.
func (s suspension) verify(b variableBelief, constants map[variable]gc.Value) error {
	value := s.valueOf(b)

	if traits := belief.TraitsOf(value, s.Heap); !traits.Has(b.Traits) {
		return fmt.Errorf("is %v, which lacks the traits %v", value, b.Traits&^traits)
	}
	if b.Storage == belief.InBoth && s.register(b.Register) != value {
		return fmt.Errorf("is %v, but its copy is %v", value, s.register(b.Register))
	}
	if b.Object != belief.NoObject && !value.IsInt() && !s.describes(b.Object, value) {
		return fmt.Errorf("is %v, which is not in the object that was looked up", value)
	}
	if b.Flags.Valid && s.holds(b.Flags.Cond) != (value != gc.Int(0)) {
		return fmt.Errorf("is %v, but the flags say otherwise", value)
	}
	if constant, ok := constants[b.variable]; ok && value != constant {
		return fmt.Errorf("is %v, not the constant %v", value, constant)
	}
	return nil
}

// valueOf returns the value that a variable would have if the code ran on to Go.
func (s suspension) valueOf(b variableBelief) gc.Value {
	switch {
	case b.Flags.Only && s.holds(b.Flags.Cond):
		return gc.Int(1)
	case b.Flags.Only:
		return gc.Int(0)
	case b.Storage == belief.InRegister:
		return s.register(b.Register)
	default:
		return s.Vars[b.variable]
	}
}

func (s suspension) register(r x86.Reg) gc.Value {
	return gc.FromBits(s.frame[slotRegisters+slices.Index(variableRegs[:], r)])
}

// describes reports whether the cache o is right for the object of a handle.
func (s suspension) describes(o belief.Object, handle gc.Value) bool {
	boundSlot, cellsSlot := cacheOf(o)
	bound, cells := describeObject(handle, s.Heap)
	return s.frame[boundSlot] == bound && (bound == 0 || s.frame[cellsSlot] == cells)
}

// holds reports whether the flags meet cond.
func (s suspension) holds(cond x86.Cond) bool {
	less, greater := s.frame[slotLess] != 0, s.frame[slotGreater] != 0
	switch cond {
	case x86.Less:
		return less
	case x86.Greater:
		return greater
	case x86.NotEqual:
		return less || greater
	case x86.GreaterEq, x86.LessEq, x86.Equal:
		return !s.holds(cond.Not())
	default:
		panic(fmt.Sprintf("native: a checkpoint does not keep condition %d", cond))
	}
}
