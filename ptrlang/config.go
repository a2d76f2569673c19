package ptrlang

import (
	"cmp"
	"fmt"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/ptrlang/internal/vm"
)

// Config holds a machine's options. The zero Config gives the defaults.
//
// OnStep, OnCollect and Record are called hooks. They run on the goroutine that runs the machine.
// A hook may read the machine, but gets [ErrBusy] if it runs or changes the machine. If a hook
// panics, the run can still be resumed.
type Config struct {
	// MaxNumberBits limits the size of one number. The default is 2^22, and the
	// least is 64.
	MaxNumberBits int

	// MaxNumberBytes limits the total size of the reachable numbers that do not
	// fit in 63 bits, which are called big. Each counts as 96 bytes, plus 8 for every
	// 64 bits, and its copies count nothing. The default is 64 MiB, plus 128 bytes for
	// each cell of memSize.
	MaxNumberBytes int64

	// MaxWorkPerCell stops a run that does too much collecting for each cell that it allocates, as
	// can happen when memory is nearly full. Once [gc.Stats.Work] passes this many times the cells
	// allocated, plus the work of a few full collections, a statement that finds no room without
	// collecting fails with [ErrLimit]. Nothing is lost: the run can go on after
	// [Machine.SetMemSize]. The same run always stops at the same place.
	//
	// Zero means no bound. MaxWorkPerCell does not bound a run's time; [Machine.RunFuel] does.
	MaxWorkPerCell int

	// These tune the collector as in [gc.Config]. They change the speed of a run, the ids
	// that it gets, its fuel and where MaxWorkPerCell stops it, and nothing else.
	NoGenerations bool
	YoungCells    int
	Stress        bool

	// ShortPauses keeps each step's share of collecting small, however large the heap, as in
	// [gc.Config]. The limit stays exact, and most runs take longer. It gives [ErrConfig] with
	// NoGenerations, or with a memSize above gc.MaxCells/4.
	ShortPauses bool

	// Funcs are the functions that the program may call: see [Options].
	Funcs map[string]Func

	// NoNative keeps hot loops from being compiled to machine code, as they are on
	// linux/amd64. It changes the speed of a run, and nothing else.
	NoNative bool

	// OnStep, if set, is called after each step. It slows a run many times over.
	OnStep func(Step)

	// OnCollect, if set, is called for each collection. The call comes at the end of the step that
	// caused the collection, before OnStep.
	OnCollect func(gc.Collection)

	// Record, if set, is asked before each collection whether OnCollect should get a
	// [gc.Recording] of it. A recording's first roots are the variables, in the order of
	// [Machine.Names]. What gc calls host values are the big numbers.
	Record func(gc.Collection) bool
}

// A Step is one executed assignment, or one test of a condition.
type Step struct {
	Line   int
	Source string // the statement, without indentation or comment
	Op     string // the operation or function, or "const", "if" or "while"
	Name   string // the variable assigned or tested
	Value  Value  // the value of Name after the step
}

const (
	defaultNumberBits  = 1 << 22
	leastNumberBits    = 64
	baseNumberBytes    = 64 << 20
	numberBytesPerCell = 128
)

func checkMemSize(memSize int) error {
	if memSize < 0 {
		return fmt.Errorf("%w: got memSize %d, want 0 or more", ErrConfig, memSize)
	}
	return nil
}

// numberBytesLimit returns Config.MaxNumberBytes, or the default if that is 0.
func numberBytesLimit(configured int64, memSize int) int64 {
	return cmp.Or(configured, baseNumberBytes+numberBytesPerCell*int64(min(memSize, gc.MaxCells)))
}

// forVM checks c, and converts it to a vm.Config with the defaults filled in. The caller must set
// OnStep and Funcs.
func (c Config) forVM(memSize int) (vm.Config, error) {
	err := checkMemSize(memSize)
	switch {
	case c.MaxNumberBits != 0 && c.MaxNumberBits < leastNumberBits:
		err = fmt.Errorf("%w: got MaxNumberBits %d, want %d or more", ErrConfig, c.MaxNumberBits, leastNumberBits)
	case c.MaxNumberBytes < 0:
		err = fmt.Errorf("%w: got MaxNumberBytes %d, want 0 or more", ErrConfig, c.MaxNumberBytes)
	case c.MaxWorkPerCell < 0:
		err = fmt.Errorf("%w: got MaxWorkPerCell %d, want 0 or more", ErrConfig, c.MaxWorkPerCell)
	case c.YoungCells < 0:
		err = fmt.Errorf("%w: got YoungCells %d, want 0 or more", ErrConfig, c.YoungCells)
	}
	return vm.Config{
		MemSize:       memSize,
		NoNative:      c.NoNative,
		MaxNumberBits: cmp.Or(c.MaxNumberBits, defaultNumberBits),
		Heap: gc.Config{
			MaxHostBytes:   numberBytesLimit(c.MaxNumberBytes, memSize),
			MaxWorkPerCell: c.MaxWorkPerCell,
			NoGenerations:  c.NoGenerations,
			ShortPauses:    c.ShortPauses,
			YoungCells:     c.YoungCells,
			Stress:         c.Stress,
			OnCollect:      c.OnCollect,
			Record:         c.Record,
		},
	}, err
}
