package files

import (
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	"golang.org/x/term"
)

// Same reports whether two paths lead to one file, which need not exist yet. It reports false for
// a device such as /dev/null, which has no contents to overwrite.
func Same(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil || errB == nil {
		return errA == nil && errB == nil && sameFile(infoA, infoB) && !isDevice(infoA)
	}

	dirA, nameA := filepath.Split(followLinks(a))
	dirB, nameB := filepath.Split(followLinks(b))
	infoA, errA = os.Stat(dirA + ".")
	infoB, errB = os.Stat(dirB + ".")
	return nameA == nameB && errA == nil && errB == nil && sameFile(infoA, infoB)
}

// IsOpenAs reports whether path leads to the open file f.
func IsOpenAs(path string, f *os.File) bool {
	named, nameErr := os.Stat(path)
	open, openErr := f.Stat()
	return nameErr == nil && openErr == nil && sameFile(named, open)
}

// SameStream reports whether what is written to a and b is known to go to one place.
func SameStream(a, b *os.File) bool {
	infoA, errA := a.Stat()
	infoB, errB := b.Stat()
	if errA == nil && errB == nil && sameFile(infoA, infoB) {
		return true
	}
	// A Windows process has one console at most.
	return onWindows && term.IsTerminal(int(a.Fd())) && term.IsTerminal(int(b.Fd()))
}

// onWindows is a variable so that tests on other systems can set it.
var onWindows = runtime.GOOS == "windows"

// sameFile is like os.SameFile, but false for pipes and devices on Windows. They have no
// file id there, so os.SameFile takes any two of them for one.
func sameFile(a, b fs.FileInfo) bool {
	if onWindows && a.Mode()&(fs.ModeNamedPipe|fs.ModeCharDevice) != 0 {
		return false
	}
	return os.SameFile(a, b)
}

func isDevice(info fs.FileInfo) bool { return info.Mode()&fs.ModeCharDevice != 0 }
