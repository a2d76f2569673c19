package ptrlang

import (
	"context"
	"fmt"
	"math"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/lend"
	"github.com/ptrlang/ptrgc/ptrlang/internal/compile"
	"github.com/ptrlang/ptrgc/ptrlang/internal/vm"
)

// A Machine is one run of a [Program]: its variables, its heap and its place in
// the code. It is for one goroutine at a time, and needs no closing.
type Machine struct {
	vm       *vm.Machine
	config   *Config // as given, but with only the Funcs that the program names
	call     *Call   // reused for every call of a Func; nil if there are no Funcs
	detached bool    // set by DoPtr, whose addresses belong to no machine
	lender
}

// A lender gives this module's commands and tests access to the vm, without exporting it.
type lender = lend.Lender[vm.Internals]

// NewMachine returns a machine at the start of p, with memSize cells of memory.
// It takes memory only as the program uses it. An error matches [ErrConfig].
func NewMachine(p *Program, memSize int, config Config) (*Machine, error) {
	if p == nil || p.code == nil {
		return nil, fmt.Errorf("%w: got no program, want one from Compile", ErrConfig)
	}
	m := new(Machine)
	c, err := m.configure(p.code, memSize, config)
	if err != nil {
		return nil, err
	}
	if m.vm, err = vm.New(p.code, c); err != nil {
		return nil, err
	}
	m.lender = lend.New(m.vm.Internals())
	return m, nil
}

// Clone returns a copy of m that uses the given config. The copy has m's memSize, place in the
// program, variables and objects, with the same object ids. Its steps, fuel and statistics
// continue from m's. If config has m's limits and collector settings, the copy runs exactly as m
// would. Otherwise later objects may get other ids.
//
// Clone only reads m, so many goroutines may call it at once, while none uses m otherwise. An
// address from m is stale in the clone: get it again from a variable. An error matches
// [ErrConfig] as for [NewMachine], or [ErrLimit] if m's big numbers exceed config's limits.
func (m *Machine) Clone(config Config) (*Machine, error) {
	if m.vm == nil {
		return nil, errZeroMachine
	}
	return m.cloneIn(m.vm.MemSize(), config)
}

// cloneIn is Clone with another memSize.
func (m *Machine) cloneIn(memSize int, config Config) (*Machine, error) {
	clone := new(Machine)
	c, err := clone.configure(m.vm.Program, memSize, config)
	if err != nil {
		return nil, err
	}
	var f *vm.Fault
	clone.vm, f = m.vm.Clone(c)
	if f != nil {
		return nil, m.hostError(f)
	}
	clone.lender = lend.New(clone.vm.Internals())
	return clone, nil
}

// configure checks config, stores it in m, and converts it to a vm.Config.
func (m *Machine) configure(p *compile.Program, memSize int, config Config) (vm.Config, error) {
	c, err := config.forVM(memSize)
	if err != nil {
		return c, err
	}
	if config.OnStep != nil {
		c.OnStep = m.stepHook(config.OnStep)
	}
	m.config = &config
	c.Funcs, err = m.bind(p, config.Funcs)
	return c, err
}

func (m *Machine) stepHook(onStep func(Step)) func(*compile.Instr) {
	return func(in *compile.Instr) {
		f, r := m.vm.Program.File, in.Dst
		if in.Op.IsHeader() {
			r = in.A
		}
		s := &f.Stmts[in.Stmt]
		onStep(Step{int(s.Line), f.Source(s), f.OpName(s), f.Names[r], m.export(m.vm.Register(r))})
	}
}

// Run runs the program until it ends, fails, or ctx is done. It returns nil if
// the program has ended, and otherwise an [*Error].
//
// Cancellation takes effect within milliseconds, or when the one collection,
// fill or big-number operation under way ends. The error then matches ctx.Err(),
// and the context's cause.
//
// Calling Run again resumes. A run that is stopped and resumed any number of
// times gets the same variables, object ids and step count as one that is not.
// After a failure, the failed statement is tried again. Once the program has ended,
// Run does nothing: to run it again, call [Machine.Reset] first.
func (m *Machine) Run(ctx context.Context) error { return m.RunSteps(ctx, math.MaxInt64) }

// RunSteps is [Machine.Run] with a budget. If the program has not ended after
// exactly that many more steps, the error matches [ErrStepLimit].
func (m *Machine) RunSteps(ctx context.Context, steps int64) error {
	if steps < 0 {
		return fmt.Errorf("%w: got a budget of %d steps, want 0 or more", ErrConfig, steps)
	}
	return m.run(ctx, vm.Budget{Steps: steps, Fuel: vm.NoFuelLimit})
}

// RunFuel is like [Machine.Run], but with a budget of fuel, which bounds the time that it takes:
// see [Machine.Fuel]. Once this call has used that much fuel, it stops before the next step, with
// an error that matches [ErrOutOfFuel]. The run can then be resumed.
//
// A step is never split, so the last step may exceed the budget by its own cost. To spread a total
// budget over several calls, subtract Fuel from the total before each call.
func (m *Machine) RunFuel(ctx context.Context, fuel int64) error {
	if fuel < 0 {
		return fmt.Errorf("%w: got %d units of fuel, want 0 or more", ErrConfig, fuel)
	}
	return m.run(ctx, vm.Budget{Steps: math.MaxInt64, Fuel: fuel})
}

func (m *Machine) run(ctx context.Context, budget vm.Budget) error {
	if m.vm == nil {
		return errZeroMachine
	}
	f := m.vm.Run(ctx, budget)
	if f == nil || f == vm.Busy {
		return m.hostError(f)
	}
	return m.runError(ctx, f)
}

var errZeroMachine = fmt.Errorf("%w: got a zero Machine, want one from NewMachine", ErrConfig)

// readable returns the vm or, for the zero Machine, an empty one.
func (m *Machine) readable() *vm.Machine {
	if m.vm != nil {
		return m.vm
	}
	empty, _ := vm.New(new(Program).compiled(), vm.Config{}) // the zero Config is valid
	return empty
}

// Reset puts the machine back at the start of its program, with no variables. It then runs just as
// a new one would, but reuses the memory that it has allocated; [Machine.Collect] releases that
// memory. All its addresses go stale. If a hook or a [Func] calls Reset, it does nothing.
func (m *Machine) Reset() { m.readable().Reset() }

// SetMemSize changes memSize while the machine is not running. A run that is out of memory can
// then be resumed with more. The default of [Config.MaxNumberBytes] changes with memSize, and
// [Machine.Reset] keeps both new limits.
//
// If more is reachable than the new limits allow, the error matches [ErrOutOfMemory] or
// [ErrLimit], and the limits stay as they were. Like [Machine.Collect], SetMemSize may change
// which ids later objects get.
func (m *Machine) SetMemSize(memSize int) error {
	if m.vm == nil {
		return errZeroMachine
	}
	if err := checkMemSize(memSize); err != nil {
		return err
	}
	return m.hostError(m.vm.SetLimits(memSize, numberBytesLimit(m.config.MaxNumberBytes, memSize)))
}

// Steps returns the number of steps executed so far.
func (m *Machine) Steps() int64 { return m.readable().Steps }

// Fuel returns the fuel that has been used so far, by any of the Run methods. Fuel is a repeatable
// measure of work, roughly in proportion to time. A step costs 1, plus the cells that it
// allocates, the collector's [gc.Stats.Work], a price for big numbers that grows with their
// lengths, and what a [Func] declares with [Call.UseFuel].
//
// The count is the same with and without native code, however often the run is stopped and
// resumed. It depends on memSize and on the collector's settings, and may change between releases.
// It leaves out what the host does between runs, and starts from 0 after [Machine.Reset] or
// [Restore].
func (m *Machine) Fuel() int64 { return m.readable().Fuel() }

// Stats are a run's totals so far.
type Stats struct {
	Steps     int64
	LiveCells int // the cells reachable from the variables, exactly
	gc.Stats

	NativeSteps int64 // the steps that ran as machine code
}

// Stats returns the run's statistics. Counting the live cells takes time in
// proportion to them, but does not collect, or affect the run in any way.
func (m *Machine) Stats() Stats {
	v := m.readable()
	return Stats{Steps: v.Steps, LiveCells: v.LiveCells(), Stats: v.Heap.Stats(), NativeSteps: v.NativeSteps}
}

// Collect runs a full collection now, and releases the memory that is not in use. Collecting may
// change which ids later objects get.
func (m *Machine) Collect() error { return m.hostError(m.readable().Collect()) }

// Verify checks the machine's heap, as [gc.Heap.Verify] does.
func (m *Machine) Verify() error { return m.readable().Heap.Verify() }
