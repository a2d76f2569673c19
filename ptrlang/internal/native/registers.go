package native

import (
	"slices"

	x86 "github.com/ptrlang/ptrgc/ptrlang/internal/native/amd64"
)

// The processor's registers. AX, CX and DX are scratch.
const (
	frameReg, varsReg, entriesReg, cellsReg, fuelReg = x86.DI, x86.SI, x86.R8, x86.R9, x86.R10
)

// varRegs hold the plan's variables. Any that it leaves spare take turns to hold a copy of
// the variable last assigned in memory, which saves the rest of the block waiting for the store.
var varRegs = []x86.Reg{x86.BX, x86.R11, x86.R12, x86.R13, x86.R14, x86.R15}

func (c *compiler) spareRegs() []x86.Reg { return varRegs[len(c.plan.inRegs):] }

func slot(i int) x86.Operand   { return x86.At(frameReg, int32(8*i)) }
func home(r int32) x86.Operand { return x86.At(varsReg, 8*r) }

// storage returns where a variable is assigned.
func (c *compiler) storage(r int32) x86.Operand {
	if i := slices.Index(c.plan.inRegs, r); i >= 0 {
		return x86.R(varRegs[i])
	}
	return home(r)
}

// nearest returns the quickest place to read a variable from.
func (c *compiler) nearest(r int32) x86.Operand {
	spare := c.spareRegs()
	for i := len(c.copied) - 1; i >= max(len(c.copied)-len(spare), 0); i-- {
		if c.copied[i] == r {
			return x86.R(spare[i%len(spare)])
		}
	}
	return c.storage(r)
}

// store assigns src to a variable. It keeps the flags.
func (c *compiler) store(r int32, src x86.Reg) {
	at := c.storage(r)
	if at != x86.R(src) {
		c.Store(x86.W64, at, src)
	}
	if spare := c.spareRegs(); at == home(r) && len(spare) > 0 {
		c.load(spare[len(c.copied)%len(spare)], x86.R(src))
		c.copied = append(c.copied, r)
	}
}

func (c *compiler) load(dst x86.Reg, src x86.Operand) {
	if src != x86.R(dst) {
		c.Op(x86.MOV, x86.W64, dst, src)
	}
}

func (c *compiler) storeRegs(p plan) {
	for i, r := range p.inRegs {
		c.Store(x86.W64, home(r), varRegs[i])
	}
}
