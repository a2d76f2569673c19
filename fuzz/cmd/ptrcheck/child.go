package main

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"time"
)

const (
	maxAnswerBytes = 1 << 20
	maxStderrBytes = 4 << 10
	maxStderrLines = 10

	// exitGrace is how long a process has to end by itself, once its input is closed.
	exitGrace = 250 * time.Millisecond
)

// A child is a subject that is a command. It runs one process at a time.
type child struct {
	ctx     context.Context
	command []string
	timeout time.Duration // the process has three times this to start and give its first answer

	// Of the process, if cmd is not nil.
	cmd      *exec.Cmd
	kill     context.CancelFunc
	stdin    io.WriteCloser
	stdout   *bufio.Reader
	answered bool

	stderr tail // of the latest process
}

func (c *child) start() error {
	ctx, kill := context.WithCancel(c.ctx)
	cmd := exec.CommandContext(ctx, c.command[0], c.command[1:]...)
	c.stderr = nil
	cmd.Stderr = &c.stderr
	stdin, inErr := cmd.StdinPipe()
	stdout, outErr := cmd.StdoutPipe()

	// The process may be a shell or "go run", whose own children hold the pipes open.
	startInOwnGroup(cmd)
	cmd.WaitDelay = exitGrace
	cmd.Cancel = func() error {
		return errors.Join(killGroup(cmd.Process), stdin.Close(), stdout.Close())
	}
	if err := cmp.Or(inErr, outErr, cmd.Start()); err != nil {
		kill()
		return fmt.Errorf("cannot start the command: %w", err)
	}
	c.cmd, c.kill = cmd, kill
	c.answered = false
	c.stdin = stdin
	c.stdout = bufio.NewReaderSize(stdout, maxAnswerBytes)
	return nil
}

func (c *child) ask(q question, timeout time.Duration) (string, error) {
	if c.cmd == nil {
		if err := c.start(); err != nil {
			return "", fmt.Errorf("%w: %w", errDied, err)
		}
		// Starting may be slow, so it is not charged to q.
		line, err := c.ask(question{greeting.String(), 1}, timeout)
		if err != nil {
			return line, err
		}
	}
	if !c.answered {
		timeout = max(c.timeout, 3*c.timeout) // the product may overflow
	}

	timer := time.AfterFunc(timeout, c.kill)
	_ = json.NewEncoder(c.stdin).Encode(q) // if the process is gone, reading tells more
	line, err := c.stdout.ReadSlice('\n')
	inTime := timer.Stop()
	if err == nil && inTime {
		c.answered = true
		return string(line), nil
	}

	cmd := c.cmd
	c.stop()
	switch {
	case !inTime:
		err = fmt.Errorf("%w in %v", errHung, timeout)
	case errors.Is(err, bufio.ErrBufferFull):
		err = errRubbish
	default:
		err = fmt.Errorf("%w (%v)", errDied, cmd.ProcessState)
	}
	return string(line), err
}

func (c *child) stop() string {
	if c.cmd != nil {
		_ = c.stdin.Close()
		timer := time.AfterFunc(exitGrace, c.kill)
		_ = c.cmd.Wait() // ProcessState has the outcome
		timer.Stop()
		c.kill()
		c.cmd = nil
	}
	return c.stderr.String()
}

// A tail keeps the last bytes that were written to it.
type tail []byte

func (t *tail) Write(p []byte) (int, error) {
	*t = append(*t, p...)
	*t = (*t)[max(len(*t)-maxStderrBytes, 0):]
	return len(p), nil
}

// String returns the last few lines.
func (t *tail) String() string {
	lines := strings.Split(strings.TrimSpace(string(*t)), "\n")
	return strings.Join(lines[max(len(lines)-maxStderrLines, 0):], "\n")
}
