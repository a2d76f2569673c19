// Package lend lets a public type give the rest of this module access to a value without exporting
// it. The type embeds a [Lender] under an unexported alias, which adds nothing that its users can
// see or call, and other packages get the value with [From].
package lend

// A Lender holds a T for whoever calls [From].
type Lender[T any] struct{ loan T }

// New returns a Lender of loan.
func New[T any](loan T) Lender[T] { return Lender[T]{loan} }

func (l *Lender[T]) lend() T { return l.loan }

// From returns the value in the Lender that owner embeds.
func From[T any](owner interface{ lend() T }) T { return owner.lend() }
