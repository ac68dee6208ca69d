package main

import (
	"context"
	"errors"
	"math"

	"github.com/spf13/cobra"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/cmd/cospec/internal/fields"
	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/inputs"
	"github.com/cospec/cospec/cmd/cospec/internal/limits"
	"github.com/cospec/cospec/cmd/cospec/internal/read"
	"github.com/cospec/cospec/cmd/cospec/internal/run"
	"github.com/cospec/cospec/cmd/cospec/internal/text"
	"github.com/cospec/cospec/internal/record"
)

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

type certifier struct {
	field     fields.Flags
	options   algorithm.Options
	input     read.Options
	limits    limits.Limits
	format    string
	described record.Field
}

func newCertifyCommand() *cobra.Command {
	c := certifier{format: formatText}
	cmd := &cobra.Command{
		Use:   "certify [FILE...]",
		Short: "Rule out mates by the discriminant alone",
		Long: `Apply the sufficient condition to every matrix or graph, without a search. A
prime can divide the level of a conjugator only if the square of a prime ideal
above it divides Δ = det φ′(X). If there is none, there are no mates. Otherwise
the verdict is "undecided", with the primes that stand in the way.

Factoring takes a small, fixed effort, and what it leaves is reported.`,
		Example: `  echo '[[0,1],[1,1]]' | cospec certify
  cospec certify --field 'Q(sqrt5)' --format json matrices.txt`,
		RunE: c.run,
	}
	cmd.Flags().SortFlags = false
	c.field.Declare(cmd, "Q", "the field `F`: a name such as 'Q(sqrt2,sqrt3)', or a polynomial")
	cmd.Flags().BoolVar(&c.options.Prove, "prove", false, "factor as far as a verdict needs")
	cmd.Flags().Var(flagtype.Count(&c.options.PrimeBound, math.MaxInt64), "prime-bound", "factor only by trial division up to N")
	inputs.DeclareFlags(cmd, &c.input)
	flagtype.Choice(cmd, &c.format, "format", "the output", formatText, formatJSON)
	declareArithmetic(cmd, &c.options.Arithmetic)
	c.limits.Declare(cmd)
	return cmd
}

func (c *certifier) run(cmd *cobra.Command, args []string) error {
	if c.field.IsAny() {
		return exit.Usage(errors.New("the sufficient condition needs a field; for every field, use cospec mates --field any"))
	}
	stream, err := inputs.NewStream(args, c.input, flagtype.Shard{})
	if err != nil {
		return err
	}
	if err := c.options.Validate(); err != nil {
		return exit.Usage(err)
	}
	c.limits.Claim()
	if c.options.Field, c.described, err = c.field.Open(cmd.Context(), &c.limits, isQuiet(cmd)); err != nil {
		return err
	}
	stream.Options.Field, c.options.GraphMatrix = c.options.Field, c.input.Matrix
	b, err := run.Start(run.Config{Inputs: stream, Limits: &c.limits, Quiet: isQuiet(cmd)})
	if err != nil {
		return err
	}
	if err := b.Finish(b.AnswerInputs(cmd.Context(), c.answer)); err != nil {
		return err
	}
	return b.ExitStatus()
}

func (c *certifier) answer(ctx context.Context, in inputs.Input, cores int) run.Answer {
	var found *algorithm.Certificate
	o, err := c.options, in.Err
	o.Workers = cores
	if err == nil {
		found, err = limits.Share(ctx, &c.limits, o, func(ctx context.Context, o algorithm.Options) (*algorithm.Certificate, error) {
			return algorithm.Certify(ctx, in.Matrix, o)
		})
	}
	var a run.Answer
	line := certificate{Index: in.Index, Field: c.described}
	if err != nil {
		a.SetFault(ctx, in, err, &c.limits)
		line.Verdict, line.Message = a.Status, a.Message
	} else {
		in.IsGraph = in.IsGraph || record.IsGraph(in.Matrix, c.options.GraphMatrix)
		line.set(found, text.PastRepeated(in.IsGraph, &c.options))
		a.Status = line.Verdict
	}
	switch {
	case c.format == formatJSON:
		a.Output = append(record.AppendJSON(nil, line), '\n')
	case err != nil:
		a.Output = a.AppendUnanswered(nil, in)
	default:
		a.Output = text.AppendCertificate(nil, in.Place(), in.IsGraph, &c.options, found)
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
