package vm

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/lend"
	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang/internal/bignum"
	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	"github.com/ptrlang/ptrgc/ptrlang/internal/fault"
	"github.com/ptrlang/ptrgc/ptrlang/internal/snapshot"
	"github.com/ptrlang/ptrgc/ptrlang/internal/syntax"
)

// These are the largest values that a valid snapshot holds, on any platform.
const (
	maxSavedCells = 1 << 28
	maxSavedID    = 1<<31 - 2
	maxSavedSteps = 1 << 62
)

// Restore gives a new machine the state that Save wrote, and checks all that it reads. If Restore
// fails, the machine must not be used.
func (m *Machine) Restore(r *snapshot.Reader) error {
	m.restorePlace(r)
	m.restoreVariables(r)
	numbers := m.restoreHeap(r)
	if err := r.Close(); err != nil {
		return err
	}
	m.checkValues(r, m.regs)
	for o := range m.Heap.Objects() {
		m.checkValues(r, m.Heap.View(o.Addr))
	}
	// The host may pass in a copy of any restored big number, so list them all in m.shared.
	m.shared.grow(m, len(numbers))
	for _, id := range numbers {
		m.shared.add(m, m.numberWithID(id), numberHandle(int(id)))
	}
	return r.Err()
}

func (m *Machine) restorePlace(r *snapshot.Reader) {
	p, line := m.Program, int32(r.Number("the line", math.MaxInt32))
	m.pc = slices.IndexFunc(p.Code, func(in compile.Instr) bool { return p.File.Stmts[in.Stmt].Line == line })
	m.Failed, m.Steps = r.Flag("the mark of failure"), int64(r.Number("the step count", maxSavedSteps))
	if line == 0 && !m.Failed {
		m.pc = len(p.Code)
	} else if m.pc < 0 {
		r.Invalid("it stands at line %d, where there is no statement", line)
	}
}

func (m *Machine) restoreVariables(r *snapshot.Reader) {
	for {
		name := r.String("a variable's name", math.MaxInt32)
		if name == "" {
			return
		}
		reg, ok := m.lookup(name)
		if !ok {
			reg = m.addVariable(name)
		}
		if m.defined[reg] || !syntax.IsName(name) {
			r.Invalid("the variable %q is there twice, or has no valid name", text.Shorten(name))
		}
		m.regs[reg] = restoreValue(r)
		m.define(reg)
	}
}

func restoreValue(r *snapshot.Reader) gc.Value {
	switch n := r.Number("a value", math.MaxUint64); {
	case n&1 == 0:
		return gc.Int(int64(n>>2) ^ -int64(n>>1&1))
	case n>>2 == 0 || n>>2 > maxSavedID:
		r.Invalid("an id is out of range")
		return gc.Value{}
	case n&3 == valueNumber:
		return numberHandle(int(n >> 2))
	default:
		return gc.Address(int(n>>2), int(r.Number("an offset", maxSavedCells)))
	}
}

// restoreHeap reads the objects and big numbers into the heap, and returns the big numbers' ids.
func (m *Machine) restoreHeap(r *snapshot.Reader) (numbers []int32) {
	heap := lend.From(m.Heap).Load(len(m.regs))
	defer heap.Finish()
	for r.Err() == nil {
		record := r.Number("a record", maxSavedCells<<2|3)
		switch kind, n := record&3, int(record>>2); {
		case record == recordEnd:
			return numbers
		case heap.IDs() >= heap.MostIDs():
			r.Refuse(fmt.Errorf("%w: the snapshot's ids go past %d, which takes more than %d cells of memory",
				fault.ErrOutOfMemory, heap.MostIDs(), m.config.MemSize))
		case kind == recordGap && 1 <= n && n <= maxGap:
			heap.Skip(n)
		case kind == recordObject:
			if !heap.Object(n) {
				r.Refuse(m.tooManyCells(heap.Cells() + n))
			}
			for ; n > 0 && r.Err() == nil; n-- {
				heap.Cell(restoreValue(r))
			}
		case record == recordNumber:
			if n := m.restoreNumber(r); n != nil && !heap.Host(n, numberBytes(n)) {
				r.Refuse(fmt.Errorf("%w: the snapshot's big numbers hold more than %d bytes", fault.ErrLimit, m.config.Heap.MaxHostBytes))
			}
			numbers = append(numbers, int32(heap.IDs()))
		default:
			r.Invalid("a record is of no known kind")
		}
	}
	return nil
}

func (m *Machine) tooManyCells(n int) error {
	if n <= m.config.MemSize {
		return fmt.Errorf("%w: the snapshot has %d cells or more, and no heap holds more than %d", fault.ErrLimit, n, gc.MaxCells)
	}
	return fmt.Errorf("%w: the snapshot has %d cells or more, %d allowed", fault.ErrOutOfMemory, n, m.config.MemSize)
}

func (m *Machine) restoreNumber(r *snapshot.Reader) *bignum.Number {
	negative, size := r.Flag("a sign"), int(r.Number("a number's length", math.MaxInt32))
	var n big.Int
	if size <= m.config.MaxNumberBits/8+1 {
		n.SetBytes(r.Bytes("a number", size))
	}
	if negative {
		n.Neg(&n)
	}
	switch _, isSmall := bignum.Small(&n); {
	case size > m.config.MaxNumberBits/8+1 || n.BitLen() > m.config.MaxNumberBits:
		r.Refuse(fmt.Errorf("%w: the snapshot has a number of %d bytes, want at most %d bits in one number", fault.ErrLimit, size, m.config.MaxNumberBits))
	case isSmall:
		r.Invalid("a big number is not big")
	default:
		return bignum.New(&n)
	}
	return nil
}

// checkValues checks that each handle refers to a big number, a cell, or an empty object.
func (m *Machine) checkValues(r *snapshot.Reader, values []gc.Value) {
	for _, v := range values {
		if _, ok := m.Heap.Add(v, 0); ok || v.IsInt() {
			continue
		}
		_, err := m.Heap.Len(v)
		if v.IsHost() {
			_, err = m.Heap.Host(v)
		}
		if err != nil || v.Offset() != 0 {
			r.Invalid("%v refers to nothing", v)
			return
		}
	}
}
