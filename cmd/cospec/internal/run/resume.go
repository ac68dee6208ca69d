package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/cospec/cospec/cmd/cospec/internal/inputs"
	"github.com/cospec/cospec/cmd/cospec/internal/read"
	"github.com/cospec/cospec/internal/record"
)

// replay passes over the inputs that the output file answers, and searches again where
// a record deserves it. Records are written in the order of the inputs, so the two are
// read in step, and nothing is kept of either.
func (b *Batch) replay(ctx context.Context, work Worker) error {
	retries := 0
	err := b.file.Replay(func(r *record.Record) (refusal string, err error) {
		in, err := b.inputs.Next()
		switch {
		case ctx.Err() != nil:
			return "", ctx.Err()
		case errors.Is(err, io.EOF):
			return "the file has more records than there are inputs", nil
		case err != nil:
			return "", err
		}
		if refusal = mismatch(r, &b.Blank, in); refusal != "" {
			return refusal, nil
		}
		if deservesRetry(r, b.Retry) {
			retries++
			return "", nil
		}
		b.Meter.Skip()
		if b.Draw != "" {
			b.picture.consider(r, in.Vertices)
		}
		b.tally.add(OutcomeOf(r), b.Graphs)
		b.tally.earlier++
		return "", nil
	})
	if err != nil || retries == 0 {
		return err
	}
	return b.retryRecords(ctx, work)
}

// mismatch says why this run would not have written r for the input, or returns "".
func mismatch(r, blank *record.Record, in inputs.Input) string {
	switch {
	case r.Field != blank.Field:
		return fmt.Sprintf("the record has the field %s, and this run %s",
			record.AppendJSON(nil, r.Field), record.AppendJSON(nil, blank.Field))
	case r.Settings != blank.Settings:
		return fmt.Sprintf("the record has the settings %s, and this run %s",
			record.AppendJSON(nil, r.Settings), record.AppendJSON(nil, blank.Settings))
	case r.Index != in.Index:
		return fmt.Sprintf("the record has index %d where this run has %d; is --shard the same?", r.Index, in.Index)
	case !slices.EqualFunc(r.Matrix, record.NewMatrix(in.Matrix), slices.Equal):
		return "the record answers another input than " + in.Place()
	}
	return ""
}

// deservesRetry reports whether a record is to be searched again. A failure always
// is: its cause, such as a killed process, has usually passed. Bad inputs never are,
// nor repeated eigenvalues over a given field, which would come out the same.
func deservesRetry(r *record.Record, timeouts bool) bool {
	if r.Cause == record.CauseFailure {
		return true
	}
	return timeouts && (r.Status == record.Timeout || r.Status == record.RepeatedEigenvalue && r.Field.IsAny())
}

// retryRecords searches the inconclusive records again. An interrupt keeps what was won so far.
func (b *Batch) retryRecords(ctx context.Context, work Worker) error {
	rewrite, err := b.file.Rewrite()
	if err != nil {
		return err
	}
	next := func() (job, error) {
		for {
			r, span, err := rewrite.Next()
			if err != nil {
				return job{}, err
			}
			if deservesRetry(r, b.Retry) {
				x, err := r.Matrix.Parse()
				in := read.Input{Matrix: x, File: b.file.Path(), Line: span.Line}
				return job{inputs.Input{Input: in, Index: r.Index}, span}, err
			}
		}
	}
	err = b.pump(ctx, next, work, func(a *Answer) error { return rewrite.Replace(a.source.replaces, a.Output) })
	return cmp.Or(rewrite.Commit(), err)
}
