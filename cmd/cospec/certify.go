package main

import (
	"context"
	"errors"
	"math"

	"github.com/spf13/cobra"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/read"
	"github.com/cospec/cospec/cmd/cospec/internal/text"
	"github.com/cospec/cospec/internal/record"
)

// The verdicts of cospec certify. An input without one has the status of its fault in its place.
const (
	verdictNoMates   record.Status = "no-mates"
	verdictUndecided record.Status = "undecided"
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
	field     fieldFlags
	options   algorithm.Options
	input     read.Options
	resources resourceFlags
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
	c.field.declare(cmd, "Q", "the field `F`: a name such as 'Q(sqrt2,sqrt3)', or a polynomial")
	cmd.Flags().BoolVar(&c.options.Prove, "prove", false, "factor as far as a verdict needs")
	cmd.Flags().Var(count[uint64]{&c.options.PrimeBound, math.MaxInt64}, "prime-bound", "factor only by trial division up to N")
	declareInputFlags(cmd, &c.input)
	addChoice(cmd, &c.format, "format", "the output", formatText, formatJSON)
	c.resources.declare(cmd)
	return cmd
}

func (c *certifier) run(cmd *cobra.Command, args []string) error {
	if c.field.isAny() {
		return usageError{errors.New("the sufficient condition needs a field; for every field, use cospec mates --field any")}
	}
	inputs, err := newInputStream(args, c.input, shard{})
	if err != nil {
		return err
	}
	c.resources.claim()
	if c.options.Field, c.described, err = c.field.open(cmd.Context()); err != nil {
		return err
	}
	inputs.options.Field = c.options.Field
	if err := c.options.Validate(); err != nil {
		return usageError{err}
	}
	b, err := startBatch(inputs, c.resources.jobs, isQuiet(cmd), "", false)
	if err != nil {
		return err
	}
	return b.finish(b.answerInputs(cmd.Context(), c.answer))
}

func (c *certifier) answer(ctx context.Context, in input, _ int) answer {
	var found *algorithm.Certificate
	err := in.Err
	if err == nil {
		found, err = guard(ctx, c.resources.timeout, func(ctx context.Context) (*algorithm.Certificate, error) {
			return algorithm.Certify(ctx, in.Matrix, c.options)
		})
	}
	var a answer
	line := certificate{Index: in.index, Field: c.described}
	if err != nil {
		a.setFault(ctx, in, err, &c.resources)
		line.Verdict, line.Message = a.status, a.message
	} else {
		line.set(found)
		a.status = line.Verdict
	}
	switch {
	case c.format == formatJSON:
		a.output = append(record.AppendJSON(nil, line), '\n')
	case err != nil:
		a.output = appendUnanswered(nil, in, a.status, a.message)
	default:
		a.output = text.AppendCertificate(nil, in.place(), c.options.Field, found)
	}
	return a
}

func (line *certificate) set(found *algorithm.Certificate) {
	line.Discriminant, line.Verdict = found.Discriminant.String(), verdictNoMates
	if found.NoMates {
		return
	}
	line.Verdict, line.Primes, line.Unfactored = verdictUndecided, []string{}, record.Decimal(found.Unfactored)
	for _, p := range found.Primes {
		line.Primes = append(line.Primes, p.String())
	}
	if line.Discriminant == "0" {
		line.Message = "repeated eigenvalue: any prime may divide a level; try cospec mates --level 2"
	}
}
