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

// A Func is a host function. It returns either an Input and nil Objects, or Objects to allocate,
// in which case the result is the address of the first.
type Func func(ctx context.Context, a, b gc.Value) (Input, Objects, error)

// A callState describes the call of a Func that is under way.
type callState struct {
	instr    *compile.Instr // nil if no call is under way
	reserved bool           // Reserve has promised the Func room for its result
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

// KeepInCall keeps an object alive until the Func that is running returns. It does nothing if no
// Func is running.
func (m *Machine) KeepInCall(addr gc.Value) {
	if m.calling.instr != nil {
		m.kept.add(m.Heap, addr)
	}
}

// StoreInCall stores a value in a cell, on behalf of the running Func. The cell must exist, and
// its object must have been passed to KeepInCall. If the cell held an address, that object is kept
// alive too, since the Func may know the address from an earlier call.
func (m *Machine) StoreInCall(cell gc.Value, in Input) *Fault {
	if m.calling.instr == nil {
		return Busy
	}
	v, _ := m.Heap.TryLoad(cell, 0)
	if v.IsAddress() {
		m.kept.add(m.Heap, v)
	}
	// The cell is cleared first, so that a big number in it does not count against the new value.
	defer func() { _ = m.Heap.Store(cell, 0, v) }() // cannot fail: the cell exists
	_ = m.Heap.Store(cell, 0, gc.Value{})
	return m.setInput(&v, in)
}

// censusPrice is the fuel for each cell that Reserve has to count.
const censusPrice = 4

// Reserve returns the fault that the running Func would get if it returned new objects of that
// many cells in all, or nil if they would fit. The new objects would hold the addresses in held,
// which must have been passed to KeepInCall.
func (m *Machine) Reserve(cells int, held iter.Seq[gc.Value]) *Fault {
	switch {
	case m.calling.instr == nil:
		return Busy
	case cells < 0:
		return faultf(fault.ErrNegativeSize, syntax.Operation, "got %d cells, want 0 or more", cells)
	}

	// The old value of the assigned variable must survive Reserve, since the Func may yet fail.
	// The heap can thus tell only whether the cells fit with that value alive. If they do not, a
	// census counts what is reachable without it.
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
