package vm

import (
	"errors"
	"math/big"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/fault"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// MemSize returns the limit on cells.
func (m *Machine) MemSize() int { return m.config.MemSize }

// cellLimit returns the most cells that can be reachable: memSize, but at most gc.MaxCells.
func (m *Machine) cellLimit() int { return min(m.config.MemSize, gc.MaxCells) }

// SetLimits changes the limits on cells and on the bytes of big numbers: both or neither.
func (m *Machine) SetLimits(memSize int, numberBytes int64) *Fault {
	return m.exclusively(func() *Fault {
		err := m.Heap.SetLimit(memSize)
		if errors.Is(err, gc.ErrOutOfMemory) {
			s := m.shortage(new(big.Int), syntax.None, nil)
			s.Allowed = memSize
			return s.fault()
		}
		if err != nil {
			return m.heapFault(err)
		}

		err = m.internals.SetHostLimit(numberBytes)
		if errors.Is(err, gc.ErrHostLimit) {
			_ = m.Heap.SetLimit(m.config.MemSize) // cannot fail: the data fitted the old limit
			return faultf(fault.ErrLimit, syntax.Whole,
				"reachable big numbers hold more than %d bytes, the limit that goes with memSize %d",
				numberBytes, memSize)
		}
		if err != nil {
			return m.heapFault(err)
		}

		m.config.MemSize = memSize
		m.config.Heap.MaxHostBytes = numberBytes
		return nil
	})
}
