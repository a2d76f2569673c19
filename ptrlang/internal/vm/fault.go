package vm

import (
	"errors"
	"fmt"
	"math/big"
	"strings"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	"github.com/ptrlang/ptrgc/ptrlang/internal/fault"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// A Fault says why a run failed or was stopped, or why a request from the host was refused.
type Fault struct {
	Kind     error
	Part     syntax.Part // the word of the next statement that is at fault
	Msg      string
	Shortage *Shortage // for ErrOutOfMemory
	Func     string    // the name of the host function that returned Kind, or ""
}

func faultf(kind error, part syntax.Part, format string, args ...any) *Fault {
	return &Fault{Kind: kind, Part: part, Msg: fmt.Sprintf(format, args...)}
}

// heapFault explains an error from the heap, other than a lack of cells.
func (m *Machine) heapFault(err error) *Fault {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, gc.ErrHostLimit):
		return m.tooManyNumberBytes()
	case errors.Is(err, gc.ErrConfig):
		return &Fault{Kind: gc.ErrConfig, Msg: strings.TrimPrefix(err.Error(), gc.ErrConfig.Error()+": ")}
	case errors.Is(err, gc.ErrThrashing):
		return faultf(fault.ErrLimit, syntax.Operation,
			"memory is so nearly full that collecting has taken more than %s of work for each cell "+
				"allocated; with more memory the run can go on",
			text.Count(m.config.Heap.MaxWorkPerCell, "unit"))
	}
	return &Fault{Kind: err, Msg: "this is a bug in the virtual machine"}
}

func (m *Machine) name(r int32) string { return text.Shorten(m.names[r]) }

// describe formats a value for a message, without converting a huge one.
func (m *Machine) describe(v gc.Value) string {
	if !v.IsHost() {
		return v.String()
	}
	return describeNumber(&m.Big(v).Int)
}

func describeNumber(n *big.Int) string { return text.Number(n, 128) }

func (m *Machine) wantNumber(in *compile.Instr, part syntax.Part, r int32, role string) *Fault {
	return faultf(fault.ErrType, part, "%s is the address %v, want a number as %s's %s", m.name(r), m.regs[r], in.Op, role)
}

func (m *Machine) wantAddress(in *compile.Instr) *Fault {
	v := m.regs[in.A]
	hint := m.lostAddressHint(v)
	if hint == "" && m.regs[in.B].IsAddress() {
		hint = "; the address comes first"
	}
	return faultf(fault.ErrType, syntax.FirstOperand, "%s is the number %s, want an address for %s%s", m.name(in.A), m.describe(v), in.Op, hint)
}

// lostAddressHint returns a hint for an error message, on how the program may have turned an
// address into the number v. It returns "" unless v is near the numeric value of an address.
func (m *Machine) lostAddressHint(v gc.Value) string {
	const spacing = 1 << 31 // between the bases of objects
	id := (v.Int() + spacing/4) / spacing
	offset := v.Int() - id*spacing
	if !v.IsInt() || id < 1 || id >= spacing || id > m.Heap.Stats().ObjectsAllocated || offset > spacing/4 {
		return ""
	}
	const stays = "and a number never turns back into an address"
	switch n, err := m.Heap.Len(gc.Address(int(id), 0)); {
	case err != nil:
		return "; if it was an address, note that sub, or moving outside the object with add or set, gives a number, " + stays
	case offset == int64(n):
		return fmt.Sprintf("; that is one past the end of object %d (%s), where add and set give a number, %s", id, text.Count(n, "cell"), stays)
	case offset < 0 || offset > int64(n):
		return fmt.Sprintf("; that is offset %d, outside object %d (%s), where add gives a number, %s", offset, id, text.Count(n, "cell"), stays)
	}
	return fmt.Sprintf("; that is the numeric value of &%d+%d, but sub always gives a number, as does going past the end and back; to move an address back, add a negative number to it", id, offset)
}

func (m *Machine) outOfBounds(in *compile.Instr, addr, offset gc.Value) *Fault {
	n, err := m.Heap.Len(addr)
	switch {
	case err != nil:
		return m.heapFault(err)
	case n == 0:
		return faultf(fault.ErrBounds, syntax.FirstOperand, "%s points to an empty object, which has no cell to %s", m.name(in.A), in.Op)
	}
	return faultf(fault.ErrBounds, syntax.SecondOperand, "%s is %s, want an offset from %d to %d: %s is %v, in an object of %s",
		m.name(in.B), m.describe(offset), -addr.Offset(), n-1-addr.Offset(), m.name(in.A), addr, text.Count(n, "cell"))
}
