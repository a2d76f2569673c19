package vm

import (
	"context"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// A Func is a function of the host's.
type Func func(ctx context.Context, a, b gc.Value) (Result, error)

// A Result is a new object if Cells is not nil, and otherwise Input.
type Result struct {
	Input
	Cells []Input
}

func (m *Machine) call(ctx context.Context, in *compile.Instr, a, b gc.Value) *Fault {
	f := m.Program.File
	index := f.Stmts[in.Stmt].Func
	result, err := m.config.Funcs[index](ctx, a, b)
	m.temps = nil
	switch {
	case err != nil:
		return &Fault{Kind: err, Part: syntax.Operation, Msg: "from the function " + text.Shorten(f.Options.Funcs[index])}
	case result.Cells != nil:
		return m.setCells(in.Dst, result.Cells)
	}
	return m.setInput(&m.regs[in.Dst], result.Input)
}

// StoreInCall is for a Func, and stores in a cell that exists. The function may still
// hold the address that the cell held, or the cell's own, so both are kept alive.
func (m *Machine) StoreInCall(cell gc.Value, in Input) *Fault {
	if before, _ := m.Heap.TryLoad(cell, 0); before.IsAddress() {
		m.temps = append(m.temps, before)
	}
	v := in.Small
	if in.Big != nil {
		m.temps = append(m.temps, cell)
		f := m.setBig(&v, in.Big)
		if m.temps = m.temps[:len(m.temps)-1]; f != nil {
			return f
		}
	}
	return heapFault(m.Heap.Store(cell, 0, v))
}
