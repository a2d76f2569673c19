package main

import "github.com/ptrlang/ptrgc/gc"

// A program is all the code that has been compiled. It is in Go's memory, in proportion to
// the source, and holds no handles: a literal that needs an object is in an environment.
type program struct {
	code       []instruction
	procedures []procedure
}

// A procedure is a compiled lambda expression.
type procedure struct {
	name      string // for messages
	entry     int    // its first instruction
	required  int    // the number of arguments that it needs
	hasRest   bool   // it takes any others as a list
	variables int    // in its environment: the parameters, then its internal definitions
}

// A unit is a compiled top-level form.
type unit struct {
	entry    int
	literals []*syntax // what its outermost environment is to hold
}

type instruction struct {
	op    opcode
	a, b  int
	value gc.Value // for opPush; never a handle
	name  string   // of a variable, for messages
	pos   position // nowhere, in the prelude
}

type opcode uint8

// A local variable is variable b of the environment that is a steps out from the innermost.
const (
	opPush opcode = iota // push value
	opPop                // drop the top
	opDup                // push the top again
	opSwap               // exchange the top two

	opLocal        // push a local variable
	opSetLocal     // pop into a local variable
	opGlobal       // push global a
	opSetGlobal    // pop into global a, which must have been defined
	opDefineGlobal // pop into global a
	opEnter        // pop a values into a new environment of b variables
	opLeave        // go back to the environment around the innermost

	opJump        // go to a
	opLoop        // go back to a, which takes a step
	opJumpIfFalse // pop, and go to a if that was #f
	opAnd         // go to a if the top is #f, or else pop
	opOr          // go to a unless the top is #f, or else pop

	opClosure  // push a closure of procedure a
	opCall     // call the procedure that is under a arguments
	opTailCall // the same, as the last thing that a procedure does
	opApply    // pop a list of arguments, and make a tail call with them
	opReturn   // pop a result, and give it to the call that waits for it
)
