// Package exit has the errors by which a command chooses its exit status.
package exit

import (
	"errors"
	"fmt"
)

// Status is the error of a command that has already said what went wrong. Any
// other error is printed, and exits with the status that Of gives it.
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

type marked struct {
	error
	status Status
}

func (e marked) Unwrap() error { return e.error }

// Usage marks an error as bad usage or bad input.
func Usage(err error) error { return marked{err, BadInput} }

// Usagef is Usage of fmt.Errorf.
func Usagef(format string, args ...any) error { return Usage(fmt.Errorf(format, args...)) }

// Stoppedf is fmt.Errorf for what a limit has left Inconclusive.
func Stoppedf(format string, args ...any) error {
	return marked{fmt.Errorf(format, args...), Inconclusive}
}

// Of returns the status that err is marked with, or else Failure. It is 0 for nil.
func Of(err error) Status {
	if e, ok := errors.AsType[marked](err); ok || err == nil {
		return e.status
	}
	return Failure
}

// Gravest returns the status for a run with so many inputs of each kind, or nil if it has none.
func Gravest(failed, bad, inconclusive int64) error {
	switch {
	case failed > 0:
		return Failure
	case bad > 0:
		return BadInput
	case inconclusive > 0:
		return Inconclusive
	}
	return nil
}
