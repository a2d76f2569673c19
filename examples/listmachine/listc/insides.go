package listc

import (
	"github.com/ptrlang/ptrgc/internal/debuginfo"
	"github.com/ptrlang/ptrgc/internal/lend"
)

// A lender gives the playground the program's variables.
type lender = lend.Lender[[]debuginfo.Variable]

// describe records, for the playground, that v has its slots from v.start up to the address end.
func (c *compiler) describe(v *variable, end int64) {
	if c.isFirstPass {
		return
	}
	c.variables = append(c.variables, debuginfo.Variable{
		Name: v.name.text, IsGlobal: v.isGlobal, Slot: v.offset, Elements: v.length,
		From: v.start, To: int32(end),
	})
}

// describeParameters describes those of f, whose code has just been written.
func (c *compiler) describeParameters(f *function) {
	for _, v := range f.params {
		param := variable{name: v.name, offset: v.offset, start: int32(f.entry)} // with no elements
		c.describe(&param, c.here)
	}
}
