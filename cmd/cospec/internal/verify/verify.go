// Package verify rechecks the records in result files.
package verify

import (
	"context"
	"errors"
	"fmt"
	"os"
	"sync"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/batch"
	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/cmd/cospec/internal/fields"
	"github.com/cospec/cospec/cmd/cospec/internal/limits"
	"github.com/cospec/cospec/cmd/cospec/internal/progress"
	"github.com/cospec/cospec/cmd/cospec/internal/text"
	"github.com/cospec/cospec/internal/record"
)

// Verifier rechecks records, several at once.
type Verifier struct {
	Fields *fields.Flags
	Limits *limits.Limits
	Quiet  bool
	// Expected, unless zero, is the field that every record must have.
	Expected record.Field

	meter *progress.Meter
	mu    sync.Mutex
	known map[string]setUp
}

// setUp is a field, or the reason why its polynomial gives none.
type setUp struct {
	field *algorithm.Field
	err   error
}

// unfinished is the fault of a record whose check a limit stopped.
type unfinished struct{ error }

// Files rechecks every record in the files, and names each fault on standard error.
func (v *Verifier) Files(ctx context.Context, paths []string) (Total, error) {
	v.known, v.meter = map[string]setUp{}, progress.Start(os.Stderr, v.Quiet, func() int64 { return 0 })
	defer v.meter.Stop()
	var total Total
	lines := &stream{paths: paths, limits: v.Limits}
	err := batch.Pipeline[line, line]{
		Jobs: v.Limits.Jobs, Budget: v.Limits.InputMemory(),
		Next: func() (line, int, error) {
			l, size, err := lines.next()
			if err == nil {
				v.meter.Read()
			}
			return l, size, err
		},
		Work: v.work,
		Emit: func(l line) error {
			v.meter.Done()
			total.add(l)
			if l.fault != nil {
				v.meter.Aside(func() { text.Complain(os.Stderr, l.fault.Error()) })
			}
			return nil
		},
		Flush: func() error { return nil },
	}.Run(ctx)
	if err == nil && total == (Total{}) {
		err = exit.Usagef("there are no records to verify")
	}
	return total, err
}

func (v *Verifier) work(ctx context.Context, l line, _ int) (line, int) {
	if l.fault != nil {
		return l, 0
	}
	err := v.check(ctx, l.record)
	if cause, message := v.Limits.Stopped(err); cause != "" {
		err = unfinished{errors.New("not checked, " + message)}
	} else if stopped, ok := errors.AsType[*fields.StoppedError](err); ok {
		err = unfinished{fmt.Errorf("not checked, %w", stopped)}
	}
	if err != nil {
		l.fault = fmt.Errorf("%s: record %d: %w", l.place, l.record.Index, err)
	}
	l.mates, l.record = len(l.record.Mates), nil
	return l, 0
}

func (v *Verifier) check(ctx context.Context, r *record.Record) error {
	if want := v.Expected; want != (record.Field{}) && (r.Field.Polynomial != want.Polynomial || r.Field.IsAny() != want.IsAny()) {
		return fmt.Errorf("its field is %s, not that of --field", record.AppendJSON(nil, r.Field))
	}
	if r.Status == record.Error && len(r.Mates) == 0 {
		return nil
	}
	field, err := v.fieldOf(ctx, r.Field.Polynomial)
	if err != nil {
		return err
	}
	o := algorithm.Options{Field: field, Generalized: r.Settings.Generalized}
	_, err = limits.Share(ctx, v.Limits, o, func(ctx context.Context, o algorithm.Options) (*struct{}, error) {
		return nil, v.checkMates(ctx, r, o)
	})
	return err
}

func (v *Verifier) checkMates(ctx context.Context, r *record.Record, o algorithm.Options) error {
	x, err := r.Matrix.Parse()
	if err != nil {
		return fmt.Errorf("matrix: %w", err)
	}
	mates := make([]algorithm.Mate, len(r.Mates))
	for i, mate := range r.Mates {
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if mate.Q == nil && !r.Field.IsAny() {
			return fmt.Errorf("mate %d has no q", i+1)
		}
		if mates[i], err = mate.Parse(); err != nil {
			return fmt.Errorf("mate %d: %w", i+1, err)
		}
	}
	if err := o.Verify(ctx, x, mates); err != nil {
		return err
	}
	for i, mate := range mates {
		if err := v.checkRadicand(ctx, x, mate, o.MaxMemory); err != nil {
			return fmt.Errorf("mate %d: %w", i+1, err)
		}
	}
	return checkClaims(r, mates)
}

// checkRadicand asks the pair test, since the record holds no conjugator over Q(√d).
func (v *Verifier) checkRadicand(ctx context.Context, x *algorithm.Matrix, mate algorithm.Mate, memory int64) (err error) {
	switch {
	case mate.RadicandUndecided != (mate.Radicand != nil && mate.Radicand.Sign() == 0):
		return errors.New("the radicand is 0 exactly when it is undecided")
	case mate.Radicand == nil, mate.RadicandUndecided:
		return nil
	}
	var field *algorithm.Field
	if d := mate.Radicand.String(); d != "1" {
		if field, err = v.fieldOf(ctx, "a^2 - ("+d+")"); exit.IsUsage(err) {
			return errors.New("radicand: " + err.Error()) // a wrong record, and not bad usage
		} else if err != nil {
			return err
		}
	}
	c, err := algorithm.Options{Field: field, MaxMemory: memory}.Compare(ctx, x, mate.Y)
	if err == nil && c.OverField != nil && !*c.OverField {
		return fmt.Errorf("it is not cospectral over the field of its radicand %v", mate.Radicand)
	}
	return err
}

// fieldOf sets each field up once, however the records are mixed.
func (v *Verifier) fieldOf(ctx context.Context, polynomial string) (*algorithm.Field, error) {
	const mostKept = 256
	v.mu.Lock()
	defer v.mu.Unlock()
	s, ok := v.known[polynomial]
	if !ok {
		v.meter.Stage(fields.Stage, 0, 0)
		s.field, s.err = v.Fields.SetUp(ctx, polynomial, v.Limits)
		v.meter.Stage("", 0, 0)
		if len(v.known) == mostKept {
			clear(v.known)
		}
		if ctx.Err() == nil {
			v.known[polynomial] = s
		}
	}
	if s.err != nil {
		return nil, fmt.Errorf("field: %w", s.err)
	}
	return s.field, nil
}
