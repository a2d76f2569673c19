// Playground builds a static site where programs can be edited, stepped and watched as they
// are collected, and serves it on loopback. It needs the go command, and must be run within
// this module or one that depends on it.
//
//	go run ./ptrlang/cmd/playground [-port N] [-o DIR]
//
// See docs/playground.md.
package main
