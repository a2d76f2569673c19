//go:build unix

package files

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"testing"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func put(s string) func(io.Writer) error {
	return func(w io.Writer) error { _, err := io.WriteString(w, s); return err }
}

func wantContent(t *testing.T, path, want string) {
	t.Helper()
	if got, err := Read(path, 3); got != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
}

func TestWriteFollowsADanglingLink(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, errors.Join(os.Mkdir("dir", 0o700), os.Symlink("../target", "dir/inner"), os.Symlink("dir/inner", "link")))
	check(t, Write("link", put("longer")))
	wantContent(t, "target", "long")
	_, err := os.Readlink("link")
	check(t, err)
	if err := errors.Join(os.Symlink("loop", "loop"), Write("loop", put(""))); err == nil {
		t.Error("a loop of links is written to")
	}
}

func TestWriteKeepsTheModeAndHidesTheDraft(t *testing.T) {
	t.Chdir(t.TempDir())
	const mode = fs.ModeSetgid | 0o750
	check(t, errors.Join(os.WriteFile("f", nil, 0o600), os.Chmod("f", mode)))
	check(t, Write("f", func(w io.Writer) error {
		if info, err := w.(*os.File).Stat(); err != nil || info.Mode() != 0o600 {
			t.Errorf("the draft is %v, %v", info, err)
		}
		return put("new")(w)
	}))
	if info, err := os.Stat("f"); err != nil || info.Mode() != mode {
		t.Errorf("got %v, %v, want the mode %v", info, err, mode)
	}
}

func TestFailedWriteLosesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, Write("f", put("old")))
	err := Write("f", func(w io.Writer) error { return errors.Join(put("new")(w), io.ErrShortWrite) })
	if left, _ := os.ReadDir("."); !errors.Is(err, io.ErrShortWrite) || len(left) != 1 {
		t.Errorf("got error %v, and the files %v", err, left)
	}
	wantContent(t, "f", "old")
}

func TestAbandonLeavesOnlyTheOldFile(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, Write("f", put("old")))
	err := Write("f", func(w io.Writer) error {
		check(t, put("new")(w))
		Abandon()
		defer drafts.Unlock() // since this process goes on
		if left, _ := os.ReadDir("."); len(left) != 1 {
			t.Errorf("got the files %v", left)
		}
		return nil
	})
	if wantContent(t, "f", "old"); err == nil {
		t.Error("an abandoned write succeeds")
	}
}
