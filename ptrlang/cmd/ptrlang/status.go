package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/ptrlang/ptrgc/ptrlang"
)

// statusDelay is how long a run goes before it gets a status line.
const statusDelay = time.Second

// runWithStatus calls run, pausing m after delay, and then regularly, to
// redraw a status line. It erases the line before it returns.
func runWithStatus(ctx context.Context, m *ptrlang.Machine, run runFunc, w io.Writer, delay time.Duration) error {
	width := 0
	for interval := delay; ; {
		slice, cancel := context.WithTimeout(ctx, interval)
		err := run(slice)
		cancel()
		if !errors.Is(err, context.DeadlineExceeded) || ctx.Err() != nil {
			eraseStatus(w, width)
			return err
		}
		start := time.Now()
		s := m.Stats()
		status := fmt.Sprintf("%d steps, %d live cells, %d collections", s.Steps, s.LiveCells, s.Collections)
		width = max(width, len(status))
		fmt.Fprintf(w, "\r%-*s", width, status)

		// Counting a large heap is slow, so keep it to a small share of the time.
		interval = max(delay/4, 20*time.Since(start))
	}
}

// showClock draws a status line with the time so far, at each interval, until stop erases it.
func showClock(w io.Writer, label string, interval time.Duration) (stop func()) {
	stopping, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		start, ticks, status := time.Now(), time.Tick(interval), ""
		for {
			select {
			case <-ticks:
				status = fmt.Sprintf("%s: %.0f s", label, time.Since(start).Seconds())
				fmt.Fprint(w, "\r", status)
			case <-stopping:
				eraseStatus(w, len(status))
				return
			}
		}
	}()
	return func() {
		close(stopping)
		<-stopped
	}
}

// eraseStatus blanks a status line of the given width, if one has been drawn.
func eraseStatus(w io.Writer, width int) {
	if width > 0 {
		fmt.Fprintf(w, "\r%*s\r", width+len("^C"), "")
	}
}
