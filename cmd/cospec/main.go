// Command cospec finds the cospectral mates of symmetric integer matrices and
// graphs over a number field. Run cospec help, or see docs/usage.md.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/cospec/cospec/algorithm"
)

// patience is how long an interrupted command may take to finish its records.
// It runs out only when the command is blocked, as on a pipe that nobody reads.
const patience = 900 * time.Millisecond

func main() { os.Exit(run()) }

func run() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	disarm := context.AfterFunc(ctx, func() {
		time.Sleep(patience)
		os.Exit(int(exitInterrupted))
	})
	defer disarm()
	defer algorithm.Release()

	err := execute(ctx, os.Args[1:])
	var status exitStatus
	switch {
	case err == nil:
		return 0
	case errors.As(err, &status):
		return int(status)
	case errors.Is(err, syscall.EPIPE):
		return int(exitClosedPipe)
	case ctx.Err() != nil && errors.Is(err, context.Canceled):
		return int(exitInterrupted)
	}
	complain(os.Stderr, err.Error())
	if errors.As(err, new(usageError)) {
		return int(exitBadInput)
	}
	return int(exitFailure)
}

// exitStatus is the error of a command that has already said what went wrong.
// Any other error is printed, and exits with exitBadInput if it is a usageError
// and with exitFailure if not.
type exitStatus int

const (
	exitFailure      exitStatus = 1
	exitBadInput     exitStatus = 2
	exitInconclusive exitStatus = 3
	exitInterrupted  exitStatus = 130
	exitClosedPipe   exitStatus = 141 // as a shell reports SIGPIPE
)

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

// usageError marks bad usage or bad input.
type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

func usageErrorf(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}
