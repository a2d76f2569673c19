// Package ptrgc is the root of a module for running programs under an exact
// memory limit, and for building and teaching garbage collectors. It exports
// nothing itself.
//
//   - [github.com/ptrlang/ptrgc/ptrlang] runs ptr, a small pointer language. A
//     program runs out of memory if and only if its reachable data exceeds the
//     limit.
//   - [github.com/ptrlang/ptrgc/gc] is the Cheney heap beneath it, for any VM.
//   - [github.com/ptrlang/ptrgc/gc/marksweep] is the textbook mark-sweep heap,
//     behind the same method names.
//   - [github.com/ptrlang/ptrgc/examples/listmachine] is a second VM, for List-C and
//     Micro-C, which runs on either heap.
//   - [github.com/ptrlang/ptrgc/examples/scheme] is a third, and the one to copy
//     for a language of your own.
//
// The manual is in the docs directory.
package ptrgc
