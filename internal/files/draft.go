package files

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"sync"
)

// drafts lists the process's unfinished drafts, so that [Abandon] can find them. A draft is a
// hidden temporary file that replaces the real one once it is complete.
var drafts = struct {
	sync.Mutex
	open map[*os.File]bool
}{open: make(map[*os.File]bool)}

// createDraft makes an empty draft in dir, which is "" or ends in a separator.
func createDraft(dir string, mode fs.FileMode) (*os.File, error) {
	drafts.Lock()
	defer drafts.Unlock()
	f, err := os.OpenFile(dir+".ptrgc-"+rand.Text(), os.O_RDWR|os.O_CREATE|os.O_EXCL, mode)
	if err == nil {
		drafts.open[f] = true
	}
	return f, err
}

// finishDraft renames a closed draft to path or, if writing it failed, removes it.
func finishDraft(f *os.File, path string, failure error) error {
	drafts.Lock()
	defer drafts.Unlock()
	delete(drafts.open, f)
	if failure == nil {
		failure = os.Rename(f.Name(), path)
	}
	if failure != nil {
		return errors.Join(failure, os.Remove(f.Name()))
	}
	return nil
}

// copyDraft copies an open draft into the file at path, and closes and removes it. If the
// copy fails, the draft may be the only whole version, so it stays and the error names it.
func copyDraft(f *os.File, path string) error {
	if err := f.Sync(); err != nil {
		return finishDraft(f, path, cmp.Or(err, f.Close()))
	}
	drafts.Lock() // makes Abandon wait for the copy
	defer drafts.Unlock()
	delete(drafts.open, f)
	err := cmp.Or(overwrite(path, f), f.Close())
	if err != nil {
		return Error(fmt.Sprintf("the new content is in %s, but copying it failed", f.Name()), err)
	}
	return os.Remove(f.Name())
}

// overwrite gives the file at path all the content of src. It truncates last, so that the
// space which the file has is not given up on a full disk.
func overwrite(path string, src *os.File) error {
	if _, err := src.Seek(0, io.SeekStart); err != nil {
		return err
	}
	dst, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	size, err := io.Copy(dst, src)
	if err == nil {
		err = dst.Truncate(size)
	}
	return cmp.Or(err, dst.Sync(), dst.Close())
}

// Abandon is for a process that is about to die. It removes every half-written
// replacement, so each file is left as it was. No replacement ends or starts after it.
func Abandon() {
	drafts.Lock() // never unlocked
	for f := range drafts.open {
		_ = f.Close() // Windows cannot remove an open file
		_ = os.Remove(f.Name())
	}
}
