package vm

import (
	"context"
	"errors"
	"iter"
	"math/big"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	"github.com/ptrlang/ptrgc/ptrlang/internal/fault"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// A Func is a function of the host's. It gives new objects, of which the first is its
// result, or else nil for those and a result.
type Func func(ctx context.Context, a, b gc.Value) (Input, Objects, error)

// A callState describes the call of a Func that is under way.
type callState struct {
	instr    *compile.Instr // nil if there is none
	reserved bool           // the function has been promised room for its result
}

func (m *Machine) call(ctx context.Context, in *compile.Instr, a, b gc.Value) *Fault {
	file := m.Program.File
	index := file.Stmts[in.Stmt].Func

	m.calling = callState{instr: in}
	result, objects, err := m.config.Funcs[index](ctx, a, b)
	reserved := m.calling.reserved
	m.endCall()

	switch {
	case err != nil:
		name := file.Options.Funcs[index]
		f := faultf(err, syntax.Operation, "from the function %s", text.Shorten(name))
		f.Func = name
		return f
	case reserved:
		return m.uninterrupted(func() *Fault { return m.setResult(in.Dst, result, objects) })
	}
	return m.setResult(in.Dst, result, objects)
}

func (m *Machine) endCall() {
	m.calling = callState{}
	m.kept.clear()
}

func (m *Machine) setResult(r int32, result Input, objects Objects) *Fault {
	if objects != nil {
		return m.setObjects(r, objects)
	}
	return m.setInput(&m.regs[r], result)
}

// KeepInCall keeps an object alive until the Func that is running returns. At any other
// time it does nothing.
func (m *Machine) KeepInCall(addr gc.Value) {
	if m.calling.instr != nil {
		m.kept.add(m.Heap, addr)
	}
}

// StoreInCall is for a Func, and stores in a cell that exists and has been kept. The
// function may know the address that the cell held from earlier, so that is kept too.
func (m *Machine) StoreInCall(cell gc.Value, in Input) *Fault {
	if m.calling.instr == nil {
		return Busy
	}
	v, _ := m.Heap.TryLoad(cell, 0)
	if v.IsAddress() {
		m.kept.add(m.Heap, v)
	}
	// The cell is emptied first, so that a big number can take the room of the one before.
	defer func() { _ = m.Heap.Store(cell, 0, v) }() // which cannot fail
	_ = m.Heap.Store(cell, 0, gc.Value{})
	return m.setInput(&v, in)
}

// censusPrice is the fuel for each cell that Reserve has to count.
const censusPrice = 4

// Reserve is for a Func. It returns the fault that the function would get if it returned
// new objects of that many cells, which held the given addresses. Those have been kept.
func (m *Machine) Reserve(cells int, held iter.Seq[gc.Value]) *Fault {
	switch {
	case m.calling.instr == nil:
		return Busy
	case cells < 0:
		return faultf(fault.ErrNegativeSize, syntax.Operation, "got %d cells, want 0 or more", cells)
	}

	// The target's old value has to outlive this, since the function may yet fail. So the
	// heap can tell only whether the cells fit beside that.
	var err error
	if cells > m.cellLimit()-m.internals.UsedCells() {
		err = m.internals.MakeRoom(new(gc.Value), cells, 0)
	}
	if errors.Is(err, gc.ErrOutOfMemory) {
		s := m.shortage(big.NewInt(int64(cells)), m.calling.instr.Dst, held)
		m.UseFuel(censusPrice * int64(s.Reachable))
		if cells > m.cellLimit()-s.Reachable {
			return s.fault()
		}
	} else if err != nil {
		return m.heapFault(err)
	}
	m.calling.reserved = true
	return nil
}
