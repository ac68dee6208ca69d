// Package compare runs cospec compare.
package compare

import (
	"context"
	"errors"
	"io"
	"os"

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

// Job is one run of the command.
type Job struct {
	Field   fields.Flags
	Options algorithm.Options
	Input   read.Options
	Limits  limits.Limits
	Output  flagtype.Output
	Quiet   bool
}

// comparison is the output of cospec compare --format json.
type comparison struct {
	Equivalent bool          `json:"equivalent"`
	Cospectral bool          `json:"cospectral"`
	OverField  *bool         `json:"over_field"`
	Q          record.Matrix `json:"q,omitempty"`
	Field      record.Field  `json:"field"`
	Message    string        `json:"message,omitempty"`
}

// Run compares the matrices in two files.
func (j *Job) Run(ctx context.Context, args []string) error {
	j.Limits.Claim()
	field, described, err := j.Field.Open(ctx, &j.Limits, j.Quiet)
	if err != nil {
		return err
	}
	j.Input.Field, j.Input.MaxMemory, j.Options.Field = field, int64(j.Limits.Memory), field
	j.Options.Workers, j.Options.MaxMemory = j.Limits.Jobs, j.Limits.SearchMemory()
	pair, err := j.readPair(args)
	if err != nil {
		return err
	}
	for _, in := range pair {
		if in.Note != "" {
			text.Complain(in.Note)
		}
	}
	c, err := limits.Guard(ctx, &j.Limits, func(ctx context.Context) (*algorithm.Comparison, error) {
		return j.Options.Compare(ctx, pair[0].Matrix, pair[1].Matrix)
	})
	switch cause, message := j.Limits.Stopped(err); {
	case errors.As(err, new(*algorithm.MatrixError)):
		return exit.Usagef("%s and %s: %w", pair[0].Place(), pair[1].Place(), err)
	case cause != "" && ctx.Err() == nil:
		return exit.Stoppedf("inconclusive, %s", message)
	case err != nil:
		return err
	}
	if described.IsAny() && c.Cospectral && c.Q == nil {
		// Both matrices have orthonormal eigenbases over a totally real field.
		c.OverField, c.Note = new(true), "a Q is shown only if it is rational, or if --field names its field"
	}

	output := text.AppendComparison(nil, field, described.IsAny(), j.Input.Matrix, c)
	if j.Output.Format == flagtype.JSON {
		line := comparison{c.Equivalent, c.Cospectral, c.OverField, record.NewMatrix(c.Q), described, c.Note}
		output = append(record.AppendJSON(nil, line), '\n')
	}
	if _, err := os.Stdout.Write(output); err != nil || c.OverField != nil {
		return err
	}
	return exit.Inconclusive
}

// readPair takes one matrix from each file, or both from standard input if both are "-".
func (j *Job) readPair(paths []string) ([]inputs.Input, error) {
	if paths[0] == "-" && paths[1] == "-" {
		return j.readExactly(2, "-")
	}
	first, err := j.readExactly(1, paths[0])
	if err != nil {
		return nil, err
	}
	second, err := j.readExactly(1, paths[1])
	return append(first, second...), err
}

func (j *Job) readExactly(n int, path string) ([]inputs.Input, error) {
	stream, err := inputs.NewStream([]string{path}, j.Input, flagtype.Shard{})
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
