package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/outfile"
	"github.com/cospec/cospec/internal/record"
)

// outcome is what the summary and the exit status need to know of an input.
type outcome struct {
	status   record.Status
	cause    record.Cause
	hasMates bool
}

// answer is what a worker makes of one input.
type answer struct {
	outcome
	output         []byte
	place, message string
	// note says how an input with two readings was read.
	note string
	// record is kept for --draw, and replaces for --retry-timeouts.
	record   *record.Record
	replaces outfile.Span
	// fatal is a fault that every later input would meet too.
	fatal error
}

// guard runs one call of the library within the time limit. A panic becomes an
// error, so that it costs one record and not the batch.
func guard[T any](ctx context.Context, limit duration, call func(context.Context) (*T, error)) (result *T, err error) {
	if limit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Duration(limit))
		defer cancel()
	}
	defer func() {
		if fault := recover(); fault != nil {
			result, err = nil, fmt.Errorf("panic: %v", fault)
		}
	}()
	return call(ctx)
}

// setFault words the reason why an input has no conclusive answer.
func (a *answer) setFault(ctx context.Context, in input, err error, limits *resourceFlags) {
	a.status, a.place = record.Timeout, in.place()
	var disagreement *algorithm.CrossCheckError
	switch {
	case in.Err != nil:
		a.status, a.message = record.Error, err.Error()
	case errors.As(err, new(*algorithm.MatrixError)):
		a.status, a.message = record.Error, a.place+": "+err.Error()
	case errors.As(err, new(*algorithm.RepeatedEigenvalueError)):
		a.status, a.message = record.RepeatedEigenvalue, err.Error()+"; try --level 2, or another level, over a given field"
	case errors.Is(err, context.DeadlineExceeded), errors.Is(err, context.Canceled):
		a.cause, a.message = record.CauseTime, "stopped by --timeout "+limits.timeout.String()
	case errors.Is(err, algorithm.ErrMemory):
		a.cause, a.message = record.CauseMemory, "stopped by --max-memory "+limits.maxMemory.String()
	case errors.Is(err, algorithm.ErrOutOfReach):
		a.cause, a.message = record.CauseReach, "stopped as "+err.Error()
	case errors.As(err, &disagreement):
		a.setFailure(fmt.Errorf("%w, for the matrix %v%s%s", err, in.Matrix,
			firstOf("lattice", disagreement.OnlyLattice), firstOf("Krylov", disagreement.OnlyKrylov)))
	case errors.As(err, new(*algorithm.CrashError)):
		// A scheduler signals PARI's processes along with this one, and their end
		// may be seen first. That is an interrupt, which leaves no record.
		select {
		case <-ctx.Done():
		case <-time.After(100 * time.Millisecond):
		}
		a.setFailure(err)
	default:
		a.setFailure(err)
		_, _, a.fatal = algorithm.Backend(ctx)
	}
}

func (a *answer) setFailure(err error) {
	a.status, a.cause = record.Error, record.CauseFailure
	a.message = fmt.Sprintf("%s: cospec failed on this input: %v", a.place, err)
}

func firstOf(method string, conjugators []*algorithm.Matrix) string {
	if len(conjugators) == 0 {
		return ""
	}
	return fmt.Sprintf("; only the %s method has %v", method, conjugators[0])
}
