package files

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"strings"
	"syscall"
	"testing"
)

// Made-up ids of two users and a group.
const owner, writer, team = 61001, 61002, 61003

// asWriter calls Write as the user writer, in the given group.
func asWriter(t *testing.T, group int, path string, content func(io.Writer) error) error {
	t.Helper()
	gid := os.Getegid()
	check(t, errors.Join(syscall.Setegid(group), syscall.Seteuid(writer)))
	defer func() { check(t, errors.Join(syscall.Seteuid(0), syscall.Setegid(gid))) }()
	return Write(path, content)
}

// sharedFile makes "dir/f" for the given user and the group team. Only root can do that.
func sharedFile(t *testing.T, user int, dirMode, mode fs.FileMode) {
	t.Helper()
	t.Chdir(t.TempDir())
	check(t, errors.Join(os.Chmod(".", 0o755), os.Mkdir("dir", 0o700), os.Chmod("dir", dirMode)))
	check(t, errors.Join(os.WriteFile("dir/f", []byte("old"), 0o600), os.Chmod("dir/f", mode)))
	err := os.Chown("dir/f", user, team)
	if err != nil {
		t.Skip(err)
	}
}

func TestWriteLocksNobodyOut(t *testing.T) {
	for name, c := range map[string]struct {
		user, writersGroup int
		dirMode, mode      fs.FileMode
	}{
		"a member of the group":       {owner, team, 0o777, 0o660},
		"in a sticky directory":       {owner, team, fs.ModeSticky | 0o777, 0o660},
		"a stranger":                  {owner, writer, 0o777, 0o666},
		"the owner, not in the group": {writer, writer, 0o777, 0o660},
	} {
		t.Run(name, func(t *testing.T) {
			sharedFile(t, c.user, c.dirMode, c.mode)
			fail := func(w io.Writer) error { return errors.Join(put("x")(w), io.ErrShortWrite) }
			if asWriter(t, c.writersGroup, "dir/f", fail) == nil {
				t.Error("a failed write succeeds")
			}
			wantContent(t, "dir/f", "old")

			check(t, asWriter(t, c.writersGroup, "dir/f", put("n")))
			wantContent(t, "dir/f", "n")
			info, err := os.Stat("dir/f")
			check(t, err)
			stat := info.Sys().(*syscall.Stat_t)
			if int(stat.Uid) != c.user || stat.Gid != team || info.Mode() != c.mode {
				t.Errorf("got the owner %d:%d and the mode %v", stat.Uid, stat.Gid, info.Mode())
			}
			if left, _ := os.ReadDir("dir"); len(left) != 1 {
				t.Errorf("got the files %v", left)
			}
		})
	}
}

func TestWriteBlamesAnUnwritableDirectory(t *testing.T) {
	sharedFile(t, writer, 0o755, 0o660)
	for _, path := range []string{"dir/f", "dir/new"} {
		err := asWriter(t, team, path, put("new"))
		if !errors.Is(err, fs.ErrPermission) || !strings.Contains(err.Error(), "directory dir:") {
			t.Errorf("%s: got error %v", path, err)
		}
	}
	wantContent(t, "dir/f", "old")
}
