package cost

import (
	"math"
	"testing"
)

func TestWeightIsThatOfWhatIsUsedMost(t *testing.T) {
	for amount, want := range map[Amount]int64{
		{Cells: 5, IDs: 2, HostBytes: 3 * HostBytesPerCell}: 5,
		{Cells: 0, IDs: 7}:                          7,
		{Cells: 5, HostBytes: 9 * HostBytesPerCell}: 9,
	} {
		earlier := Tally{Cells: 100, IDs: 200, HostBytes: 300}
		weight, since := amount.Weight(), earlier.Plus(amount).Since(earlier)
		if weight != want || since != want {
			t.Errorf("%+v weighs %d, and %d in a tally, want %d", amount, weight, since, want)
		}
		if other := (Amount{1, 2, 3}); amount.Plus(other).Minus(amount) != other {
			t.Errorf("Minus does not undo Plus for %+v", amount)
		}
	}
	if weight := (Amount{HostBytes: math.MaxInt64}).Weight(); weight > math.MaxInt64>>16 {
		t.Errorf("multiples of the weight %d would overflow", weight)
	}
}

func TestAllThatIsReadHasAPrice(t *testing.T) {
	idle := Collection(0, 0, 0, 0)
	for what, work := range map[string]int64{
		"roots":      Collection(100, 0, 0, 0),
		"remembered": Collection(0, 100, 0, 0),
		"swept":      Collection(0, 0, 0, 100),
	} {
		if work <= idle {
			t.Errorf("100 %s cost nothing", what)
		}
	}
	if unit := Full(Amount{Cells: 1}, 0) - idle; unit != 1 {
		t.Errorf("copying a cell costs %d", unit)
	}
	if Settling(0) >= idle || Settling(100) <= Settling(0) {
		t.Errorf("settlings cost %d and %d, and a collection %d", Settling(0), Settling(100), idle)
	}
}

func TestMeterTimesOnlyALongStretch(t *testing.T) {
	var m Meter
	for range 3 {
		m.Begin()
		m.Charge(longWork - 1)
		if m.Elapsed() != 0 {
			t.Fatal("a short stretch is timed")
		}
	}

	m.Charge(1)
	started := m.started
	m.Charge(longWork)
	if started == 0 || m.started != started || m.work != 4*longWork-2 {
		t.Errorf("got %+v, want the clock started once, at %v", m, started)
	}
	m.Begin()
	if m.Elapsed() != 0 {
		t.Error("the next stretch is timed")
	}
}
