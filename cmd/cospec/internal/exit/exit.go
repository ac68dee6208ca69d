// Package exit has the errors by which a command chooses its exit status.
package exit

import (
	"errors"
	"fmt"
)

// Status is the error of a command that has already said what went wrong. Any
// other error is printed, and exits with BadInput if IsUsage and with Failure if not.
type Status int

// The exit statuses other than 0.
const (
	Failure      Status = 1
	BadInput     Status = 2
	Inconclusive Status = 3
	Interrupted  Status = 130
	ClosedPipe   Status = 141 // as a shell reports SIGPIPE
)

func (s Status) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

type usageError struct{ error }

func (e usageError) Unwrap() error { return e.error }

// Usage marks an error as bad usage or bad input.
func Usage(err error) error { return usageError{err} }

// Usagef is Usage of fmt.Errorf.
func Usagef(format string, args ...any) error { return Usage(fmt.Errorf(format, args...)) }

// IsUsage reports whether Usage marked err, or an error that it wraps.
func IsUsage(err error) bool { return errors.As(err, new(usageError)) }
