// Package verify runs cospec verify: it rechecks the records in result files.
package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/batch"
	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/cmd/cospec/internal/fields"
	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/inputs"
	"github.com/cospec/cospec/cmd/cospec/internal/limits"
	"github.com/cospec/cospec/cmd/cospec/internal/progress"
	"github.com/cospec/cospec/internal/record"
)

// Job is one run of the command, which rechecks several records at once.
type Job struct {
	Field  fields.Flags
	Limits limits.Limits
	Output flagtype.Output
	Quiet  bool

	// expected, unless zero, is the field that every record must have.
	expected record.Field
	meter    *progress.Meter
	mu       sync.Mutex
	known    map[string]setUp
}

// setUp is a field, or the reason why its polynomial gives none.
type setUp struct {
	field *algorithm.Field
	err   error
}

// line is one line of a result file. Its fault is marked as usage if the line
// could not be read, and as stopped if a limit ended its check. Any other
// fault shows the record to be wrong.
type line struct {
	place        string
	record       *record.Record
	bytes, mates int
	fault        error
}

// Run rechecks every record in the files, and writes the total.
func (j *Job) Run(ctx context.Context, args []string) error {
	paths, err := inputs.CheckPaths(args)
	if err != nil {
		return err
	}
	j.Limits.Claim()
	if j.Field.Name != "" {
		if _, j.expected, err = j.Field.Open(ctx, &j.Limits, j.Quiet); err != nil {
			return err
		}
	}
	all, err := j.files(ctx, paths)
	if err != nil {
		return err
	}
	verdict := []byte(all.String())
	if j.Output.Format == flagtype.JSON {
		verdict = record.AppendJSON(nil, all)
	}
	_, err = os.Stdout.Write(append(verdict, '\n'))
	return cmp.Or(err, exit.Gravest(all.Wrong, all.Unreadable, all.Unfinished))
}

// files names each fault on standard error.
func (j *Job) files(ctx context.Context, paths []string) (all total, err error) {
	j.known, j.meter = map[string]setUp{}, progress.Start(os.Stderr, j.Quiet, func() int64 { return 0 })
	defer j.meter.Stop()
	next := inputs.Concat(paths, inputs.Open, j.lines)
	err = batch.Pipeline[line, line]{
		Jobs: j.Limits.Jobs, Budget: j.Limits.InputMemory(),
		Next: func() (line, int, error) {
			l, err := next()
			if err == nil {
				j.meter.Read()
			}
			return l, 4 * l.bytes, err
		},
		Work: j.work,
		Emit: func(l line) error {
			j.meter.Done()
			all.add(l)
			if l.fault != nil {
				j.meter.Say(l.fault.Error())
			}
			return nil
		},
		Flush: func() error { return nil },
	}.Run(ctx)
	if err == nil && all == (total{}) {
		err = exit.Usagef("there are no records to verify")
	}
	return all, err
}

// growth is the memory that a parsed record takes for each byte of its line: an entry
// of four bytes, such as "0" with its comma, becomes a string and a number of 16 each.
const growth = 8

// lines yields the lines of a result file, and then io.EOF.
func (j *Job) lines(name string, file io.Reader) func() (line, error) {
	reader := record.NewReader(name, file)
	reader.Longest = j.Limits.SearchMemory() / growth
	return func() (line, error) {
		r, err := reader.Next()
		switch fault, isFault := errors.AsType[*record.LineError](err); {
		case !isFault:
			return line{place: fmt.Sprintf("%s:%d", name, reader.Line()), record: r, bytes: len(reader.Bytes())}, err
		case fault.TooLong:
			_, message := j.Limits.Stopped(algorithm.ErrMemory)
			err = exit.Stoppedf("%w: not checked, %s", err, message)
		case !fault.Misshapen:
			err = exit.Usage(err)
		}
		return line{fault: err}, nil
	}
}

func (j *Job) work(ctx context.Context, l line, _ int) (line, int) {
	if l.fault != nil {
		return l, 0
	}
	err := j.check(ctx, l.record)
	if cause, message := j.Limits.Stopped(err); cause != "" {
		err = exit.Stoppedf("not checked, %s", message)
	}
	if err != nil {
		l.fault = fmt.Errorf("%s: record %d: %w", l.place, l.record.Index, err)
	}
	l.mates, l.record = len(l.record.Mates), nil
	return l, 0
}

func (j *Job) check(ctx context.Context, r *record.Record) error {
	if want := j.expected; want != (record.Field{}) && (r.Field.Polynomial != want.Polynomial || r.Field.IsAny() != want.IsAny()) {
		return fmt.Errorf("its field is %s, not that of --field", record.AppendJSON(nil, r.Field))
	}
	if r.Status == record.Error && len(r.Mates) == 0 {
		return nil
	}
	field, err := j.fieldOf(ctx, r.Field.Polynomial)
	if err != nil {
		return err
	}
	o := algorithm.Options{Field: field, Generalized: r.Settings.Generalized}
	_, err = limits.Share(ctx, &j.Limits, o, func(ctx context.Context, o algorithm.Options) (*struct{}, error) {
		return nil, j.checkMates(ctx, r, o)
	})
	return err
}

func (j *Job) checkMates(ctx context.Context, r *record.Record, o algorithm.Options) error {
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
		if err := j.checkRadicand(ctx, x, mate, o.MaxMemory); exit.Of(err) == exit.Inconclusive {
			return err
		} else if err != nil {
			return fmt.Errorf("mate %d: %w", i+1, err)
		}
	}
	return checkClaims(r, mates)
}

// checkRadicand asks the pair test, since the record holds no conjugator over Q(√d).
func (j *Job) checkRadicand(ctx context.Context, x *algorithm.Matrix, mate algorithm.Mate, memory int64) (err error) {
	switch {
	case mate.RadicandUndecided != (mate.Radicand != nil && mate.Radicand.Sign() == 0):
		return errors.New("the radicand is 0 exactly when it is undecided")
	case mate.Radicand == nil, mate.RadicandUndecided:
		return nil
	}
	var field *algorithm.Field
	if d := mate.Radicand.String(); d != "1" {
		if field, err = j.fieldOf(ctx, "a^2 - ("+d+")"); exit.Of(err) == exit.BadInput {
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
func (j *Job) fieldOf(ctx context.Context, polynomial string) (*algorithm.Field, error) {
	const mostKept = 256
	j.mu.Lock()
	defer j.mu.Unlock()
	s, ok := j.known[polynomial]
	if !ok {
		j.meter.Stage(fields.Stage, 0, 0)
		s.field, s.err = j.Field.SetUp(ctx, polynomial, &j.Limits)
		j.meter.Stage("", 0, 0)
		if len(j.known) == mostKept {
			clear(j.known)
		}
		if ctx.Err() == nil {
			j.known[polynomial] = s
		}
	}
	if exit.Of(s.err) == exit.Inconclusive {
		return nil, fmt.Errorf("not checked, %w", s.err)
	} else if s.err != nil {
		return nil, fmt.Errorf("field: %w", s.err)
	}
	return s.field, nil
}
