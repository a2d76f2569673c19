package cost

import "time"

// The prices of the ledger's work. They are round numbers fitted to measured times.
const (
	Write    = 3 // counting a store, or a root that has changed
	Object   = 3 // admitting an object or proving it dead, besides 1 for each cell
	Search   = 2 // searching a cell for cycles
	WriteOff = 1 // freeing an id, or finding a young survivor its place
)

// rootsPerCell is how many roots can be read in the time that copying a cell takes.
const rootsPerCell = 4

// Collection returns the work of a collection that reads the given numbers of roots and remembered
// cells, copies the given cells and sweeps the given ids.
func Collection(roots, remembered, copied, swept int) int64 {
	const start, perRemembered = 64, 4
	reading := int64(roots/rootsPerCell) + perRemembered*int64(remembered)
	return start + reading + int64(copied) + int64(swept)
}

// Full is the least work of a full collection.
func Full(live Amount, roots int) int64 { return Collection(roots, 0, live.Cells, live.IDs) }

// Settling returns the work of a settling that reads the given number of roots and finds no change.
func Settling(roots int) int64 {
	const start = 32
	return start + int64(roots/rootsPerCell)
}

// Slide returns the work of a compaction that reads the places of the given number of objects, and
// moves the given number of cells. Moving a cell is cheaper than copying it in a collection, which
// must also look into it.
func Slide(objects, moved int) int64 { return int64(objects + moved/4) }

// A Meter adds up work. It also times each stretch of work, which runs from one Begin to the next.
// The clock starts only once the stretch is long, since reading it would double the cost of a short
// one.
type Meter struct {
	work int64

	alarm   int64 // the work at which the stretch becomes long
	started time.Duration
}

// longWork is the work after which a stretch is timed. It takes a few microseconds.
const longWork = 1 << 10

// epoch is for reading the monotonic clock alone, in half the time of time.Now.
var epoch = time.Now()

// Now returns the time since the process started. It is never 0.
func Now() time.Duration { return time.Since(epoch) + 1 }

// Work returns all the work so far.
func (m *Meter) Work() int64 { return m.work }

// Add adds work, and never starts the clock.
func (m *Meter) Add(work int64) { m.work += work }

// Begin starts a new stretch of work, with the clock stopped.
func (m *Meter) Begin() {
	m.alarm = m.work + longWork
	m.started = 0
}

// Charge adds work that is about to be done, and starts the clock if the work since Begin then
// reaches longWork.
func (m *Meter) Charge(work int64) {
	m.work += work
	if m.work >= m.alarm {
		m.StartClock()
	}
}

// Expect starts the clock if a job that is about to copy or fill the given cells is long. It is for
// jobs that do not count as work, such as growing an array.
func (m *Meter) Expect(cells int) {
	if cells >= 4*longWork {
		m.StartClock()
	}
}

// StartClock starts timing the current stretch of work, unless it is being timed already.
//
//go:noinline
func (m *Meter) StartClock() {
	m.alarm = 1<<63 - 1
	if m.started == 0 {
		m.started = Now()
	}
}

// IsTiming reports whether the clock has been started since the last Begin.
func (m *Meter) IsTiming() bool { return m.started != 0 }

// Elapsed returns the time since the clock was started, or 0 if it has not been since Begin.
func (m *Meter) Elapsed() time.Duration {
	if m.started == 0 {
		return 0
	}
	return Now() - m.started
}
