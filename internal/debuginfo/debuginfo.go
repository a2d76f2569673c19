// Package debuginfo describes a List-C program's variables. The compiler produces the
// descriptions, and the playground uses them to name the slots of the stack.
package debuginfo

// A Variable is a global, a parameter or a local.
type Variable struct {
	Name     string
	IsGlobal bool
	Slot     int64 // an offset from the base pointer or, for a global, from the stack's bottom
	Elements int64 // the length of an array, whose elements lie just below Slot

	// The variable is on the stack while its function's pc is at least From and less than To. For
	// a function that is waiting on a call, the pc is that of the call. A global has no To.
	From, To int32
}
