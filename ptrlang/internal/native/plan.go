package native

import (
	"cmp"
	"slices"

	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// A plan says what a loop keeps at hand.
type plan struct {
	inRegs  []int32 // the variable in each of varRegs, if the loop is an innermost one
	inputs  []int32 // the variables that come in, whose traits are checked on entry
	objects []int32 // the variables that stay within one object, which is looked up on entry
}

// maxObjects bounds the lookups on entering a loop.
const maxObjects = 8

// A use sums up what some instructions do with a variable.
type use struct {
	variable int32
	count    int  // of reads and writes that a register would speed up
	comesIn  bool // it is read before it is assigned
	indexed  bool // it is used as an address
	leaves   bool // it is assigned, other than by moving it along its object
}

// uses returns the uses of the variables that are not constant, busiest first.
func (src Source) uses(l compile.Loop) []use {
	byVariable := make(map[int32]*use)
	note := func(r int32, count int) *use {
		if byVariable[r] == nil {
			byVariable[r] = &use{variable: r}
		}
		byVariable[r].count += count
		return byVariable[r]
	}
	for pc := l.Start; pc < l.End; pc++ {
		in := &src.Program.Code[pc]
		if src.Hints(pc)&HasRun == 0 {
			continue
		}
		if in.Op.IsHeader() {
			note(in.A, 0) // the flags mostly have it
			continue
		}
		for _, r := range []int32{in.A, in.B} {
			if in.Op != syntax.Const && byVariable[r] == nil {
				note(r, 0).comesIn = true
			}
		}
		moves := in.Op == syntax.Set || in.Op == syntax.Add && src.Hints(pc)&AddressA != 0
		if !moves || in.Dst != in.A || in.Op != syntax.Set && src.Hints(pc)&AddressB != 0 {
			note(in.Dst, 0).leaves = true
		}
		if _, compares := conditions[in.Op]; !compares {
			note(in.Dst, 1)
		}
		if in.Op == syntax.Const {
			continue
		}
		if !src.IsConstant(in.A, in.WritesA) {
			u := note(in.A, 1)
			u.indexed = u.indexed || moves || in.Op == syntax.Get
		}
		if !src.IsConstant(in.B, in.WritesB) {
			note(in.B, 1)
		}
	}
	uses := make([]use, 0, len(byVariable))
	for _, u := range byVariable {
		uses = append(uses, *u)
	}
	slices.SortFunc(uses, func(a, b use) int { return cmp.Or(b.count-a.count, int(a.variable-b.variable)) })
	return uses
}

// planFor leaves out the objects that an outer plan has looked up already.
func planFor(uses []use, innermost bool, outer plan) (p plan) {
	for _, u := range uses {
		if u.comesIn && u.count > 0 {
			p.inputs = append(p.inputs, u.variable)
		}
		if innermost && u.count > 0 && len(p.inRegs) < len(varRegs) {
			p.inRegs = append(p.inRegs, u.variable)
		}
		if u.indexed && !u.leaves && len(p.objects) < maxObjects && !slices.Contains(outer.objects, u.variable) {
			p.objects = append(p.objects, u.variable)
		}
	}
	return p
}
