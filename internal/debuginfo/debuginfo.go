// Package debuginfo has what the List-C compiler tells the playground of a program's
// variables, so that it can name the slots of the stack.
package debuginfo

// A Variable is a global, a parameter or a local.
type Variable struct {
	Name     string
	IsGlobal bool
	Slot     int64 // from bp, or for a global from the bottom of the stack
	Elements int64 // of an array; they lie just below Slot

	// It has its slots while the pc, or the call that has left its function, is at
	// From or beyond, and before To. A global has no To.
	From, To int32
}
