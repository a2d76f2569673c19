package ptrlang

import (
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/ptrlang/ptrgc/ptrlang/internal/snapshot"
)

// ErrSnapshot means that [Restore] was given something other than a whole snapshot,
// or one from a later release.
var ErrSnapshot = snapshot.ErrInvalid

// Save writes a snapshot of the machine, whether it is stopped, failed or finished. The snapshot
// holds the program, the next statement to run, the variables, and every object reachable from
// them. Saving changes nothing, and the same state gives the same bytes. Save returns any error
// from w.
func (m *Machine) Save(w io.Writer) error {
	if m.vm == nil {
		return errZeroMachine
	}
	s, f := snapshot.NewWriter(w, m.vm.MemSize()), m.vm.Program.File
	s.Flag(f.Options.Strict)
	for _, name := range f.Options.Funcs {
		s.String(name)
	}
	s.String("")
	s.String(f.Raw)
	m.vm.Save(s)
	return s.Close()
}

// Restore reads a snapshot, to the end of r, and returns a machine in the saved state. The saved
// objects keep their ids. Those made later may get other ids than in an unbroken run, so a program
// that orders or subtracts the addresses of different objects may get another result. Steps
// continues from the snapshot; [Machine.Fuel] and the other [Stats] do not.
//
// The snapshot is not trusted, and the limits come from memSize and config alone. A damaged
// snapshot gives [ErrSnapshot], whatever the limits, so r is read to its end even if the
// snapshot is too large. A whole one that does not fit in memSize gives [ErrOutOfMemory],
// or [ErrLimit] for the limits in config. Any other error is [ErrConfig] as for
// [NewMachine], or r's own.
//
// The source and the variables take memory beyond memSize, in proportion to their size in the
// snapshot. To bound that memory, limit the length of r.
func Restore(r io.Reader, memSize int, config Config) (*Machine, error) {
	m, err := restore(snapshot.NewReader(r), memSize, config)
	if errors.Is(err, ErrOutOfMemory) || errors.Is(err, ErrLimit) {
		return nil, restoreError{err}
	}
	return m, err
}

func restore(s *snapshot.Reader, memSize int, config Config) (*Machine, error) {
	o := Options{Strict: s.Flag("the mark of strictness")}
	for name := "."; name != ""; {
		if name = s.String("a function's name", math.MaxInt32); name != "" {
			o.Funcs = append(o.Funcs, name)
		}
	}
	src := s.String("the source", MaxSourceBytes)
	if s.Err() != nil {
		return nil, s.Err()
	}
	p, err := CompileWith(src, o)
	if err != nil {
		return nil, fmt.Errorf("%w: its program does not compile: %v", ErrSnapshot, err) //nolint:errorlint // that is not the caller's mistake
	}
	m, err := NewMachine(p, memSize, config)
	if err != nil {
		s.Refuse(err) // a function that config lacks may be a damaged name
		return nil, s.Err()
	}
	if err := m.vm.Restore(s); err != nil {
		return nil, err
	}
	return m, nil
}
