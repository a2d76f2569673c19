package main

import (
	"bufio"
	"encoding/binary"
	"errors"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"scheme": main}) }

func TestCommand(t *testing.T) {
	testscript.Run(t, testscript.Params{Dir: "testdata", RequireExplicitExec: true})
}

// command returns the scheme command that TestMain has put on the path.
func command(t *testing.T, src string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), "scheme", "-")
	cmd.Stdin = strings.NewReader(src)
	return cmd
}

func inUTF16(s string, order binary.AppendByteOrder) string {
	var encoded []byte
	for _, unit := range utf16.Encode([]rune(s)) {
		encoded = order.AppendUint16(encoded, unit)
	}
	return string(encoded)
}

func TestEncodingsAndExitStatus(t *testing.T) {
	const src = "#lang racket\r\n(write \"é\r\n\")"
	for _, test := range []struct {
		src, want string
		status    int
	}{
		{"\ufeff" + src, `"é\n"`, 0},
		{inUTF16("\ufeff"+src, binary.LittleEndian), `"é\n"`, 0},
		{inUTF16("\ufeff"+src, binary.BigEndian), `"é\n"`, 0},
		{"; caf\xe9\n(display 'fine)", "fine", 0},
		{"\n(display \"caf\xe9\")", ":2:14: got the byte 0xe9", 1},
		{inUTF16("(newline)", binary.LittleEndian), "byte-order mark", 1},
		{"1\r2\r\n3\n (car 4)", ":4:2: car", 1},
		{"(display 1) (exit 3)", "1", 3},
		{strings.Repeat(" ", maxSourceBytes+1), "larger than 16 MiB", 2},
	} {
		cmd := command(t, test.src)
		out, err := cmd.CombinedOutput()
		if !strings.Contains(string(out), test.want) || cmd.ProcessState.ExitCode() != test.status {
			t.Errorf("%.50q: got %q and %v, want %q and status %d",
				test.src, out, err, test.want, test.status)
		}
	}
}

func TestOutputAppearsBeforeAnEndlessLoopIsInterrupted(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a process cannot be sent an interrupt")
	}
	cmd := command(t, `(define r (open-resource "r")) (display "start ") (let loop () (loop))`)
	pipe, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}

	out := bufio.NewReader(pipe)
	first, firstErr := out.ReadString(' ')
	signalErr := cmd.Process.Signal(os.Interrupt)
	last, lastErr := out.ReadString('\n')
	if err := errors.Join(firstErr, signalErr, lastErr); err != nil {
		t.Error(err)
	}
	err = cmd.Wait()
	if first+last != "start closed r\n" || cmd.ProcessState.ExitCode() != exitFailed {
		t.Errorf("got %q and %v", first+last, err)
	}
}
