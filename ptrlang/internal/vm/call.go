package vm

import (
	"context"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/internal/walk"
	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// A Func is a function of the host's. It gives the cells of a new object, or else nil
// for those and a result.
type Func func(ctx context.Context, a, b gc.Value) (result Input, object []Input, err error)

func (m *Machine) call(ctx context.Context, in *compile.Instr, a, b gc.Value) *Fault {
	f := m.Program.File
	index := f.Stmts[in.Stmt].Func
	result, object, err := m.config.Funcs[index](ctx, a, b)
	m.dropTemps()
	switch {
	case err != nil:
		name := f.Options.Funcs[index]
		return &Fault{Kind: err, Part: syntax.Operation, Msg: "from the function " + text.Shorten(name), Func: name}
	case object != nil:
		return m.setCells(in.Dst, object)
	}
	return m.setInput(&m.regs[in.Dst], result)
}

// StoreInCall is for a Func, and stores in a cell that exists. The function may still
// hold the address that the cell held, or the cell's own, so both are kept alive.
func (m *Machine) StoreInCall(cell gc.Value, in Input) *Fault {
	v, _ := m.Heap.TryLoad(cell, 0)
	for _, held := range []gc.Value{v, cell} {
		if held.IsAddress() && m.inTemps.Add(held.ID()) {
			m.temps = append(m.temps, held)
		}
	}
	// The cell is emptied first, so that a big number can take the room of the one before.
	defer func() { _ = m.Heap.Store(cell, 0, v) }() // which cannot fail
	_ = m.Heap.Store(cell, 0, gc.Value{})
	return m.setInput(&v, in)
}

func (m *Machine) dropTemps() { m.temps, m.inTemps = nil, walk.IDSet{} }
