// Package fuzz tests an implementation of the ptr language against its promise: a program
// runs out of memory if and only if its reachable data exceeds the limit.
//
// [HeapPrograms] and [Programs] are generators for the property-testing library
// [pgregory.net/rapid]. Each [Program] comes with the fewest cells that it runs in, and
// with its result. Both are worked out by the model, an interpreter that has no collector
// and shares no code with ptrlang. [Program.Check] holds an implementation to them.
//
// The command in cmd/ptrcheck does the like for an implementation in another language.
package fuzz
