// Package fuzz holds the property tests and fuzz targets that hold ptrlang to a
// reference model, and the heaps to a plain object graph. It exports nothing.
// See docs/testing.md.
package fuzz
