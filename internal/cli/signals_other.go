//go:build !unix

package cli

import (
	"os"
	"syscall"
)

// On Windows, closing the console, logging off and shutting down all give SIGTERM.
func allStopSignals() []os.Signal { return []os.Signal{os.Interrupt, syscall.SIGTERM} }

func surviveBrokenPipes() {}
