//go:build unix

package files

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"
)

// openLog returns a file "log" that holds "a", opened as a shell's ">>" would.
func openLog(t *testing.T) *os.File {
	t.Helper()
	t.Chdir(t.TempDir())
	check(t, os.WriteFile("log", []byte("a"), 0o600))
	f, err := os.OpenFile("log", os.O_WRONLY|os.O_APPEND, 0)
	check(t, err)
	t.Cleanup(func() { check(t, f.Close()) })
	return f
}

func wantFailureReported(t *testing.T, path string) {
	t.Helper()
	err := Write(path, func(io.Writer) error { return io.ErrShortWrite })
	if !errors.Is(err, io.ErrShortWrite) || !strings.HasPrefix(err.Error(), path+": ") {
		t.Errorf("%s: got error %v", path, err)
	}
}

func TestWriteAddsToAStandardStream(t *testing.T) {
	for _, stream := range []**os.File{&os.Stdout, &os.Stderr} {
		log := openLog(t)
		saved := *stream
		*stream = log
		err, shared := Write("log", put("b")), IsShared("log")
		wantFailureReported(t, "log")
		*stream = saved

		check(t, err)
		wantContent(t, "log", "ab")
		if !shared || IsShared("log") {
			t.Error("a file is shared other than while it is a standard stream")
		}
	}
}

func TestWriteAddsToAnOpenDescriptor(t *testing.T) {
	log := openLog(t)
	name := fmt.Sprint("/dev/fd/", log.Fd())
	if _, err := os.Stat(name); err != nil {
		t.Skip(err)
	}
	check(t, errors.Join(os.Symlink(name, "link"), Write(name, put("b")), Write("link", put("c"))))
	wantContent(t, "log", "abc")
	wantFailureReported(t, name)

	check(t, log.Truncate(1))
	shared := IsShared(name)
	check(t, log.Truncate(0))
	if !shared || IsShared(name) || IsShared("missing") || IsShared(os.DevNull) {
		t.Error("a descriptor is shared other than while its file has content")
	}
	if err := Write("/dev/fd/999", put("")); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("a closed descriptor gives error %v", err)
	}
}

func TestSame(t *testing.T) {
	t.Chdir(t.TempDir())
	check(t, errors.Join(
		os.Mkdir("dir", 0o700), os.WriteFile("old", nil, 0o600), os.WriteFile("other", nil, 0o600),
		os.Link("old", "hard"), os.Symlink("dir/new", "dangling"), os.Symlink("dir", "alias"),
	))
	for pair, want := range map[[2]string]bool{
		{"old", "./old"}: true, {"old", "hard"}: true, {"new", "dir/../new"}: true,
		{"dangling", "alias/new"}: true,

		{"old", "other"}: false, {"old", "new"}: false, {"new", "newer"}: false,
		{"new", "dir/new"}: false, {"no/new", "new"}: false, {os.DevNull, os.DevNull}: false,
	} {
		if Same(pair[0], pair[1]) != want || Same(pair[1], pair[0]) != want {
			t.Errorf("Same(%q) is not %t", pair, want)
		}
	}
}
