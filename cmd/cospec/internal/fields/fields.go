// Package fields sets up the number field that the flags or a record name.
package fields

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/limits"
	"github.com/cospec/cospec/cmd/cospec/internal/progress"
	"github.com/cospec/cospec/internal/record"
	"github.com/cospec/cospec/pari"
)

// Flags name a number field, and bound its set-up.
type Flags struct {
	Name      string
	maxDegree int
	timeout   flagtype.Duration
}

// Declare gives cmd the flag --field, with that default and usage, and its limits.
func (f *Flags) Declare(cmd *cobra.Command, standard, usage string) {
	f.maxDegree = 64
	cmd.Flags().StringVar(&f.Name, "field", standard, usage)
	cmd.Flags().Var(flagtype.Count(&f.maxDegree, math.MaxInt32), "max-degree", "refuse a field of higher degree")
	cmd.Flags().Var(&f.timeout, "field-timeout", "time to set up the field (default: --timeout, but at least "+time.Duration(limits.LeastSetUp).String()+")")
	flagtype.Completions(cmd, "field", "Q", "Qsqrt2", "Qsqrt3", "Qsqrt5", record.AnyField)
}

// IsAny reports whether every field is meant.
func (f *Flags) IsAny() bool { return strings.EqualFold(strings.TrimSpace(f.Name), record.AnyField) }

// Open sets up the field, which is Q for "any", and describes it for records. It
// shows its progress unless quiet.
func (f *Flags) Open(ctx context.Context, l *limits.Limits, quiet bool) (*algorithm.Field, record.Field, error) {
	if f.IsAny() {
		return nil, record.Field{Polynomial: "a", Name: record.AnyField}, nil
	}
	meter := progress.StartTask(os.Stderr, quiet, Stage)
	field, err := f.SetUp(ctx, f.Name, l)
	meter.Stop()
	switch exit.Of(err) {
	case exit.BadInput:
		err = fmt.Errorf("--field: %w", err)
	case exit.Inconclusive:
		err = fmt.Errorf("inconclusive, %w", err)
	}
	return field, record.NewField(field, field.Name()), err
}

// Stage names the set-up in the progress shown.
const Stage = "setting up the field"

// SetUp returns the field of the given name. Its error is marked as usage if the
// name is at fault, and as stopped if a limit is.
func (f *Flags) SetUp(ctx context.Context, name string, l *limits.Limits) (*algorithm.Field, error) {
	limit, flag := f.timeout, "--field-timeout "+f.timeout.String()
	if limit == 0 {
		limit, flag = l.SetUpTime(), "--timeout "+l.Timeout.String()
	}
	field, err := limits.GuardFor(ctx, l, limit, func(ctx context.Context) (*algorithm.Field, error) {
		return algorithm.ParseField(pari.WithMemoryLimit(ctx, l.SearchMemory()), name, f.maxDegree)
	})
	switch {
	case errors.As(err, new(*algorithm.LimitError)):
		return nil, exit.Usagef("%w; --max-degree raises the limit", err)
	case errors.As(err, new(*algorithm.FieldError)):
		return nil, exit.Usage(err)
	case errors.Is(err, context.DeadlineExceeded):
		return nil, exit.Stoppedf("stopped by %s while %s: its ring of integers needs the factors of "+
			"the polynomial's discriminant; --field-timeout gives this step a limit of its own", flag, Stage)
	case errors.Is(err, algorithm.ErrMemory), errors.Is(err, pari.ErrMemory):
		return nil, exit.Stoppedf("stopped by --max-memory %v while %s", &l.Memory, Stage)
	}
	return field, err
}
