package vm

import "math"

// This file counts fuel. Most fuel is read from counters that step, the fast loop and native code
// all keep anyway: the steps, and the heap's cells allocated and work. The rest is for big numbers
// and calls, and is charged by execute, which alone handles those. The three ways of running
// therefore always agree on the count.

// A Budget is the most that one run may use.
type Budget struct {
	Steps int64
	Fuel  int64 // or NoFuelLimit
}

// NoFuelLimit is the Budget.Fuel of a run that skips the checks on fuel. Fuel is still counted.
const NoFuelLimit = -1

// A fuelMeter counts the fuel of runs, and not what the host does to the heap between them.
type fuelMeter struct {
	used int64 // the fuel of earlier runs, plus this run's calls of UseFuel

	// These fields describe the run under way. The fields start and end are the values of
	// readCounters at which the run began, and at which its fuel runs out.
	running, limited bool
	start, end       int64
	charged          bool // set by UseFuel; runToLoop clears and tests it
}

// An allowance bounds what the fast loop or native code may do, apart from taking steps, before
// the fuel must be checked again. An instruction that would exceed the allowance is left to
// execute.
type allowance struct {
	cells  int64 // cells that may be allocated
	stores int64 // calls of Heap.Store that are sure to cause no collector work
}

// unlimited is the allowance of a run with no limit on fuel.
var unlimited = allowance{cells: math.MaxInt64, stores: math.MaxInt64}

// Fuel returns the fuel that runs have used. The count stops rising at math.MaxInt64.
func (m *Machine) Fuel() int64 {
	if !m.fuel.running {
		return m.fuel.used
	}
	return saturatingAdd(m.fuel.used, m.readCounters()-m.fuel.start)
}

// UseFuel adds fuel to the cost of the step under way. It does nothing outside a run, or if fuel
// is negative.
func (m *Machine) UseFuel(fuel int64) {
	if f := &m.fuel; f.running && fuel > 0 {
		f.used = saturatingAdd(f.used, fuel)
		f.charged = true
		f.end = max(f.end-fuel, 0)
	}
}

func (m *Machine) readCounters() int64 {
	spent, _ := m.internals.Spent()
	return m.Steps + spent
}

func (m *Machine) startMeter(budget int64) {
	f := &m.fuel
	f.running, f.limited = true, budget != NoFuelLimit
	f.start = m.readCounters()
	f.end = saturatingAdd(f.start, max(budget, 0))
	m.allowed = unlimited
}

func (m *Machine) stopMeter() { m.fuel = fuelMeter{used: m.Fuel()} }

// allowAll sets m.allowed so that all the remaining fuel may go on cells, and returns the
// remaining fuel.
func (m *Machine) allowAll() (left int64) {
	spent, freeStores := m.internals.Spent()
	left = m.fuel.end - m.Steps - spent
	m.allowed = allowance{cells: left, stores: int64(freeStores)}
	return left
}

// shareFuel divides the remaining fuel in half: a number of steps, which it returns, and the cells
// in m.allowed. The fast loop and native code stop when either half is used up, so they cannot
// overrun the fuel, and each such stop at least halves what remains.
func (m *Machine) shareFuel() (steps int64) {
	left := m.allowAll()
	steps = left - left/2
	m.allowed.cells -= steps
	return steps
}

// stillAffords reports whether some fuel remains, and enough for that many steps. It sets
// m.allowed to the fuel that those steps would leave.
func (m *Machine) stillAffords(steps int64) bool {
	left := m.allowAll()
	m.allowed.cells -= steps
	return left >= steps && left > 0
}

// saturatingAdd adds two numbers that are not negative.
func saturatingAdd(a, b int64) int64 { return a + min(b, math.MaxInt64-a) }
