// Package certify runs cospec certify.
package certify

import (
	"context"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/inputs"
	"github.com/cospec/cospec/cmd/cospec/internal/limits"
	"github.com/cospec/cospec/cmd/cospec/internal/run"
	"github.com/cospec/cospec/cmd/cospec/internal/text"
	"github.com/cospec/cospec/internal/record"
)

// Job is one run of the command.
type Job struct{ run.Batch }

// certificate is a line of cospec certify --format json.
type certificate struct {
	Index        int64         `json:"index"`
	Field        record.Field  `json:"field"`
	Discriminant string        `json:"discriminant,omitempty"`
	Verdict      record.Status `json:"verdict"`
	Primes       []string      `json:"primes,omitzero"`
	Unfactored   string        `json:"unfactored,omitempty"`
	Message      string        `json:"message,omitempty"`
}

// Run gives a verdict on each input in the files.
func (j *Job) Run(ctx context.Context, args []string) error {
	if j.Field.IsAny() {
		return exit.Usagef("the sufficient condition needs a field; for every field, use cospec mates --field any")
	}
	if _, err := inputs.CheckPaths(args); err != nil {
		return err
	}
	j.Options.GraphMatrix = j.Input.Matrix
	if err := j.Options.Validate(); err != nil {
		return exit.Usage(err)
	}
	return j.Answer(ctx, args, j.answer)
}

func (j *Job) answer(ctx context.Context, in inputs.Input, cores int) run.Answer {
	var found *algorithm.Certificate
	o, err := j.Options, in.Err
	o.Workers = cores
	if err == nil {
		found, err = limits.Share(ctx, &j.Limits, o, func(ctx context.Context, o algorithm.Options) (*algorithm.Certificate, error) {
			return algorithm.Certify(ctx, in.Matrix, o)
		})
	}
	var a run.Answer
	line := certificate{Index: in.Index, Field: j.Blank.Field}
	if err != nil {
		a.SetFault(ctx, in, err, &j.Limits)
		line.Verdict, line.Message = a.Status, a.Message
	} else {
		in.IsGraph = in.IsGraph || record.IsGraph(in.Matrix, j.Options.GraphMatrix)
		line.set(found, text.PastRepeated(in.IsGraph, &j.Options))
		a.Status = line.Verdict
	}
	switch {
	case j.Format == flagtype.JSON:
		a.Output = append(record.AppendJSON(nil, line), '\n')
	case err != nil:
		a.Output = a.AppendUnanswered(nil, in)
	default:
		a.Output = text.AppendCertificate(nil, in.Place(), in.IsGraph, &j.Options, found)
	}
	return a
}

func (line *certificate) set(found *algorithm.Certificate, pastRepeated string) {
	line.Discriminant, line.Verdict = found.Discriminant.String(), run.VerdictNoMates
	if found.NoMates {
		return
	}
	line.Verdict, line.Primes, line.Unfactored = run.VerdictUndecided, []string{}, record.Decimal(found.Unfactored)
	for _, p := range found.Primes {
		line.Primes = append(line.Primes, p.String())
	}
	if line.Discriminant == "0" {
		line.Message = "repeated eigenvalue: any prime may divide a level; " + pastRepeated
	}
}
