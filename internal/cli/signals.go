package cli

import (
	"context"
	"os"
	"os/signal"
	"slices"
	"sync"
	"time"

	"github.com/ptrlang/ptrgc/internal/files"
)

// repeatWindow is how long after a signal another counts as the same request. The timeout
// command sends its signal twice, and a service manager may send SIGHUP after SIGTERM.
const repeatWindow = 100 * time.Millisecond

// Context returns a context that ends at the timeout, or at Ctrl-C, SIGTERM or SIGHUP.
// A second signal kills the process, as under [QuitOnSignal].
func (l Limits) Context() (context.Context, context.CancelFunc) {
	ctx, stopWaiting := signal.NotifyContext(context.Background(), stopSignals()...)

	var first time.Time
	stopWatching := watch(stopSignals(), func(s os.Signal) {
		if first.IsZero() {
			first = time.Now()
			surviveBrokenPipes()
		} else if time.Since(first) > repeatWindow {
			quit(s)
		}
	})

	stopTimer := func() {}
	if l.Timeout > 0 {
		ctx, stopTimer = context.WithTimeout(ctx, l.Timeout)
	}
	return ctx, func() {
		stopTimer()
		stopWatching()
		stopWaiting()
	}
}

// QuitOnSignal makes Ctrl-C, SIGTERM and SIGHUP remove any half-written files before they kill the
// process. Calling stop undoes this.
func QuitOnSignal() (stop func()) {
	return watch(stopSignals(), quit)
}

// stopSignals returns the signals that stop a run, less those that the process was started
// to ignore: nohup ignores SIGHUP, and a shell script's background job SIGINT. Go's runtime
// handles SIGTERM whatever was inherited, so that one is always in the list.
func stopSignals() []os.Signal { return slices.DeleteFunc(allStopSignals(), signal.Ignored) }

// watch calls handle for each of the given signals that comes, one at a time.
func watch(which []os.Signal, handle func(os.Signal)) (stop func()) {
	signals := make(chan os.Signal, 1)
	for _, s := range which {
		signal.Notify(signals, s)
	}
	go func() {
		for s := range signals {
			handle(s)
		}
	}()
	return sync.OnceFunc(func() {
		signal.Stop(signals)
		close(signals)
	})
}

// quit removes any half-written files, and ends the process. Where it can, it does so by raising s
// again, since a shell stops its script only if a command was killed by the signal.
func quit(s os.Signal) {
	files.Abandon()
	signal.Reset(s)
	self, err := os.FindProcess(os.Getpid())
	if err == nil && self.Signal(s) == nil {
		time.Sleep(repeatWindow) // returns only if the process was started to ignore s
	}
	os.Exit(1)
}
