package native

import (
	"slices"

	x86 "github.com/ptrlang/ptrgc/ptrlang/internal/native/amd64"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// A short if needs no jump, which the processor might guess wrongly. Its body is
// computed either way, and each result is kept only if the condition, its guard, is true.

// maxGuarded is the length of the longest such body.
const maxGuarded = 2

var cheapOps = []syntax.Op{syntax.Const, syntax.Add, syntax.Sub}

// isGuard reports whether the instruction at i is an if that needs no jump.
func (c *compiler) isGuard(i int) bool {
	test := &c.instrs[i]
	if test.Op != syntax.If || !c.hasRun(i) || test.IfFalse-test.IfTrue > maxGuarded {
		return false
	}
	for pc := test.IfTrue; pc < test.IfFalse; pc++ {
		in := &c.Program.Code[pc]
		if !slices.Contains(cheapOps, in.Op) || c.Hints(int(pc))&^NumberResult != HasRun || in.Dst == test.A && pc+1 < test.IfFalse {
			return false
		}
	}
	return true
}

// guarded emits the present instruction, for if the variable guard is true. If it
// is false no check counts, and the step is refunded.
func (c *compiler) guarded(guard int32) {
	in, before, choose, exit := &c.instrs[c.i], c.known, c.NewLabel(), c.exit()
	test, dst := c.operand(guard, false), c.operand(in.Dst, false)
	c.exitLabel = c.aside(func() {
		c.Imm(x86.CMP, x86.W64, test.at, 0)
		c.JumpIf(x86.Equal, choose)
		c.Jump(exit)
	})
	c.keepDst = true
	r := c.compute(in)
	c.keepDst = false
	c.load(x86.AX, x86.R(r.in))

	c.Bind(choose)
	c.Imm(x86.CMP, x86.W64, test.at, 1) // only 0 is below
	c.MoveIf(x86.Below, x86.AX, dst.at)
	c.Imm(x86.ADC, x86.W64, x86.R(fuelReg), 0)
	c.known, c.flagsVar = before, syntax.None
	delete(c.objects, in.Dst)
	c.assign(in.Dst, result{x86.AX, r.traits & c.traits(dst)})
}
