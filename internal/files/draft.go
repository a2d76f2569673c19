package files

import (
	"crypto/rand"
	"errors"
	"io/fs"
	"os"
	"sync"
)

// A draft is a hidden file that is renamed over the real one once it is whole.
// This lists those of the process, so that [Abandon] can find them.
var drafts = struct {
	sync.Mutex
	open map[*os.File]bool
}{open: make(map[*os.File]bool)}

// createDraft makes an empty draft in dir, which is "" or ends in a separator.
func createDraft(dir string, mode fs.FileMode) (*os.File, error) {
	drafts.Lock()
	defer drafts.Unlock()
	f, err := os.OpenFile(dir+".ptrgc-"+rand.Text(), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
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

// Abandon is for a process that is about to die. It removes every half-written
// replacement, so each file is left as it was. No replacement ends or starts after it.
func Abandon() {
	drafts.Lock() // for good
	for f := range drafts.open {
		_ = f.Close() // since Windows removes no open file
		_ = os.Remove(f.Name())
	}
}
