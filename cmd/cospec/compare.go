package main

import (
	"context"
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/cmd/cospec/internal/fields"
	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/inputs"
	"github.com/cospec/cospec/cmd/cospec/internal/limits"
	"github.com/cospec/cospec/cmd/cospec/internal/read"
	"github.com/cospec/cospec/cmd/cospec/internal/text"
	"github.com/cospec/cospec/internal/record"
)

// comparison is the output of cospec compare --format json.
type comparison struct {
	Equivalent bool          `json:"equivalent"`
	Cospectral bool          `json:"cospectral"`
	OverField  *bool         `json:"over_field"`
	Q          record.Matrix `json:"q,omitempty"`
	Field      record.Field  `json:"field"`
	Message    string        `json:"message,omitempty"`
}

type compareFlags struct {
	field   fields.Flags
	input   read.Options
	options algorithm.Options
	format  string
	limits  limits.Limits
}

func newCompareCommand() *cobra.Command {
	f := compareFlags{format: formatText}
	cmd := &cobra.Command{
		Use:   "compare A B",
		Short: "Tell whether two matrices are equivalent, cospectral, and cospectral over a field",
		Long: `Compare the matrices or graphs in the files A and B; "-" is standard input.
If they are cospectral over the field, give an orthogonal Q with QᵀAQ = B.

A "no" is an answer, with exit status 0. With a repeated eigenvalue the last
question may stay open, with exit status 3.`,
		Example: `  cospec compare --field 'Q(sqrt2)' a.txt b.txt
  cospec compare --matrix laplacian a.g6 b.g6`,
		Args: cobra.ExactArgs(2),
		RunE: f.run,
	}
	cmd.Flags().SortFlags = false
	f.field.Declare(cmd, "Q", "the field `F` of the conjugators: a name such as 'Q(sqrt2,sqrt3)', a polynomial, or any")
	declareArithmetic(cmd, &f.options.Arithmetic)
	inputs.DeclareFlags(cmd, &f.input)
	flagtype.Choice(cmd, &f.format, "format", "the output", formatText, formatJSON)
	cmd.Flags().Var(&f.limits.Timeout, "timeout", "time limit, such as 60s (default: no limit)")
	f.limits.DeclareMemory(cmd)
	return cmd
}

func (f *compareFlags) run(cmd *cobra.Command, args []string) error {
	f.limits.Claim()
	field, described, err := f.field.Open(cmd.Context(), &f.limits, isQuiet(cmd))
	if err != nil {
		return err
	}
	f.input.Field, f.input.MaxMemory, f.options.Field = field, int64(f.limits.Memory), field
	f.options.Workers, f.options.MaxMemory = f.limits.Jobs, f.limits.SearchMemory()
	pair, err := f.readPair(args)
	if err != nil {
		return err
	}
	for _, in := range pair {
		if in.Note != "" {
			text.Complain(cmd.ErrOrStderr(), in.Note)
		}
	}
	c, err := limits.Guard(cmd.Context(), &f.limits, func(ctx context.Context) (*algorithm.Comparison, error) {
		return f.options.Compare(ctx, pair[0].Matrix, pair[1].Matrix)
	})
	switch cause, message := f.limits.Stopped(err); {
	case errors.As(err, new(*algorithm.MatrixError)):
		return exit.Usagef("%s and %s: %w", pair[0].Place(), pair[1].Place(), err)
	case cause != "" && cmd.Context().Err() == nil:
		text.Complain(cmd.ErrOrStderr(), "inconclusive, "+message)
		return exit.Inconclusive
	case err != nil:
		return err
	}
	if described.IsAny() && c.Cospectral && c.Q == nil {
		// Both matrices have orthonormal eigenbases over a totally real field.
		c.OverField, c.Note = new(true), "a Q is shown only if it is rational, or if --field names its field"
	}

	output := text.AppendComparison(nil, field, described.IsAny(), f.input.Matrix, c)
	if f.format == formatJSON {
		line := comparison{c.Equivalent, c.Cospectral, c.OverField, record.NewMatrix(c.Q), described, c.Note}
		output = append(record.AppendJSON(nil, line), '\n')
	}
	if _, err := cmd.OutOrStdout().Write(output); err != nil || c.OverField != nil {
		return err
	}
	return exit.Inconclusive
}

// readPair takes one matrix from each file, or both from standard input if both are "-".
func (f *compareFlags) readPair(paths []string) ([]inputs.Input, error) {
	if paths[0] == "-" && paths[1] == "-" {
		return f.readExactly(2, "-")
	}
	first, err := f.readExactly(1, paths[0])
	if err != nil {
		return nil, err
	}
	second, err := f.readExactly(1, paths[1])
	return append(first, second...), err
}

func (f *compareFlags) readExactly(n int, path string) ([]inputs.Input, error) {
	stream, err := inputs.NewStream([]string{path}, f.input, flagtype.Shard{})
	if err != nil {
		return nil, err
	}
	var found []inputs.Input
	for {
		in, err := stream.Next()
		switch {
		case errors.Is(err, io.EOF) && len(found) == n:
			return found, nil
		case errors.Is(err, io.EOF):
			return nil, exit.Usagef("%s: expected %s, found %d", path, text.Count(n, "input"), len(found))
		case err != nil:
			return nil, err
		case in.Err != nil:
			return nil, exit.Usage(in.Err)
		case len(found) == n:
			return nil, exit.Usagef("%s: one input too many; compare takes one matrix from each file", in.Place())
		}
		found = append(found, in)
	}
}
