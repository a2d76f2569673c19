// Package model is a reference implementation of the ptr language, the oracle
// for differential tests. It shares no code with the interpreter and has no
// collector: objects are Go values, numbers are big integers, and every alloc
// counts the reachable cells afresh.
//
// The language leaves the base of an object unspecified, so the model never
// picks one. It computes with bases as unknowns, and ends a run as
// [Unspecified] where the next move would depend on one.
package model

import "cmp"

// A Kind says how a run ended.
type Kind string

// Outcomes that the language defines, spelled as in the conformance cases.
const (
	OK           Kind = "ok"
	Syntax       Kind = "syntax"
	DivideByZero Kind = "divide-by-zero"
	Type         Kind = "type"
	Bounds       Kind = "bounds"
	NegativeSize Kind = "negative-size"
	OutOfMemory  Kind = "out-of-memory"
	Limit        Kind = "limit"
	StepLimit    Kind = "step-limit"
)

// Outcomes with which the model declines to judge a program.
const (
	// Unspecified means that a branch, an error, a count or an offset may
	// depend on the base of an object.
	Unspecified Kind = "unspecified"
	// TooCostly means that going on would take too much time or memory. It
	// comes before the limits on reachable cells and on the bytes held by large
	// numbers, which the model therefore never reports.
	TooCostly Kind = "too-costly"
)

// The language's default limits.
const (
	maxSourceBytes   = 16 << 20
	maxNesting       = 1000
	maxStrictNesting = 5
	maxDigits        = 100_000
	defaultMaxBits   = 1 << 22
)

// Options configure a run.
type Options struct {
	MemSize  int   // cells that may be reachable at once; not negative
	MaxSteps int64 // step budget; 0 means none
	MaxBits  int   // longest magnitude that a statement may assign; 0 means 2^22
	Strict   bool  // accept the original layout alone

	// TargetIsRoot departs from the language: it counts the old value of alloc's target
	// as reachable, as a collector does that has every variable for a root.
	TargetIsRoot bool

	// Trace, if set, is called before each step that the budget allows.
	// It must not change vars.
	Trace func(line int, vars map[string]Value)
}

// A Result is the state in which a run ended.
type Result struct {
	Kind Kind
	// Line is the line that failed, or that was next when the run was stopped.
	// It is 0 if Kind is OK.
	Line int
	// Vars holds the variables, without "#error". The operands of a statement
	// that failed are among them; its target is as it was.
	Vars      map[string]Value
	Steps     int64 // steps completed, so not the one that failed
	Peak      int   // least MemSize with which those steps complete
	Allocated int   // cells in all the objects that those steps made
}

// Conclusive reports whether every correct interpreter must end as r did.
// If not, it must still agree with r after r.Steps steps.
func (r Result) Conclusive() bool {
	return r.Kind != Unspecified && r.Kind != TooCostly
}

// Check returns the line and kind, Syntax or Limit, of the topmost error in
// src, or 0 and OK. A source that is too long fails on line 1.
func Check(src string, strict bool) (line int, kind Kind) {
	_, line, kind = parse(src, strict)
	return line, kind
}

// Run runs src. Its time and memory are bounded whatever the arguments.
func Run(src string, opts Options) Result {
	m := machine{opts: opts, Result: Result{Vars: map[string]Value{}}}
	m.opts.MaxBits = cmp.Or(opts.MaxBits, defaultMaxBits)

	var program []*statement
	if program, m.Line, m.Kind = parse(src, opts.Strict); m.Kind != OK {
		return m.Result
	}
	if m.Kind = m.block(program); m.Kind == OK {
		m.Line = 0
	}
	return m.Result
}
