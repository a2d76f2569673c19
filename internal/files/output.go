package files

import (
	"cmp"
	"io"
	"os"
	"path/filepath"
	"regexp"
)

// Write gives a command's output to the file that the user has named for it.
//
// Most files are replaced, as by [Replace]. But one that the shell has opened for the
// process, as in "-o /dev/stdout >> log", is added to, since the shell has already
// emptied it if that was wanted.
func Write(path string, content func(io.Writer) error) error {
	var err error
	switch stream := standardStream(path); {
	case stream != nil:
		err = content(stream)
	case namesDescriptor(path):
		err = appendTo(path, content)
	default:
		return Replace(path, content)
	}
	if err != nil {
		return Error(path, err)
	}
	return nil
}

func appendTo(path string, content func(io.Writer) error) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	return cmp.Or(content(f), f.Close())
}

// IsShared reports whether what [Write] put in a file would have other bytes beside it.
func IsShared(path string) bool {
	info, err := os.Stat(path)
	if err != nil || isDevice(info) {
		return false
	}
	hasContent := info.Mode().IsRegular() && info.Size() > 0
	return standardStream(path) != nil || hasContent && namesDescriptor(path)
}

// Same reports whether two paths lead to one file, which need not exist yet. A device
// such as /dev/null keeps nothing, and so is not the same as any.
func Same(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil || errB == nil {
		return errA == nil && errB == nil && os.SameFile(infoA, infoB) && !isDevice(infoA)
	}

	dirA, nameA := filepath.Split(followLinks(a))
	dirB, nameB := filepath.Split(followLinks(b))
	infoA, errA = os.Stat(dirA + ".")
	infoB, errB = os.Stat(dirB + ".")
	return nameA == nameB && errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// IsOpenAs reports whether path leads to the open file f.
func IsOpenAs(path string, f *os.File) bool {
	named, nameErr := os.Stat(path)
	open, openErr := f.Stat()
	return nameErr == nil && openErr == nil && os.SameFile(named, open)
}

func isDevice(info os.FileInfo) bool { return info.Mode()&os.ModeCharDevice != 0 }

// standardStream returns standard output or standard error if path leads there, or else nil.
func standardStream(path string) *os.File {
	for _, f := range []*os.File{os.Stdout, os.Stderr} {
		if IsOpenAs(path, f) {
			return f
		}
	}
	return nil
}

var descriptorDir = regexp.MustCompile(`^/(dev|proc/\d+(/task/\d+)?)/fd$`)

// namesDescriptor reports whether path is, or is a link to, a name such as /dev/fd/3.
func namesDescriptor(path string) bool {
	for name := range links(path) {
		dir, _ := filepath.Split(name)
		dir, err := filepath.EvalSymlinks(dir + ".")
		if err == nil && descriptorDir.MatchString(dir) {
			return true
		}
	}
	return false
}
