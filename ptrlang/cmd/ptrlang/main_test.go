package main

import (
	"context"
	"errors"
	"os"
	"os/exec"
	"os/signal"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/ptrlang/ptrgc/ptrlang"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"ptrlang": main}) }

func TestScripts(t *testing.T) {
	if signal.Ignored(os.Interrupt) {
		// A child inherits an ignored signal, but not a caught one.
		signal.Notify(make(chan os.Signal, 1), os.Interrupt)
	}
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata",
		RequireExplicitExec: true,
		Condition: func(name string) (bool, error) {
			if name != "nohup" {
				return false, errors.New("unknown condition")
			}
			return exec.Command("sh", "-c", "kill -s HUP $$").Run() == nil, nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// exits CODE COMMAND [ARG]... is exec, for a given failing exit code.
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				err := ts.Exec(args[1], args[2:]...)
				if e, ok := errors.AsType[*exec.ExitError](err); !ok || strconv.Itoa(e.ExitCode()) != args[0] {
					ts.Fatalf("got %v, want exit status %s", err, args[0])
				}
			},
			// bytes FILE TEXT writes a file, given its content with Go's escapes.
			"bytes": func(ts *testscript.TestScript, _ bool, args []string) {
				data, err := strconv.Unquote(`"` + args[1] + `"`)
				ts.Check(err)
				ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(data), 0o600))
			},
			// signal NAME sends TERM or HUP, which testscript's kill cannot, to the background command.
			"signal": func(ts *testscript.TestScript, _ bool, args []string) {
				pid := strconv.Itoa(ts.BackgroundCmds()[0].Process.Pid)
				ts.Check(ts.Exec("sh", "-c", `kill -s "$0" "$1"`, args[0], pid))
			},
			// await FILE waits until a background command has written something there.
			"await": func(ts *testscript.TestScript, _ bool, args []string) {
				for range 6000 {
					if info, err := os.Stat(ts.MkAbs(args[0])); err == nil && info.Size() > 0 {
						return
					}
					time.Sleep(10 * time.Millisecond)
				}
				ts.Fatalf("%s stays empty", args[0])
			},
		},
	})
}

// A screen stops the run once two status lines have been drawn on it.
type screen struct {
	strings.Builder
	stop context.CancelFunc
}

func (s *screen) Write(p []byte) (int, error) {
	if s.Len() > 0 {
		s.stop()
	}
	return s.Builder.Write(p)
}

func TestStatusLine(t *testing.T) {
	p, err := ptrlang.Compile("one = 1\nwhile one\n p = alloc one one")
	if err != nil {
		t.Fatal(err)
	}
	m, err := ptrlang.NewMachine(p, 1, ptrlang.Config{})
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s := &screen{stop: cancel}

	short := func(ctx context.Context) error { return m.RunSteps(ctx, 100) }
	if err := runWithStatus(ctx, m, short, s, time.Hour); !errors.Is(err, ptrlang.ErrStepLimit) || s.Len() > 0 {
		t.Errorf("a short run gives error %v and draws %q", err, s)
	}
	drawnThenErased := regexp.MustCompile(`^(\r\d+ steps, 1 live cells, \d+ collections *){2}\r +\r$`)
	if err := runWithStatus(ctx, m, m.Run, s, time.Millisecond); !errors.Is(err, context.Canceled) || !drawnThenErased.MatchString(s.String()) {
		t.Errorf("a long run gives error %v and draws %q", err, s)
	}
}

func TestClock(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	s := &screen{stop: cancel}
	showClock(s, "busy", time.Hour)()
	stop := showClock(s, "busy", time.Millisecond)
	<-ctx.Done()
	stop()
	if !regexp.MustCompile(`^(\rbusy: \d+ s){2,}\r +\r$`).MatchString(s.String()) {
		t.Errorf("got %q, want a status line that is drawn and then erased", s)
	}
}
