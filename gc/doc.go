// Package gc is a garbage-collected heap with an exact limit, for building
// virtual machines. It knows no language.
//
// A [Heap] holds objects, each a fixed number of cells, and each cell holds a [Value]. That
// is an integer, an [Immediate], nil, or a handle. A handle is the address of a cell, or
// refers to a host value: a Go value that the heap keeps for the VM. An object of n cells
// costs exactly n, and an allocation fails if and only if the objects reachable just after
// it would total more than the heap's limit.
//
// The collector is Cheney's: it copies the reachable objects from one
// semispace to the other. An address is an (object id, offset) pair, and a
// table says where each id currently is. So a collection rewrites no Value:
// addresses keep their identity and order, and roots are only read.
//
// A full collection traces the whole heap. A minor one traces only the young objects, those
// made lately, and takes the old ones to be alive.
//
// Copying is slow in a nearly full heap, so there the heap may switch to deferred reference
// counting, with trial deletion for cycles, which frees dead objects without a collection. The
// counts are called the ledger. Bringing them up to date is called settling, and an object that
// they free is written off. The ledger changes only speed, and the choice of ids.
// [Config.ShortPauses] uses it all the time, a little at each step, to keep pauses short.
// docs/collector.md explains the design.
//
// For real languages there are byte objects ([Heap.AllocBytes]), interned ones ([Heap.Intern]), a
// tag on each object ([Heap.SetTag]), entries for weak tables ([Heap.AllocEphemeron]) and
// finalisation ([Heap.Finalize]), all inside the one limit. [Heap.Charge] counts the VM's own
// memory against that limit too. [Heap.Clone] copies a heap, and [Heap.Reachable] shows what keeps
// each object alive. See docs/vm.md.
//
// # Roots
//
// The roots are the values that the VM holds: those that [Config.Roots] reports, those in a
// [Stack] or a [Pin], and the arguments of the allocation under way. Any allocation may
// collect, and an object survives if it can be reached from a root. A handle to anything
// else goes stale.
//
// Using a stale handle, or one from another heap, never panics or damages the
// heap. But ids are reused, so it may reach an unrelated object instead of
// failing with [ErrStale]. Without [Config.Stress] it can also be stored like any value, and
// [Heap.Verify] then reports the cell that holds it.
//
// To find missing roots, test with Stress. A method that is given a stale handle then fails with
// ErrStale, and the error says which allocation a root was missing at. If the method has no error
// to return, the next allocation or Verify fails in its place. Two kinds of method check less, so
// that they can be inlined. The Try methods only report false, and the caller goes on to the full
// method. A stale handle given to a Stack's Push or Set is reported only if it is still in the
// stack at the next allocation or Verify.
//
// # Goroutines
//
// A Heap, with its stacks and pins, is for one goroutine at a time. Separate heaps share
// nothing. Callbacks run on the goroutine that allocates, and only while the
// heap is consistent, so one that panics leaves the heap usable. A callback may
// load and store, but gets [ErrBusy] if it allocates or collects.
package gc
