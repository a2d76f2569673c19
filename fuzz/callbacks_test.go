package fuzz

import (
	"errors"
	"slices"

	"pgregory.net/rapid"

	"github.com/ptrlang/ptrgc/gc"
)

// This file makes the state machine's callbacks store and panic, wherever one can run.

// A mischief is what the callbacks do during one call of the heap.
type mischief struct {
	t           *rapid.T
	root        int // the one that the call may overwrite
	callsToLive int // the callback that brings this to 0 panics
}

var errMischief = errors.New("a callback panics")

// misbehave is called from every callback. Roots and Record run before the heap's verdict,
// so they may also use what only the root to be overwritten holds.
func (x *extras) misbehave(isBeforeVerdict bool) {
	m := x.mischief
	if m == nil {
		return
	}
	except := m.root
	if isBeforeVerdict {
		except = -1
	}
	switch all, holders := x.liveCells(except); rapid.IntRange(0, 7).Draw(m.t, "mischief") {
	case 0, 1, 2:
		x.linkAmong(m.t, append(all, cell{}), holders)
	case 3:
		x.burstAmong(m.t, all, holders)
	}

	m.callsToLive--
	if m.callsToLive == 0 {
		x.panicked = true
		panic(errMischief)
	}
}

// withMischief runs a call of the heap while its callbacks misbehave. Their stores change what
// is reachable in the midst of the call, so any refusal is accepted.
func (x *extras) withMischief(t *rapid.T, root int, call func() error) {
	x.mischief = &mischief{t, root, rapid.IntRange(0, 6).Draw(t, "callbacks until a panic")}
	defer func() {
		x.mischief = nil
		r := recover()
		if r != nil && r != any(errMischief) {
			panic(r)
		}
	}()
	err := call()
	isRefusal := func(refusal error) bool { return errors.Is(err, refusal) }
	refusals := []error{gc.ErrOutOfMemory, gc.ErrHostLimit, gc.ErrThrashing}
	if !slices.ContainsFunc(refusals, isRefusal) {
		check(t, err)
	}
}

// interruptAlloc overwrites a root. A panic may come before or after the object is made.
func (x *extras) interruptAlloc(t *rapid.T) {
	i, init := x.root(t), x.graph[x.root(t)]
	n := rapid.SampledFrom([]int{1, 2, 5, x.limit / 2, x.limit}).Draw(t, "n")
	if x.roots[i].IsAddress() && rapid.Bool().Draw(t, "finalizable") {
		x.finalizeCell(t, x.graph[i]) // which makes a refusal collect twice
	}

	before := x.h.Stats().ObjectsAllocated
	x.withMischief(t, i, func() error { return x.h.AllocInto(&x.roots[i], n, init.value) })
	if x.h.Stats().ObjectsAllocated > before {
		x.set(i, cell{x.roots[i], &object{cells: slices.Repeat([]cell{init}, n)}})
	}
}

// interruptOther makes one of the other calls that run callbacks, and drops its result.
func (x *extras) interruptOther(t *rapid.T) {
	dropResult := func(_ gc.Value, err error) error { return err }
	v := x.roots[x.root(t)]
	calls := []func() error{
		x.h.Collect,
		x.h.Verify,
		func() error { return x.h.SetLimit(max(x.limit-1, 0)) },
		func() error { return x.h.Charge(0) },
		func() error { return dropResult(x.h.AllocOf(v, v, v)) },
		func() error { return dropResult(x.h.AllocBytes(20)) },
		func() error { return dropResult(x.h.AllocEphemeron(v, v)) },
		func() error { return dropResult(x.h.AllocHost(nil, maxHostBytes/2, nil)) },
		func() error { return dropResult(x.h.Intern([]byte("never kept"), 9)) },
	}
	x.withMischief(t, -1, calls[drawIndex(t, calls)])
	check(t, x.h.Verify()) // which makes the calls that a panic has left owing
	x.limit = x.h.Limit()
}
