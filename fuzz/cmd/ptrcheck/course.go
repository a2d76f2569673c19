package main

import (
	"math/big"
	"slices"
	"strings"

	"github.com/ptrlang/ptrgc/fuzz/internal/model"
)

// A program is the lines of a source in the strict layout, without their line ends.
type program []string

// String ends the last line with no newline, which a parser might take for a blank line.
func (p program) String() string { return strings.Join(p, "\n") }

// Bounds on what is asked, so that a slow implementation answers at once.
const (
	maxSteps = 6000
	maxCells = 2000
	maxBits  = 256
)

// run runs p on the model.
func (p program) run(memSize int, targetIsRoot bool) model.Result {
	opts := model.Options{MemSize: memSize, TargetIsRoot: targetIsRoot, Strict: true}
	return model.Run(p.String(), opts)
}

// vet runs p on the model with room to spare. It reports whether p is fair: it is small, it
// stops, and the course's definition of the language alone says how it ends.
func (p program) vet() (r model.Result, fair bool) {
	words := make([][]string, len(p))
	for i, line := range p {
		words[i] = strings.Fields(line)
	}
	fair = len(p) > 0
	var last []string
	r = model.Run(p.String(), model.Options{
		MemSize: maxCells, MaxSteps: maxSteps, MaxBits: maxBits, Strict: true,
		Trace: func(line int, vars map[string]model.Value) {
			last = words[line-1]
			fair = fair && isFairStep(last, vars)
		},
	})
	switch r.Kind {
	case model.OK, model.Syntax, model.DivideByZero, model.Type, model.Bounds:
		return r, fair
	case model.OutOfMemory:
		// A wrong implementation that tries to allocate this fails at once, and does not swap.
		return r, fair && r.Vars[last[3]].Int.BitLen() > 64
	}
	return r, false
}

// isFairStep reports whether a statement, given as its words, stays clear of the rules that
// this project has decided for itself. Of the bases of objects it lets a statement rely only
// on their being positive, apart and constant.
func isFairStep(words []string, vars map[string]model.Value) bool {
	operand := func(name string) model.Value {
		if v, ok := vars[name]; ok {
			return v
		}
		return model.Value{Int: new(big.Int)}
	}
	switch len(words) {
	case 2: // a header
		return !operand(words[1]).IsUnspecified()
	case 3: // a constant
		return true
	}

	op := words[2]
	x, y := operand(words[3]), operand(words[4])
	switch {
	case op == "get":
		return !y.IsUnspecified()
	case op == "set":
		return true
	case op == "alloc":
		return x.IsAddress() || x.Int != nil && x.Int.Sign() > 0
	case x.Int != nil && y.Int != nil:
		return op != "div" && op != "mod" || x.Int.Sign() >= 0 && y.Int.Sign() >= 0
	case op == "add":
		return !x.IsUnspecified() && !y.IsUnspecified()
	case op == "sub":
		return true
	case slices.Contains(orderings, op):
		return x.IsAddress() && y.IsAddress()
	case op == "eq":
		return isAddressOrZero(x) && isAddressOrZero(y)
	case slices.Contains(logic, op):
		return !x.IsUnspecified() && !y.IsUnspecified()
	}
	return false
}

var (
	orderings = []string{"lt", "gt", "leq", "geq"}
	logic     = []string{"and", "or", "nand"}
)

func isAddressOrZero(v model.Value) bool {
	return v.IsAddress() || v.Int != nil && v.Int.Sign() == 0
}
