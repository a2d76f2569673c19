package ptrlang

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/ptrlang/ptrgc/gc"
)

// Peak returns the least memSize, no greater than m's, with which m's program can run from its
// present state to its end. It runs clones of m, and leaves m unchanged. The answer is checked:
// one clone has run to the end in that many cells, and another has failed in one fewer. Peak takes
// a few times as long as one run.
//
// The clones call m's Funcs again, several times for each call that one run would make, so a
// [Func] must give the same results each time, and reach the machine only through its [Call]. The
// clones do not call OnStep, OnCollect or Record.
//
// If the run fails, even in m's memSize, Peak returns its [*Error]. For a run that never ends,
// Peak returns only when ctx is done.
func (m *Machine) Peak(ctx context.Context) (int, error) {
	if m.vm == nil {
		return 0, errZeroMachine
	}
	config := *m.config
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

// leastThatEnds returns a memSize, no greater than most, with which run succeeds, and with one
// cell fewer than which it fails. It calls run twice if guess is right. The guess can be wrong if
// the run depends on the ids of its objects, or is stopped by one of the limits that vary with
// memSize.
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

// A peakSearch finds a run's peak: the greatest sum, at any allocation, of the cells requested and
// the cells reachable.
//
// A refusal, that is an out-of-memory error, tells exactly what one allocation needs. The search
// therefore runs with the greatest need seen so far as its memSize, and raises memSize at each
// refusal. But a refusal costs a full collection, and growing data would cause one at every
// allocation. So while refusals come close together, the search allows some extra cells, called
// slack, for a segment of the run. Such a segment may hide a higher need, so it is run again
// later, unless the peak has by then reached the memSize that the segment had.
type peakSearch struct {
	config    Config
	memSize   int
	least     int       // the greatest need seen so far, in cells
	unchecked []segment // the segments that ran with slack, and so may need more than least
}

// A segment is the part of a run from the state start until the step count reaches end.
type segment struct {
	start  *Machine
	end    int64 // a step count
	enough int   // a memSize with which the segment is known to run
}

const (
	// A segment runs for segmentFuelPerCell units of fuel for each cell of the peak so far, which
	// is about what a refusal costs. The peak counts as leastSegmentCells larger than it is, since
	// each clone has to compile its loops again.
	segmentFuelPerCell, leastSegmentCells = 16, 2048

	// slackGrowth is the factor by which a slack that has proved too small grows.
	slackGrowth = 4

	// maxUnchecked bounds the segments that wait to be run again, since each holds a clone.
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

// advance runs m with s.least+slack cells until it runs out of memory or ends. If slack is not 0,
// it stops after one segment at most. It returns the slack to use next.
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

// noteRefusal reports whether err says that m ran out of memory with less than s.memSize. If so,
// it raises s.least to what the allocation needs, and returns the cells requested, up to
// gc.MaxCells.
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

// recheckAll raises s.least until every unchecked segment runs in that many cells.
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

// recheck raises s.least until seg runs in that many cells. It is a binary search that favours
// sizes near s.least, for two reasons: s.least is usually right or nearly so, and a refusal costs
// less than a success, since the next try starts where the refusal came.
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
			seg.start = m // the steps before the refusal need less than s.least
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
