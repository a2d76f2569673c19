package model

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
)

// ErrorVar is the variable that holds the line at which a run failed.
const ErrorVar = "#error"

// Numbers returns the variables that hold known numbers, with ErrorVar unless r.Kind is OK.
func (r Result) Numbers() map[string]*big.Int {
	numbers := make(map[string]*big.Int)
	for name, v := range r.Vars {
		if v.Int != nil {
			numbers[name] = v.Int
		}
	}
	if r.Kind != OK {
		numbers[ErrorVar] = big.NewInt(int64(r.Line))
	}
	return numbers
}

// Judge returns an error for the first difference between r and the variables that an
// implementation gave, with numbers in decimal. A variable that holds an address or an
// unspecified number in r may have any text in got, or be missing.
func (r Result) Judge(got map[string]string) error {
	line, failed := got[ErrorVar]
	switch {
	case failed && r.Kind == OK:
		return fmt.Errorf("got an error on line %s, want none", line)
	case !failed && r.Kind != OK:
		return fmt.Errorf("got no error, want one on line %d (%s)", r.Line, r.Kind)
	case failed && line != fmt.Sprint(r.Line):
		return fmt.Errorf("got an error on line %s, want one on line %d (%s)", line, r.Line, r.Kind)
	}

	want := r.Numbers()
	for _, name := range slices.Sorted(maps.Keys(want)) {
		text, ok := got[name]
		if !ok {
			return fmt.Errorf("got no variable %s, want it to be %v", name, want[name])
		}
		if text != want[name].String() {
			return fmt.Errorf("got %s = %s, want %v", name, text, want[name])
		}
	}
	for _, name := range slices.Sorted(maps.Keys(got)) {
		if _, exists := r.Vars[name]; !exists && name != ErrorVar {
			return fmt.Errorf("got a variable %q, which the run does not create", name)
		}
	}
	return nil
}
