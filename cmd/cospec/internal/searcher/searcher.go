// Package searcher answers the inputs of cospec mates and cospec ds.
package searcher

import (
	"context"
	"fmt"
	"time"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/inputs"
	"github.com/cospec/cospec/cmd/cospec/internal/limits"
	"github.com/cospec/cospec/cmd/cospec/internal/progress"
	"github.com/cospec/cospec/cmd/cospec/internal/run"
	"github.com/cospec/cospec/cmd/cospec/internal/text"
	"github.com/cospec/cospec/internal/record"
)

// Job is one run of either command.
type Job struct{ run.Batch }

// Search is a run.Worker.
func (j *Job) Search(ctx context.Context, in inputs.Input, cores int) run.Answer {
	r := j.Blank
	r.Index = in.Index
	if j.Graphs && in.Err == nil && !j.isGraph(in) {
		in.Err = fmt.Errorf("%s: %s; cospec mates --field any takes any symmetric integer matrix",
			in.Place(), text.WhyNoGraph(in.Matrix, j.Options.GraphMatrix))
	}
	var f found
	err := in.Err
	if err == nil {
		err = j.search(ctx, in.Matrix, cores, &f)
		r.Microseconds = f.microseconds
	}
	if f.result != nil {
		r.SetResult(f.result)
	}
	a := run.Answer{Outcome: run.OutcomeOf(&r)}
	if err != nil {
		a.SetFault(ctx, in, err, &j.Limits)
		a.Message += j.advice(in, a.Outcome, f.result)
		r.Status, r.Cause, r.Message = a.Status, a.Cause, a.Message
	}
	a.Untried = a.Cause == record.CauseReach && j.Options.Method == algorithm.MethodAuto
	a.Output = j.write(in, &r, &f, &a)
	if j.Draw != "" {
		a.Record = new(r)
		a.Record.SetMatrices(in.Matrix, f.result)
	}
	return a
}

// isGraph also knows the graph in a matrix that was written out, as in a record.
func (j *Job) isGraph(in inputs.Input) bool {
	return in.IsGraph || record.IsGraph(in.Matrix, j.Options.GraphMatrix)
}

// found is what a search returns, even one that was stopped.
type found struct {
	result *algorithm.Result
	// spectrum is set for the text of cospec ds, and microseconds for Timings.
	spectrum     string
	microseconds int64
	// reached follows a search of cospec ds that has a time limit.
	reached progress.Tracker
}

func (j *Job) search(ctx context.Context, x *algorithm.Matrix, cores int, f *found) (err error) {
	o := j.Options
	o.Workers = cores
	if cores == j.Limits.Jobs {
		o.Progress = j.Meter.Stage
		defer j.Meter.Stage("", 0, 0)
	}
	if j.Graphs && j.Limits.Timeout == 0 {
		const patience = 20 * time.Second
		defer time.AfterFunc(patience, func() {
			j.Meter.Hint("with --timeout, a search that does not end gives the mates found and what is proved")
		}).Stop()
	}
	f.result, err = limits.Share(ctx, &j.Limits, o, func(ctx context.Context, o algorithm.Options) (*algorithm.Result, error) {
		if j.Graphs && j.Format == flagtype.Text {
			// The spectrum comes first, since a search may use up the time.
			spectrum, err := o.Spectrum(ctx, x)
			if err != nil {
				return nil, err
			}
			f.spectrum = spectrum.String()
			if j.Limits.Timeout > 0 {
				o.Progress = f.reached.Until(ctx, o.Progress)
			}
		}
		if j.Timings {
			defer func(begin time.Time) { f.microseconds += max(1, time.Since(begin).Microseconds()) }(time.Now())
		}
		return algorithm.Mates(ctx, x, o)
	})
	return err
}

// advice ends the message of an inconclusive answer with what may conclude it.
func (j *Job) advice(in inputs.Input, outcome run.Outcome, result *algorithm.Result) string {
	o := &j.Options
	switch {
	case outcome.Status == record.RepeatedEigenvalue && j.isGraph(in):
		return "; try " + text.DSCommand(o) + ", which finds every cospectral graph, or --level 2 over the field"
	case outcome.Status == record.RepeatedEigenvalue:
		return "; try --level 2, or another level, over a given field"
	case outcome.Status == record.Timeout && countsInVain(o) && (result == nil || result.Proved == nil):
		// With a bound proved, the search had ended, and it was the factoring that did not.
		return " (--no-count may avoid this)"
	}
	return ""
}

// countsInVain reports whether the search lists conjugators only to count them.
func countsInVain(o *algorithm.Options) bool {
	filters := o.Generalized || o.Entries != algorithm.EntriesRing && (o.Entries != algorithm.EntriesInteger || o.Field.Degree() > 1)
	return filters && !o.NoCount && !o.AnyField && !o.AllConjugators
}
