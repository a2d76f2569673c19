//go:build unix

package cli

import (
	"os"
	"os/signal"
	"syscall"
)

func allStopSignals() []os.Signal {
	return []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP}
}

// surviveBrokenPipes makes a write to a closed pipe fail, and not kill the process.
// A signal to a whole pipeline kills the reader while there is still a run to save.
func surviveBrokenPipes() { signal.Ignore(syscall.SIGPIPE) }
