//go:build !unix

package files

import (
	"io/fs"
	"os"
)

// keepOwner succeeds, since package os knows of no owners on these systems.
func keepOwner(*os.File, fs.FileInfo) bool { return true }
