package run

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/inputs"
	"github.com/cospec/cospec/cmd/cospec/internal/limits"
	"github.com/cospec/cospec/internal/printable"
	"github.com/cospec/cospec/internal/record"
)

// The verdicts of cospec certify, which stand in place of a status.
const (
	VerdictNoMates   record.Status = "no-mates"
	VerdictUndecided record.Status = "undecided"
)

// Outcome is what the summary and the exit status need to know of an input.
type Outcome struct {
	Status     record.Status
	Cause      record.Cause
	HasMates   bool
	AssumesGRH bool
	Unchecked  bool
	// Untried is set if an estimate alone ruled the search out. No record says so.
	Untried bool
}

// OutcomeOf returns the outcome that a record states.
func OutcomeOf(r *record.Record) Outcome {
	return Outcome{Status: r.Status, Cause: r.Cause, HasMates: len(r.Mates) > 0, AssumesGRH: r.Assumes != "", Unchecked: r.Unchecked}
}

// Answer is what a Worker makes of one input.
type Answer struct {
	Outcome
	Output []byte
	// Message says why the answer is not conclusive.
	Message string
	// Record is set if the batch draws a picture.
	Record *record.Record

	// source is the input without its matrix.
	source job
	// fatal is a fault that every later input would meet too.
	fatal error
}

// SetFault words the reason why an input has no conclusive answer.
func (a *Answer) SetFault(ctx context.Context, in inputs.Input, err error, l *limits.Limits) {
	a.Status = record.Timeout
	a.Cause, a.Message = l.Stopped(err)
	var disagreement *algorithm.CrossCheckError
	switch {
	case in.Err != nil:
		a.Status, a.Message = record.Error, err.Error()
	case a.Cause != "":
	case errors.As(err, new(*algorithm.MatrixError)):
		a.Status, a.Message = record.Error, in.Place()+": "+err.Error()
	case errors.As(err, new(*algorithm.RepeatedEigenvalueError)):
		a.Status, a.Message = record.RepeatedEigenvalue, err.Error()
	case errors.As(err, &disagreement):
		a.setFailure(in, fmt.Errorf("%w, for the matrix %v%s%s", err, in.Matrix,
			firstOf("lattice", disagreement.OnlyLattice), firstOf("Krylov", disagreement.OnlyKrylov)))
	case errors.As(err, new(*algorithm.CrashError)):
		// A scheduler signals PARI's processes along with this one, and their end
		// may be seen first. That is an interrupt, which leaves no record.
		select {
		case <-ctx.Done():
		case <-time.After(100 * time.Millisecond):
		}
		a.setFailure(in, err)
	default:
		a.setFailure(in, err)
		_, _, a.fatal = algorithm.Backend(ctx)
	}
}

func (a *Answer) setFailure(in inputs.Input, err error) {
	a.Status, a.Cause = record.Error, record.CauseFailure
	a.Message = fmt.Sprintf("%s: cospec failed on this input: %v", in.Place(), err)
}

func firstOf(method string, conjugators []*algorithm.Matrix) string {
	if len(conjugators) == 0 {
		return ""
	}
	return fmt.Sprintf("; only the %s method has %v", method, conjugators[0])
}

// AppendUnanswered writes the line of text for an input without a result.
func (a *Answer) AppendUnanswered(dst []byte, in inputs.Input) []byte {
	if a.Status == record.Error {
		return fmt.Appendf(dst, "error: %s\n", printable.Text(a.Message))
	}
	return fmt.Appendf(dst, "%s: inconclusive, %s.\n", printable.Text(in.Place()), printable.Text(a.Message))
}
