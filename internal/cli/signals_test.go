//go:build unix

package cli

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"syscall"
	"testing"
	"time"

	"github.com/ptrlang/ptrgc/internal/files"
)

// TestMain doubles as a command whose save never ends.
func TestMain(m *testing.M) {
	switch os.Getenv("STUCK_SAVE") {
	case "":
		os.Exit(m.Run())
	case "after a run":
		ctx, _ := Limits{}.Context()
		fmt.Println("running")
		<-ctx.Done()
	case "at once":
		QuitOnSignal()
	}
	fmt.Println(files.Write("saved", func(w io.Writer) error {
		fmt.Fprint(w, "new")
		fmt.Println("saving")
		time.Sleep(time.Minute)
		return nil
	}))
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestSignalDuringASaveLeavesOnlyTheOldFile(t *testing.T) {
	for _, when := range []string{"after a run", "at once"} {
		for _, s := range stopSignals() {
			t.Run(fmt.Sprint(when, ", ", s), func(t *testing.T) {
				if signal.Ignored(s) {
					t.Skip("the tests were started with this signal ignored")
				}
				t.Parallel()
				dir := t.TempDir()
				saved := filepath.Join(dir, "saved")
				check(t, os.WriteFile(saved, []byte("old"), 0o600))

				status := killWhileSaving(t, dir, when, s)
				if status.Signal() != s {
					t.Errorf("got the status %#x, want death by %v", status, s)
				}
				left, _ := os.ReadDir(dir)
				content, _ := os.ReadFile(saved)
				if len(left) != 1 || string(content) != "old" {
					t.Errorf("got the files %v, and the content %q", left, content)
				}
			})
		}
	}
}

func killWhileSaving(t *testing.T, dir, when string, s os.Signal) syscall.WaitStatus {
	self, err := os.Executable()
	check(t, err)
	cmd := exec.CommandContext(t.Context(), self)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "STUCK_SAVE="+when)
	out, err := cmd.StdoutPipe()
	check(t, err)
	check(t, cmd.Start())

	lines := bufio.NewScanner(out)
	for lines.Scan() && lines.Text() == "running" {
		check(t, cmd.Process.Signal(s))
	}
	if lines.Text() != "saving" {
		t.Fatalf("got %q, want the save to start", lines.Text())
	}
	go func() {
		for cmd.Process.Signal(s) == nil {
			time.Sleep(repeatWindow / 4)
		}
	}()
	if cmd.Wait() == nil {
		t.Fatal("the command outlived the signals")
	}
	return cmd.ProcessState.Sys().(syscall.WaitStatus)
}
