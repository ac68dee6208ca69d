package main

import (
	"context"
	"errors"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/record"
)

// fieldFlags are the flags that name a number field.
type fieldFlags struct {
	name      string
	maxDegree int
}

func (f *fieldFlags) declare(cmd *cobra.Command, standard, usage string) {
	f.maxDegree = 64
	cmd.Flags().StringVar(&f.name, "field", standard, usage)
	cmd.Flags().Var(count[int]{&f.maxDegree, math.MaxInt32}, "max-degree", "refuse a field of higher degree")
	addCompletions(cmd, "field", "Q", "Qsqrt2", "Qsqrt3", "Qsqrt5", record.AnyField)
}

func (f *fieldFlags) isAny() bool {
	return strings.EqualFold(strings.TrimSpace(f.name), record.AnyField)
}

// open sets up the field, which is Q for "any", and describes it for records.
func (f *fieldFlags) open(ctx context.Context) (*algorithm.Field, record.Field, error) {
	if f.isAny() {
		return nil, record.Field{Polynomial: "a", Name: record.AnyField}, nil
	}
	field, err := parseField(ctx, f.name, f.maxDegree)
	if errors.As(err, new(usageError)) {
		err = usageErrorf("--field: %w", err)
	}
	if err != nil {
		return nil, record.Field{}, err
	}
	return field, record.NewField(field, field.Name()), nil
}

// parseField returns a usageError when the text is at fault.
func parseField(ctx context.Context, text string, maxDegree int) (*algorithm.Field, error) {
	field, err := algorithm.ParseField(ctx, text, maxDegree)
	switch {
	case errors.As(err, new(*algorithm.LimitError)):
		return nil, usageErrorf("%w; --max-degree raises the limit", err)
	case errors.As(err, new(*algorithm.FieldError)):
		return nil, usageError{err}
	}
	return field, err
}
