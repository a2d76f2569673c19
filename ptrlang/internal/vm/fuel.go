package vm

import "math"

// This file counts fuel. Most of it is read off counters that every tier keeps anyway: the
// steps, and the heap's cells allocated and work. The rest is charged by execute, which alone
// handles big numbers and calls. So no tier can count differently from another.

// A Budget is the most that one run may use.
type Budget struct {
	Steps int64
	Fuel  int64 // or NoFuelLimit
}

// NoFuelLimit spares a run the cost of watching its fuel, which is counted all the same.
const NoFuelLimit = -1

// A fuelMeter counts the fuel of runs, and not what the host does to the heap between them.
type fuelMeter struct {
	used int64 // by earlier runs, and by the charges in this one

	// The rest is for the run under way. Start and end are values of readCounters.
	running, limited bool
	start, end       int64
	charged          bool // set by each charge, for a caller that has cleared it
}

// An allowance is what the fast loop or native code may use, beside steps, before the fuel
// has to be looked at again. An instruction that would pass it is left to execute.
type allowance struct {
	cells  int64 // to allocate
	stores int64 // calls of Heap.Store, since one of those may have to count a full journal
}

// unlimited is for a run with no limit on fuel.
var unlimited = allowance{cells: math.MaxInt64, stores: math.MaxInt64}

// Fuel returns the fuel that runs have used, or math.MaxInt64 if that is less.
func (m *Machine) Fuel() int64 {
	if !m.fuel.running {
		return m.fuel.used
	}
	return saturatingAdd(m.fuel.used, m.readCounters()-m.fuel.start)
}

// UseFuel charges the step under way. It does nothing outside a run, or if fuel is negative.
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

// allowAll makes all the fuel that is left into the allowance, and returns how much that is.
func (m *Machine) allowAll() (left int64) {
	spent, freeStores := m.internals.Spent()
	left = m.fuel.end - m.Steps - spent
	m.allowed = allowance{cells: left, stores: int64(freeStores)}
	return left
}

// shareFuel divides the fuel that is left between steps, which it returns, and the allowance.
// The fast tiers stop when either share is used up, so they cannot pass the end of the fuel,
// and each visit at least halves what is left.
func (m *Machine) shareFuel() (steps int64) {
	left := m.allowAll()
	steps = left - left/2
	m.allowed.cells -= steps
	return steps
}

// stillAffords renews the allowance, and reports whether there is fuel for so many steps too.
func (m *Machine) stillAffords(steps int64) bool {
	left := m.allowAll()
	m.allowed.cells -= steps
	return left >= steps && left > 0
}

// saturatingAdd adds two numbers that are not negative.
func saturatingAdd(a, b int64) int64 { return a + min(b, math.MaxInt64-a) }
