// Command cospec finds the cospectral mates of symmetric integer matrices and
// graphs over a number field. Run cospec help, or see docs/usage.md.
package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/cmd/cospec/internal/text"
)

// patience is how long an interrupted command may take to finish its records.
// It runs out only when the command is blocked, as on a pipe that nobody reads.
const patience = 900 * time.Millisecond

func main() { os.Exit(status()) }

// status runs the command line, and returns the exit status.
func status() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	disarm := context.AfterFunc(ctx, func() {
		time.Sleep(patience)
		os.Exit(int(exit.Interrupted))
	})
	defer disarm()
	defer algorithm.Release()

	err := execute(ctx, os.Args[1:])
	var chosen exit.Status
	switch {
	case err == nil:
		return 0
	case errors.As(err, &chosen):
		return int(chosen)
	case errors.Is(err, syscall.EPIPE):
		return int(exit.ClosedPipe)
	case ctx.Err() != nil && errors.Is(err, context.Canceled):
		return int(exit.Interrupted)
	}
	text.Complain(err.Error())
	return int(exit.Of(err))
}
