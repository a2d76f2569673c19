package files

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
)

// Replace replaces the contents of a file with what content writes, and keeps its mode, owner and
// group, and the symbolic links to it. A regular file is not touched until all the content is on
// disk, in a temporary file. That file is then renamed over the original or, if it cannot be given
// the same owner and group, copied into the original.
func Replace(path string, content func(io.Writer) error) error {
	if err := replace(path, content); err != nil {
		return Error(path, err)
	}
	return nil
}

func replace(path string, content func(io.Writer) error) error {
	old, err := os.Stat(path)
	if err == nil {
		// Renaming would succeed over a file that the user may not write.
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		if !old.Mode().IsRegular() {
			return errors.Join(content(f), f.Close())
		}
		if err := f.Close(); err != nil {
			return err
		}
	} else if !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return swapIn(followLinks(path), content, old)
}

// maxLinks is more symbolic links in a row than any system follows.
const maxLinks = 256

// links yields path and then, while that is a symbolic link, the path that it holds.
func links(path string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for range maxLinks {
			target, err := os.Readlink(path)
			if !yield(path) || err != nil {
				return
			}
			if !filepath.IsAbs(target) {
				dir, _ := filepath.Split(path) // cleaning would misread ".." after a link
				target = dir + target
			}
			path = target
		}
	}
}

// followLinks returns where path leads, whether or not there is a file there.
func followLinks(path string) (last string) {
	for name := range links(path) {
		last = name
	}
	return last
}

// swapIn writes content to a temporary file beside path, and then replaces path with it. The
// argument old describes the file at path, and is nil if there is none.
func swapIn(path string, content func(io.Writer) error, old fs.FileInfo) error {
	dir, _ := filepath.Split(path)
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = 0o600 // the old file may be private
	}
	f, err := createDraft(dir, mode)
	if err != nil {
		return Error("cannot create a file in the directory "+filepath.Clean(dir), err)
	}

	err = content(f)
	if err == nil && old != nil {
		if !keepOwner(f, old) {
			return copyDraft(f, path)
		}
		err = f.Chmod(old.Mode()) // last, since writing and Chown both clear the set-id bits
	}
	return finishDraft(f, path, cmp.Or(err, f.Sync(), f.Close()))
}
