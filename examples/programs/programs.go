// Package programs holds the example programs in the ptr language, so that a command
// can offer them wherever it is built.
package programs

import "embed"

// FS has each program, under a name such as "list.ptr".
//
//go:embed *.ptr
var FS embed.FS
