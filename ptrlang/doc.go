// Package ptrlang runs programs in ptr, a small language of integers and
// pointers, under an exact memory limit: a program runs out of memory if and
// only if its reachable data exceeds the limit. The limit, called memSize, is in
// cells, each of which holds one number or address. Data is reachable if a variable
// leads to it, directly or through other objects.
//
//	one = 1
//	n = 3
//	p = alloc n one     # three cells, each holding 1
//	while n
//	 n = sub n one
//	 v = get p n
//	 sum = add sum v
//
// The host is the Go program that uses this package. [DoPtr] runs source text in one call.
// For more control, [Compile] it once and give each run a [Machine], which takes inputs,
// stops at a deadline or when a budget of steps or fuel is used, resumes, and lets the host
// read its heap. It can call a [Func] of the host's, and be saved as a snapshot in one
// process for [Restore] in another.
//
// On linux/amd64, hot loops are compiled to machine code, unless [Config] or the
// purego build tag says otherwise. That changes speed and nothing else.
//
// No program can make this package panic, or see another's run. The language is
// defined in docs/language.md.
package ptrlang
