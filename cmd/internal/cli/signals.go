package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/linesim/linesim/internal/safefile"
)

// watchSignals returns a context that ends at the first request to stop, after which the command reports what it has.
// A second request, a closed terminal or Ctrl-\ ends the process at once, and leaves older files as they were.
func watchSignals() context.Context {
	// A closed pipe must end in an error, so that unfinished files are removed.
	signal.Ignore(syscall.SIGPIPE)
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGQUIT)
	// Under nohup the run is meant to go on.
	if !signal.Ignored(syscall.SIGHUP) {
		signal.Notify(signals, syscall.SIGHUP)
	}
	ctx, stop := context.WithCancel(context.Background())
	go func() {
		defer stop()
		received := <-signals
		if received == os.Interrupt || received == syscall.SIGTERM {
			stop()
			received = <-signals
		}
		safefile.Abandon()
		endBy(received)
	}()
	return ctx
}

// endBy lets the signal end the process, so that a shell or a scheduler sees the cause. Windows cannot send one.
func endBy(received os.Signal) {
	const delivery = time.Second
	signal.Reset(received)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(received) == nil {
		time.Sleep(delivery)
	}
	os.Exit(1)
}
