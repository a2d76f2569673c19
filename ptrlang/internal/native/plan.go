package native

// This file allocates registers, and chooses the work to hoist out of a loop.

import (
	"cmp"
	"slices"

	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	x86 "github.com/ptrlang/ptrgc/ptrlang/internal/native/amd64"
	"github.com/ptrlang/ptrgc/ptrlang/internal/native/belief"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// A plan says which variables some code keeps in registers, and which objects it looks up in
// advance. Each innermost loop has its own plan. All other code is under the outer plan, which
// keeps no variable in a register.
type plan struct {
	belief.Plan
	inherited int        // how many of Objects, at the front, are the outer plan's
	inputs    []variable // the variables whose traits are checked on entry to the loop

	prologue x86.Label // comes from Go, sets the plan up, and jumps to slotTarget
	epilogue x86.Label // stores the plan's registers, and returns to Go
}

const (
	// maxLookups bounds the objects that one plan looks up.
	maxLookups = 8

	// maxObjects bounds the objects that are cached at once: the outer plan's, and an innermost
	// loop's.
	maxObjects = 2 * maxLookups
)

// outerPlan returns the plan for a whole piece of code, given its uses.
func outerPlan(uses []use) *plan {
	p := new(plan)
	p.addObjects(uses)
	return p
}

// innerPlan returns the plan for an innermost loop, given its uses.
func innerPlan(uses []use, outer *plan) *plan {
	p := &plan{inherited: len(outer.Objects)}
	p.Objects = slices.Clone(outer.Objects)
	p.addObjects(uses)

	for _, u := range uses {
		if u.weight == 0 {
			continue
		}
		if u.liveIn {
			p.inputs = append(p.inputs, u.variable)
		}
		if len(p.Registers) < len(variableRegs) {
			p.Registers = append(p.Registers, u.variable)
		}
	}
	return p
}

// addObjects adds the variables that are used as addresses, and stay within one object.
func (p *plan) addObjects(uses []use) {
	for _, u := range uses {
		hasRoom := len(p.Objects) < p.inherited+maxLookups
		if hasRoom && u.isBase && !u.changesObject && !slices.Contains(p.Objects, u.variable) {
			p.Objects = append(p.Objects, u.variable)
		}
	}
}

// A use sums up what some instructions do with a variable.
type use struct {
	variable      variable
	weight        int  // the number of reads and writes that a register would speed up
	liveIn        bool // the variable is read before it is assigned
	isBase        bool // the variable is used as an address
	changesObject bool // the variable is assigned, other than by a move within its object
}

// A useTable records, for each variable, how some instructions read and write it.
type useTable map[variable]*use

func (t useTable) of(v variable) *use {
	if t[v] == nil {
		t[v] = &use{variable: v}
	}
	return t[v]
}

// usesIn returns a use for each variable of those instrs that have run, busiest first.
func (src Source) usesIn(instrs []instr) []use {
	table := make(useTable)
	for i := range instrs {
		in := &instrs[i]
		switch {
		case !in.hints.has(HasRun):
			// An instruction that has never run is not compiled.
		case in.Op.IsHeader():
			table.of(in.A) // adds no weight, since a branch usually tests the flags
		case in.Op == syntax.Const:
			table.noteWrite(in)
		default:
			src.noteReads(table, in)
			table.noteWrite(in)
		}
	}

	uses := make([]use, 0, len(table))
	for _, u := range table {
		uses = append(uses, *u)
	}
	slices.SortFunc(uses, func(a, b use) int {
		return cmp.Or(cmp.Compare(b.weight, a.weight), cmp.Compare(a.variable, b.variable))
	})
	return uses
}

func (src Source) noteReads(table useTable, in *instr) {
	read := func(v variable, writes compile.Writes, asBase bool) {
		if table[v] == nil {
			table.of(v).liveIn = true
		}
		if !src.IsConstant(v, writes) {
			u := table[v]
			u.weight++
			u.isBase = u.isBase || asBase
		}
	}
	addsToAddress := in.Op == syntax.Add && in.hints.has(AddressA)
	read(in.A, in.WritesA, in.Op == syntax.Get || in.Op == syntax.Set || addsToAddress)
	read(in.B, in.WritesB, false)
}

func (t useTable) noteWrite(in *instr) {
	u := t.of(in.Dst)
	if !in.movesInPlace() {
		u.changesObject = true
	}
	if isComparison := in.Op.IsComparison(); !isComparison { // a comparison usually stays in the flags
		u.weight++
	}
}

// movesInPlace reports whether in's template can only move its target along the object
// that it points into, or else make an integer of it.
func (in *instr) movesInPlace() bool {
	addsInteger := in.Op == syntax.Add && in.hints.has(AddressA) && !in.hints.has(AddressB)
	return in.Dst == in.A && (in.Op == syntax.Set || addsInteger)
}

// loadPlan loads p's registers, and looks up its objects from the given index on.
// Every variable must be in memory.
func (e *emitter) loadPlan(p *plan, firstObject int) {
	for i, v := range p.Registers {
		e.load(variableRegs[i], home(v))
	}
	for i := firstObject; i < len(p.Objects); i++ {
		e.lookUp(home(p.Objects[i]), belief.ObjectAt(i))
	}
}

// spill stores p's registers, after which every variable is in memory.
func (e *emitter) spill(p *plan) {
	for i, v := range p.Registers {
		e.store(home(v), variableRegs[i])
	}
}

// loadFixedRegisters loads the registers that have one job throughout, on coming from Go.
func (e *emitter) loadFixedRegisters() {
	e.load(budgetReg, slot(slotBudget))
	e.load(varsReg, slot(slotVars))
	e.loadHeapRegisters()
}

func (e *emitter) emitPrologue(p *plan) {
	e.Bind(p.prologue)
	e.loadFixedRegisters()
	e.loadPlan(p, 0)
	e.JumpTo(slot(slotTarget))
}

// emitEpilogue expects the result of encodeExit in AX.
func (e *emitter) emitEpilogue(p *plan) {
	e.Bind(p.epilogue)
	e.spill(p)
	e.store(slot(slotBudget), budgetReg)
	e.store(slot(slotExit), ax)
	e.Return()
}
