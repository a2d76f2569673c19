package listmachine

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/gc/marksweep"
	"github.com/ptrlang/ptrgc/internal/codec"
	"github.com/ptrlang/ptrgc/internal/lend"
)

// The sizes of the heap in the book, and of the stack by default.
const (
	DefaultHeapWords  = 1000
	DefaultStackWords = 1_000_000
)

// Config holds a machine's options. The zero Config gives the defaults.
type Config struct {
	Collector  Collector
	StackWords int // the most that the stack may grow to

	// Args are the arguments of main, which the instruction LDARGS pushes. If the CALL
	// after it takes more, the rest are 0 in a program that has a [SourceMap] or starts
	// with that LDARGS. Any other program fails with [ErrArgs].
	Args []int64

	// Output gets what the program prints, and Trace the stack and instruction
	// before each step. Both may be nil. They are buffered, but flushed in order,
	// every few milliseconds, and when the run returns.
	Output, Trace io.Writer

	// OnCollect, if set, is called after each collection and the CONS that caused
	// it. It may only read the machine.
	OnCollect func(gc.Collection)

	// Stress, for tests, collects at every CONS and verifies the heap.
	Stress bool
}

// A Machine is one run of a [Program]. It is for one goroutine at a time.
type Machine struct {
	program *Program
	heap    heap

	// stack has the slots in recent use, and always those up to sp. The rest of
	// its capacity holds integers and nil, but no references.
	stack  []gc.Value
	pc, sp int
	bp     gc.Value

	fuel          int // set aside by execute while it calls the heap
	steps         int64
	flushedAt     int64           // in steps
	collections   []gc.Collection // not yet given to config.OnCollect
	stopped       bool            // by STOP
	output, trace *bufio.Writer
	config        Config
	lender
}

const (
	initialBP     = -999
	minStackWords = 64

	// pollSteps is how long the machine runs between looks at the context.
	pollSteps = 1 << 14

	// flushSteps is how long output may wait, so that a program that hangs shows it.
	flushSteps = 1 << 22
)

// NewMachine returns a machine at the start of p. Its heap holds heapWords/3 cons
// cells, under either collector. An error matches [ErrConfig].
func NewMachine(p *Program, heapWords int, config Config) (*Machine, error) {
	config.StackWords = cmp.Or(config.StackWords, DefaultStackWords)
	config.Args = slices.Clone(config.Args)
	switch {
	case p == nil || p.code == nil:
		return nil, fmt.Errorf("%w: got no program, want one from Compile", ErrConfig)
	case heapWords < 0 || heapWords > marksweep.MaxWords:
		return nil, fmt.Errorf("%w: got a heap of %d words, want 0 to %d", ErrConfig, heapWords, marksweep.MaxWords)
	case config.StackWords < 0 || config.StackWords > gc.MaxCells:
		return nil, fmt.Errorf("%w: got a stack of %d words, want 1 to %d", ErrConfig, config.StackWords, gc.MaxCells)
	case slices.ContainsFunc(config.Args, func(n int64) bool { return gc.Int(n).Int() != n }):
		return nil, fmt.Errorf("%w: got the arguments %d, want integers of 63 bits", ErrConfig, config.Args)
	}
	if config.Output == nil {
		config.Output = io.Discard
	}
	m := &Machine{program: p, sp: -1, bp: gc.Int(initialBP), output: bufio.NewWriter(config.Output), config: config}
	m.lender = lend.New(insides{m})
	if config.Trace != nil {
		m.trace = bufio.NewWriter(config.Trace)
	}
	var err error
	if m.heap, err = m.newHeap(heapWords); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrConfig, err)
	}
	return m, nil
}

// Run runs the program until it stops, fails, or ctx is done. It returns nil if
// the program has reached STOP, and otherwise an [*Error]. Calling it again resumes.
func (m *Machine) Run(ctx context.Context) error { return m.RunSteps(ctx, math.MaxInt64) }

// RunSteps is [Machine.Run] with a budget. If the program has not stopped after
// exactly that many more instructions, the error matches [ErrStepLimit].
func (m *Machine) RunSteps(ctx context.Context, steps int64) error {
	if m.program == nil {
		return fmt.Errorf("%w: got a zero Machine, want one from NewMachine", ErrConfig)
	}
	if steps < 0 {
		return fmt.Errorf("%w: got a budget of %d steps, want 0 or more", ErrConfig, steps)
	}
	err := m.run(ctx, m.steps+min(steps, math.MaxInt64-m.steps))
	return cmp.Or(err, m.flush())
}

func (m *Machine) flush() (err error) {
	m.flushedAt = m.steps
	if m.trace != nil {
		err = m.trace.Flush()
	}
	return m.writeError(cmp.Or(err, m.output.Flush()))
}

// Steps returns the number of instructions executed so far.
func (m *Machine) Steps() int64 { return m.steps }

func (m *Machine) run(ctx context.Context, lastStep int64) error {
	for !m.stopped {
		if err := codec.Stopped(ctx); err != nil {
			return m.errorf(err, "Stopped after %d steps (%v)", m.steps, err)
		}
		fuel := min(lastStep-m.steps, pollSteps)
		if fuel == 0 {
			return m.errorf(ErrStepLimit, "Step limit reached after %d steps", m.steps)
		}
		if m.output.Buffered() > 0 && (m.trace != nil || m.steps-m.flushedAt > flushSteps) {
			if err := m.flush(); err != nil {
				return err
			}
		}
		if m.trace != nil {
			if err := m.traceStep(); err != nil {
				return err
			}
			fuel = 1
		}
		if err := cmp.Or(m.advance(int(fuel)), m.reportCollections()); err != nil {
			return err
		}
	}
	return nil
}

// traceStep writes "[ 4 -999 #0 #17 ]{5:CSTI 1}".
func (m *Machine) traceStep() error {
	line := append(m.trace.AvailableBuffer(), "[ "...)
	for _, v := range m.stack[:m.sp+1] {
		line = append(append(line, traceText(v)...), ' ')
	}
	_, err := m.trace.Write(fmt.Appendf(line, "]{%d:%s}\n", m.pc, m.program.describe(m.pc)))
	return m.writeError(err)
}

func (m *Machine) writeError(err error) error {
	if err == nil {
		return nil
	}
	return m.errorf(err, "Cannot write: %v", err)
}

// reach brings the stack slot i into use. It reports false if there is none.
func (m *Machine) reach(i int) bool {
	if i >= m.config.StackWords {
		return false
	}
	if i < len(m.stack) {
		return true
	}
	n := min(max(i+1, 2*len(m.stack), minStackWords), m.config.StackWords)
	if old := m.stack[:cap(m.stack)]; n > len(old) {
		m.stack = make([]gc.Value, n)
		for j := copy(m.stack, old); j < n; j++ {
			m.stack[j] = gc.Nil()
		}
	}
	m.stack = m.stack[:n]
	return true
}
