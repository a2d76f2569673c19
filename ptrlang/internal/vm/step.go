package vm

import (
	"context"
	"math"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	"github.com/ptrlang/ptrgc/ptrlang/internal/fault"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// step executes the next instruction. An instruction that fails is not counted as a step, and
// changes nothing except that its operands become defined variables.
func (m *Machine) step(ctx context.Context) *Fault {
	in := &m.Program.Code[m.pc]
	if in.Op.IsHeader() {
		m.pc = int(in.IfFalse)
		if isTrue(m.read(in.A)) {
			m.pc = int(in.IfTrue)
		}
		if m.profile != nil {
			m.profile.enter(m.pc)
		}
	} else {
		if f := m.execute(ctx, in); f != nil {
			return f
		}
		m.define(in.Dst)
		m.pc++
	}
	m.Steps++
	return nil
}

func (m *Machine) read(r int32) gc.Value {
	m.define(r)
	return m.regs[r]
}

// isTrue reports whether v is not 0. It relies on 0 never being stored as a big number.
func isTrue(v gc.Value) bool { return v.Bits() != 0 }

func fromBool(b bool) gc.Value {
	if b {
		return gc.Int(1)
	}
	return gc.Int(0)
}

// execute carries out an assignment.
func (m *Machine) execute(ctx context.Context, in *compile.Instr) *Fault {
	dst := &m.regs[in.Dst]
	if in.Op == syntax.Const {
		return m.setConst(dst, m.Program.Consts[in.A])
	}
	a, b := m.read(in.A), m.read(in.B)
	switch in.Op {
	case syntax.Call:
		return m.call(ctx, in, a, b)
	case syntax.Alloc:
		return m.alloc(in, a, b)
	case syntax.Get:
		return m.get(in, a, b)
	case syntax.Set:
		return m.set(in, a, b)
	case syntax.Add:
		return m.add(dst, a, b)
	case syntax.Sub, syntax.Mul, syntax.Div, syntax.Mod:
		if (in.Op == syntax.Div || in.Op == syntax.Mod) && !isTrue(b) {
			return faultf(fault.ErrDivideByZero, syntax.SecondOperand, "%s is 0, want any other divisor for %s", m.name(in.B), in.Op)
		}
		return m.arithmetic(dst, in.Op, a, b)
	case syntax.Lt:
		*dst = fromBool(m.compare(a, b) < 0)
	case syntax.Gt:
		*dst = fromBool(m.compare(a, b) > 0)
	case syntax.Eq:
		*dst = fromBool(m.compare(a, b) == 0)
	case syntax.Leq:
		*dst = fromBool(m.compare(a, b) <= 0)
	case syntax.Geq:
		*dst = fromBool(m.compare(a, b) >= 0)
	case syntax.And:
		*dst = fromBool(isTrue(a) && isTrue(b))
	case syntax.Or:
		*dst = fromBool(isTrue(a) || isTrue(b))
	case syntax.Nand:
		*dst = fromBool(!isTrue(a) || !isTrue(b))
	default:
		panic(in.Op.Unhandled())
	}
	return nil
}

func (m *Machine) setConst(dst *gc.Value, c compile.Const) *Fault {
	if c.Big != nil {
		return m.setBig(dst, c.Big)
	}
	*dst = c.Small
	return nil
}

// add stores a+b in *dst. The sum is an address if it moves an address within its object, and
// otherwise a number.
func (m *Machine) add(dst *gc.Value, a, b gc.Value) *Fault {
	if b.IsAddress() || !isTrue(a) {
		a, b = b, a
	}
	if a.IsHost() && !isTrue(b) { // adding 0 is how a program copies, so share the number
		m.UseFuel(readPrice)
		*dst = a
		return nil
	}
	if b.IsInt() {
		if addr, ok := m.Heap.Add(a, clampInt(b)); ok {
			*dst = addr
			return nil
		}
	}
	return m.arithmetic(dst, syntax.Add, a, b)
}

func (m *Machine) alloc(in *compile.Instr, count, init gc.Value) *Fault {
	n := clampInt(count)
	if count.IsHost() {
		n = m.Big(count).Sign() * math.MaxInt
	}
	switch {
	case count.IsAddress():
		return m.wantNumber(in, syntax.FirstOperand, in.A, "count")
	case n < 0:
		return faultf(fault.ErrNegativeSize, syntax.FirstOperand, "%s is %s, want a count of 0 or more", m.name(in.A), m.describe(count))
	}
	if err := m.Heap.AllocInto(&m.regs[in.Dst], n, init); err != nil {
		if in.B == in.Dst {
			return m.allocFault(err, count, syntax.None)
		}
		return m.allocFault(err, count, in.Dst)
	}
	if m.profile != nil {
		m.profile.onAlloc(int(m.Program.File.Stmts[in.Stmt].Line), m.regs[in.Dst].ID(), n)
	}
	return nil
}

func (m *Machine) get(in *compile.Instr, addr, offset gc.Value) *Fault {
	switch {
	case !addr.IsAddress():
		return m.wantAddress(in)
	case offset.IsAddress():
		return m.wantNumber(in, syntax.SecondOperand, in.B, "offset")
	}
	if offset.IsInt() {
		if v, ok := m.Heap.TryLoad(addr, clampInt(offset)); ok {
			m.regs[in.Dst] = v
			return nil
		}
	}
	return m.outOfBounds(in, addr, offset)
}

func (m *Machine) set(in *compile.Instr, addr, v gc.Value) *Fault {
	if !addr.IsAddress() {
		return m.wantAddress(in)
	}
	if m.Heap.Store(addr, 0, v) != nil {
		return m.outOfBounds(in, addr, gc.Int(0))
	}
	return m.add(&m.regs[in.Dst], addr, gc.Int(1))
}

// clampInt returns the integer v as an int, clamped to the range of int. No object is large enough
// for the clamping to change a result.
func clampInt(v gc.Value) int {
	if math.MaxInt == math.MaxInt64 {
		return int(v.Int())
	}
	return int(min(max(v.Int(), math.MinInt), math.MaxInt))
}
