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
// Copying is slow in a nearly full heap, so there the heap may keep a ledger: a count of
// the references to each object, by which it frees the dead without a collection. Bringing
// the counts up to date is called settling. This changes only speed, and the choice of ids.
// docs/collector.md explains it.
//
// For real languages there are byte objects ([Heap.AllocBytes]), interned ones
// ([Heap.Intern]), a tag on each object ([Heap.SetTag]), entries for weak tables
// ([Heap.AllocEphemeron]) and finalisation ([Heap.Finalize]), all inside the one limit.
// See docs/vm.md.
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
// So test with Stress. A method that is given a stale handle then fails with ErrStale, and the
// error says which allocation a root was missing at. If the method has no error to return, the
// next allocation or Verify fails in its place. Two kinds of method would lose their inlining by
// that: the Try methods only report false, so that the caller goes on to the full method, and a
// Stack's Push and Set leave a stale handle to be reported if it is still there.
//
// # Goroutines
//
// A Heap, with its stacks and pins, is for one goroutine at a time. Separate heaps share
// nothing. Callbacks run on the goroutine that allocates, and only while the
// heap is consistent, so one that panics leaves the heap usable. A callback may
// load and store, but gets [ErrBusy] if it allocates or collects.
package gc
