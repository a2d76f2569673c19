package ptrlang

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/ptrlang/ptrgc/gc"
)

// Peak returns the least memSize, up to m's, in which the rest of m's run ends. It runs clones
// of m, which stays as it is. The answer is checked: one clone has run to the end in that many
// cells, and another has failed in one fewer. That all takes a few times as long as one run.
//
// The clones call m's Funcs again, several times for each call that one run would make, so a
// [Func] must give the same results each time, and reach the machine only through its [Call].
// They call no hooks.
//
// If the run fails, even in m's memSize, Peak returns its [*Error]. For a run that never ends,
// Peak returns only when ctx is done.
func (m *Machine) Peak(ctx context.Context) (int, error) {
	if m.vm == nil {
		return 0, errZeroMachine
	}
	config := m.config
	config.OnStep, config.OnCollect, config.Record = nil, nil, nil

	// The search is for the reachable cells alone, so no other limit may vary with memSize.
	s := peakSearch{config: config, memSize: m.vm.MemSize()}
	s.config.MaxNumberBytes = numberBytesLimit(config.MaxNumberBytes, s.memSize)
	s.config.MaxWorkPerCell = 0
	s.config.ShortPauses = false // whose clones would each reserve their whole limit
	err := s.search(ctx, m)
	if err != nil {
		return 0, err
	}

	return leastThatEnds(s.least, s.memSize, func(memSize int) error {
		clone, err := m.cloneIn(memSize, config)
		if err != nil {
			return err
		}
		return clone.Run(ctx)
	})
}

// leastThatEnds returns a memSize, up to most, in which run ends, and for which one fewer is too
// little. It takes two runs if the guess is right. The guess can be wrong if the run depends on
// the ids of its objects, or is stopped by one of the limits that vary with memSize.
func leastThatEnds(guess, most int, run func(memSize int) error) (int, error) {
	low, high := 0, most // the answer is in this range
	endsInHigh := false
	for stride := 1; low < high || !endsInHigh; stride += min(stride, most-stride) {
		err := run(guess)
		isTooLittle := errors.Is(err, ErrOutOfMemory) || errors.Is(err, ErrLimit)
		switch {
		case err == nil:
			high, endsInHigh = guess, true
			guess = max(high-stride, low+(high-low)/2)
		case isTooLittle && guess < most:
			low = guess + 1
			guess = low + min(stride-1, (high-low)/2)
		default:
			return 0, err
		}
	}
	return high, nil
}

// A peakSearch finds the most cells that any allocation in a run needs, with those reachable.
//
// A refusal tells exactly what one allocation needs. So the search runs in the most that has
// been needed so far, and raises that at each refusal. But a refusal costs a full collection,
// and data that grows would have one at every allocation. So while refusals come close together
// the search allows some slack, for a segment of the run. That segment is run again at the end,
// unless the peak has by then been found to be as high as the segment was allowed.
type peakSearch struct {
	config    Config
	memSize   int
	least     int       // that the run has been seen to need
	unchecked []segment // the only parts of the run so far that may need more
}

// A segment is a part of a run.
type segment struct {
	start  *Machine
	end    int64 // in steps
	enough int   // cells in which it is known to run
}

const (
	// A segment has this much fuel for each cell, which is about what a refusal costs. A
	// small heap counts as larger, since a clone has to compile its loops again.
	segmentFuelPerCell, leastSegmentCells = 16, 2048

	// slackGrowth is the factor by which a slack that has proved too small grows.
	slackGrowth = 4

	// maxUnchecked bounds the clones that are kept.
	maxUnchecked = 8
)

// search runs a clone of m to its end, and leaves the peak in s.least.
func (s *peakSearch) search(ctx context.Context, m *Machine) error {
	s.least = m.vm.LiveCells()
	m, err := m.cloneIn(s.least, s.config)
	for slack := 0; err == nil && !m.vm.Ended(); {
		room := max(min(s.memSize, gc.MaxCells)-s.least, 0)
		slack, err = s.advance(ctx, m, min(slack, room))
		s.unchecked = slices.DeleteFunc(s.unchecked, func(seg segment) bool { return seg.enough <= s.least })
		if err == nil && (m.vm.Ended() || len(s.unchecked) == maxUnchecked) {
			err = s.recheckAll(ctx)
		}
	}
	return err
}

// advance runs m until a refusal or, if it has slack, for one segment. It returns the next slack.
func (s *peakSearch) advance(ctx context.Context, m *Machine, slack int) (int, error) {
	fuel := segmentFuelPerCell * int64(min(s.least, gc.MaxCells)+leastSegmentCells)
	seg := segment{enough: s.least + slack}
	var err error
	if slack > 0 {
		seg.start, err = m.Clone(s.config)
	}
	if err == nil {
		err = m.SetMemSize(seg.enough)
	}
	if err != nil {
		return 0, err
	}

	fuelBefore := m.Fuel()
	if slack > 0 {
		err = m.RunFuel(ctx, fuel)
	} else {
		err = m.Run(ctx)
	}
	switch requested, isRefusal := s.noteRefusal(m, err); {
	case isRefusal && m.Fuel()-fuelBefore > fuel:
		return 0, nil
	case isRefusal:
		return slackGrowth * min(slack+requested, s.least), nil
	case m.vm.Failed, err != nil && !errors.Is(err, ErrOutOfFuel):
		return 0, err
	case slack == 0:
		return 0, nil
	}

	seg.end = m.Steps()
	s.unchecked = append(s.unchecked, seg)
	growth := max(m.vm.LiveCells()-s.least, 0)
	s.least += growth
	return 2 * growth, nil
}

// noteRefusal reports whether err is a refusal that more memory may cure. If so it raises
// s.least, and returns how many cells were requested.
func (s *peakSearch) noteRefusal(m *Machine, err error) (requested int, isRefusal bool) {
	e, ok := errors.AsType[*Error](err)
	if !ok || e.Shortage == nil || m.vm.MemSize() == s.memSize {
		return 0, false
	}
	requested = s.memSize - e.Shortage.Reachable
	if n, ok := e.Shortage.Requested.Int64(); ok {
		requested = int(min(n, int64(requested)))
	}
	s.least = max(e.Shortage.Reachable+requested, m.vm.MemSize()+1)
	return min(requested, gc.MaxCells), true
}

// recheckAll raises s.least until every segment runs in it.
func (s *peakSearch) recheckAll(ctx context.Context) error {
	slices.SortFunc(s.unchecked, func(a, b segment) int { return cmp.Compare(b.enough, a.enough) })
	for _, seg := range s.unchecked {
		err := s.recheck(ctx, seg)
		if err != nil {
			return err
		}
	}
	s.unchecked = nil
	return nil
}

// recheck bisects, but keeps near s.least. That is usually right or nearly so, and a refusal
// costs less than a success, since it shortens what is left of the segment.
func (s *peakSearch) recheck(ctx context.Context, seg segment) error {
	for slack := 0; s.least < seg.enough; {
		slack = min(slack, (seg.enough-s.least)/2)
		m, err := seg.start.cloneIn(s.least+slack, s.config)
		if err != nil {
			return err
		}
		err = m.RunSteps(ctx, seg.end-m.Steps())
		requested, isRefusal := s.noteRefusal(m, err)
		switch {
		case isRefusal:
			seg.start = m // since all before it has run in less than s.least
			slack = slackGrowth * min(slack+requested, s.least)
		case m.vm.Failed, err != nil && !errors.Is(err, ErrStepLimit):
			return err
		default:
			seg.enough = m.vm.MemSize()
			slack /= slackGrowth
		}
	}
	return nil
}
