package main

import (
	"bufio"
	"io"
	"sync"
	"time"
)

// flushDelay is too short for a person to notice, and long enough to save most system calls.
const flushDelay = 20 * time.Millisecond

// An output is a buffer that flushes itself soon after each write. So what a script has
// printed appears even if the script then runs for ever.
type output struct {
	mu      sync.Mutex
	buffer  *bufio.Writer
	isDue   bool // a flush has been scheduled
	midLine bool // the last byte was not a newline
}

func newOutput(w io.Writer) *output { return &output{buffer: bufio.NewWriter(w)} }

func (o *output) Write(p []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if !o.isDue {
		o.isDue = true
		time.AfterFunc(flushDelay, func() { _ = o.Flush() }) // the buffer keeps any error
	}
	if len(p) > 0 {
		o.midLine = p[len(p)-1] != '\n'
	}
	return o.buffer.Write(p)
}

func (o *output) Flush() error {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.isDue = false
	return o.buffer.Flush()
}
