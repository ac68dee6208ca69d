package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/cospec/cospec/cmd/cospec/internal/outfile"
	"github.com/cospec/cospec/cmd/cospec/internal/read"
	"github.com/cospec/cospec/internal/record"
)

// resume passes over the inputs that the output file answers. Records are
// written in the order of the inputs, so the two are read in step, and nothing
// is kept of either.
func resume(ctx context.Context, b *batchRun, s *searcher, retry bool) error {
	retries := 0
	err := b.file.Replay(func(r *record.Record) error {
		in, err := b.inputs.next()
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case errors.Is(err, io.EOF):
			return &outfile.Refusal{Reason: "the file has more records than there are inputs"}
		case err != nil:
			return err
		}
		if reason := mismatch(r, &s.blank, in); reason != "" {
			return &outfile.Refusal{Reason: reason}
		}
		if retry && deservesRetry(r) {
			retries++
			return nil
		}
		b.meter.Skip()
		b.picture.consider(r)
		b.tally.add(outcome{r.Status, r.Cause, len(r.Mates) > 0})
		b.tally.earlier++
		return nil
	})
	if err != nil || retries == 0 {
		return err
	}
	return retryRecords(ctx, b, s)
}

// mismatch says why this run would not have written r for the input, or returns "".
func mismatch(r, blank *record.Record, in input) string {
	switch {
	case r.Field != blank.Field:
		return fmt.Sprintf("the record has the field %s, and this run %s",
			record.AppendJSON(nil, r.Field), record.AppendJSON(nil, blank.Field))
	case r.Settings != blank.Settings:
		return fmt.Sprintf("the record has the settings %s, and this run %s",
			record.AppendJSON(nil, r.Settings), record.AppendJSON(nil, blank.Settings))
	case r.Index != in.index:
		return fmt.Sprintf("the record has index %d where this run has %d; is --shard the same?", r.Index, in.index)
	case !slices.EqualFunc(r.Matrix, record.NewMatrix(in.Matrix), slices.Equal):
		return "the record answers another input than " + in.place()
	}
	return ""
}

// deservesRetry leaves out bad inputs and repeated eigenvalues, which would come out the same.
func deservesRetry(r *record.Record) bool {
	return r.Status == record.Timeout || r.Cause == record.CauseFailure
}

// retryRecords searches the inconclusive records again. An interrupt keeps what was won so far.
func retryRecords(ctx context.Context, b *batchRun, s *searcher) error {
	rewrite, err := b.file.Rewrite()
	if err != nil {
		return err
	}
	next := func() (input, error) {
		for {
			r, span, err := rewrite.Next()
			if err != nil {
				return input{}, err
			}
			if deservesRetry(r) {
				x, err := r.Matrix.Parse()
				return input{read.Input{Matrix: x, File: b.file.Path(), Line: span.Line}, r.Index, span}, err
			}
		}
	}
	err = b.pump(ctx, next, s.answer, func(a answer) error { return rewrite.Replace(a.replaces, a.output) })
	if failure := rewrite.Commit(); failure != nil {
		return failure
	}
	return err
}
