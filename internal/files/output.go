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
// Most files are replaced, as by [Replace]. But Write appends to a file that the shell has opened
// for the process, as in "-o /dev/stdout >> log", since the shell has already emptied the file if
// the user asked for that.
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
	return standardStream(path) != nil || hasContent(info) && namesDescriptor(path)
}

// StartsStdout reports whether path leads to standard output, and standard output is a pipe or an
// empty file. If nothing else is printed, it then receives exactly what [Write] writes.
func StartsStdout(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !isDevice(info) && !hasContent(info) && IsOpenAs(path, os.Stdout)
}

func hasContent(info os.FileInfo) bool { return info.Mode().IsRegular() && info.Size() > 0 }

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
