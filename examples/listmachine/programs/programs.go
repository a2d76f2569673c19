// Package programs holds the list machine's example programs, so that a command can
// offer them wherever it is built.
package programs

import "embed"

// FS has each program, under a name such as "holes.lm".
//
//go:embed *.l[cm]
var FS embed.FS
