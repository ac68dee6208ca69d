package bridge

import "errors"

// ErrMemory reports that a call would pass its memory limit.
var ErrMemory = errors.New("the memory limit was reached")

// Error is an error raised by PARI.
type Error struct {
	// Name is PARI's name for the kind of error, such as "e_INV".
	Name    string
	Message string
}

func (e *Error) Error() string { return "PARI: " + e.Message }

// CrashError reports that the worker died during a call. Later calls get a new one.
type CrashError struct {
	// Reason says how the worker ended, with the first line that it printed.
	Reason string
}

func (e *CrashError) Error() string { return "PARI crashed: " + e.Reason }
