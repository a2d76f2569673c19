//go:build unix

package cli

import (
	"os"
	"os/signal"
	"syscall"
)

// underNohup is read at the start, since asking for a signal stops its being ignored.
var underNohup = signal.Ignored(syscall.SIGHUP)

func stopSignals() []os.Signal {
	if underNohup {
		return []os.Signal{os.Interrupt, syscall.SIGTERM}
	}
	return []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP}
}

// surviveBrokenPipes makes a write to a closed pipe fail, and not kill the process.
// A signal to a whole pipeline kills the reader while there is still a run to save.
func surviveBrokenPipes() { signal.Ignore(syscall.SIGPIPE) }
