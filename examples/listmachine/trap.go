package listmachine

import (
	"errors"
	"strconv"

	"github.com/ptrlang/ptrgc/examples/listmachine/internal/isa"
	"github.com/ptrlang/ptrgc/gc"
)

// A trap is why the dispatch loop has left the instruction at pc undone.
type trap uint8

const (
	trapNone    trap = iota // it is time to poll
	trapService             // it prints, allocates, stores, stops, or is invalid
	trapFull                // it needs more stack slots than are in use
	trapIndex               // LDI or STI reaches beyond the slots in use
	trapUnderflow
	trapOperand
	trapJump
	trapDivideByZero
	trapReference
	trapNotCons
)

// advance executes from one to fuel instructions, unless it fails.
func (m *Machine) advance(fuel int) error {
	for {
		left, t := m.execute(fuel)
		m.steps += int64(fuel - left)
		fuel = left
		switch t {
		case trapNone:
			return nil
		case trapService:
			return m.serve()
		case trapFull:
			if !m.reach(len(m.stack)) {
				return m.fault(t)
			}
		case trapIndex:
			if err := m.reachIndex(); err != nil {
				return err
			}
		default:
			return m.fault(t)
		}
	}
}

func (m *Machine) reachIndex() error {
	index := m.stack[m.sp-int(m.program.code[m.pc].op-isa.LDI)]
	if index.IsAddress() {
		return m.fault(trapReference)
	}
	if i := index.Int(); i < 0 || !m.reach(int(min(i, maxOperand))) {
		return m.errorf(ErrStack, "Index %d is outside the stack of %d words", i, m.config.StackWords)
	}
	return nil
}

func (m *Machine) fault(t trap) error {
	switch t {
	case trapFull:
		return m.errorf(ErrStack, "Stack overflow: more than %d words", m.config.StackWords)
	case trapUnderflow:
		return m.errorf(ErrStack, "Stack underflow")
	case trapOperand:
		return m.errorf(ErrCode, "Negative count of arguments")
	case trapJump:
		return m.errorf(ErrCode, "Jump outside the code of %d words", len(m.program.words))
	case trapDivideByZero:
		return m.errorf(ErrDivideByZero, "Division by zero")
	case trapReference:
		return m.errorf(ErrType, "Cannot use a reference as an integer")
	}
	return m.notCons()
}

func (m *Machine) notCons() error {
	op := m.program.code[m.pc].op
	action := [...]string{"take car", "take cdr", "set car", "set cdr"}[op-isa.CAR]
	v := m.stack[m.sp]
	if op >= isa.SETCAR {
		v = m.stack[m.sp-1]
	}
	if v == gc.Nil() {
		return m.errorf(ErrType, "Cannot %s of null", action)
	}
	return m.errorf(ErrType, "Cannot %s of the integer %v", action, v)
}

// serve executes an instruction that the dispatch loop does not.
func (m *Machine) serve() (err error) {
	switch op := m.program.code[m.pc].op; {
	case op == isa.Invalid:
		return m.invalid()
	case op == isa.STOP:
		m.stopped = true
		m.steps++
		return nil
	case op == isa.LDARGS:
		err = m.loadArgs()
	case m.sp < 0 || m.sp < 1 && op != isa.PRINTI && op != isa.PRINTC:
		err = m.fault(trapUnderflow)
	case op == isa.CONS:
		err = m.cons()
	case op == isa.SETCAR || op == isa.SETCDR:
		err = m.setField(int(op - isa.SETCAR))
	default:
		err = m.print(op)
	}
	if err == nil {
		m.pc++
		m.steps++
	}
	return err
}

func (m *Machine) cons() error {
	cell, err := m.heap.AllocOf(m.stack[m.sp-1 : m.sp+1]...)
	switch {
	case err == nil:
		m.sp--
		m.stack[m.sp] = cell
		return nil
	case errors.Is(err, gc.ErrOutOfMemory):
		return m.errorf(ErrOutOfMemory, "Out of memory")
	}
	return m.errorf(err, "Internal error: %v", err)
}

func (m *Machine) setField(k int) error {
	if m.heap.Store(m.stack[m.sp-1], k, m.stack[m.sp]) != nil {
		return m.notCons()
	}
	m.sp--
	return nil
}

func (m *Machine) print(op isa.Opcode) error {
	v := m.stack[m.sp]
	switch {
	case v.IsAddress():
		return m.fault(trapReference)
	case op == isa.PRINTC:
		return m.writeError(m.output.WriteByte(byte(v.Int())))
	}
	_, err := m.output.Write(append(strconv.AppendInt(m.output.AvailableBuffer(), v.Int(), 10), ' '))
	return m.writeError(err)
}

func (m *Machine) loadArgs() error {
	args, count := m.config.Args, len(m.config.Args)
	if next := m.program.code[m.pc+1]; next.op == isa.CALL && int(next.operand) > count {
		// In compiled source this is the call of main, even after the globals' code.
		if m.pc > 0 && m.program.source == nil {
			return m.errorf(ErrArgs, "Too few command-line arguments: got %d, want %d", count, m.program.words[m.pc+2])
		}
		count = int(next.operand)
	}
	if !m.reach(m.sp + count) {
		return m.fault(trapFull)
	}
	clear(m.stack[m.sp+1:][:count])
	for i, n := range args {
		m.stack[m.sp+1+i] = gc.Int(n)
	}
	m.sp += count
	return nil
}

func (m *Machine) invalid() error {
	words := m.program.words
	switch {
	case m.pc == len(words):
		return m.errorf(ErrCode, "Ran outside the code without reaching STOP")
	case !isa.IsOpcode(words[m.pc]):
		return m.errorf(ErrCode, "Unknown opcode %d", words[m.pc])
	}
	return m.errorf(ErrCode, "Missing operand")
}
