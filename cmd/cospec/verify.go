package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/spf13/cobra"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/batch"
	"github.com/cospec/cospec/cmd/cospec/internal/text"
	"github.com/cospec/cospec/internal/record"
)

// verification is the output of cospec verify --format json.
type verification struct {
	Records    int64 `json:"records"`
	Mates      int64 `json:"mates"`
	Wrong      int64 `json:"wrong"`
	Unreadable int64 `json:"unreadable"`
	// CompletenessChecked is always false; it is there so that nobody assumes otherwise.
	CompletenessChecked bool `json:"completeness_checked"`
}

// recheck is one line of a result file. Its fault is a usageError if the line
// could not be checked, and any other error if the record is wrong.
type recheck struct {
	place  string
	record *record.Record
	mates  int
	fault  error
}

type verifier struct {
	field     fieldFlags
	resources resourceFlags
	format    string

	expected record.Field // zero unless --field is given
	mu       sync.Mutex
	fields   map[string]*algorithm.Field
}

func newVerifyCommand() *cobra.Command {
	v := &verifier{format: formatText, fields: map[string]*algorithm.Field{}}
	cmd := &cobra.Command{
		Use:   "verify [FILE...]",
		Short: "Recheck result records exactly",
		Long: `Recheck every mate in the records of cospec mates --format json, in exact
arithmetic that shares no code with the search. A wrong record is named, and
gives exit status 1.

This shows that the mates listed are true. It does not show that a list is
complete: for evidence of that, use cospec mates --cross-check.`,
		Example: `  cospec mates --format json matrices.txt | cospec verify
  cospec verify shard-*.jsonl`,
		RunE: v.run,
	}
	v.field.declare(cmd, "", "insist that the records are over the field `F`, with the same polynomial")
	addChoice(cmd, &v.format, "format", "the output", formatText, formatJSON)
	v.resources.declareJobs(cmd)
	return cmd
}

func (v *verifier) run(cmd *cobra.Command, args []string) error {
	paths, err := checkPaths(args)
	if err != nil {
		return err
	}
	v.resources.claim()
	if v.field.name != "" {
		if _, v.expected, err = v.field.open(cmd.Context()); err != nil {
			return err
		}
	}
	var total verification
	err = batch.Pipeline[recheck, recheck]{
		Jobs: v.resources.jobs,
		Next: (&recordStream{paths: paths}).next,
		Work: v.work,
		Emit: func(c recheck) error {
			if total.add(c); c.fault != nil {
				complain(cmd.ErrOrStderr(), c.fault.Error())
			}
			return nil
		},
		Flush: func() error { return nil },
	}.Run(cmd.Context())
	if err != nil {
		return err
	}
	if total.Records+total.Unreadable == 0 {
		return usageErrorf("there are no records to verify")
	}
	return total.print(cmd.OutOrStdout(), v.format)
}

func (v *verifier) work(ctx context.Context, c recheck, _ int) (recheck, int) {
	if c.fault != nil {
		return c, 0
	}
	if err := v.check(ctx, c.record); err != nil {
		c.fault = fmt.Errorf("%s: record %d: %w", c.place, c.record.Index, err)
	}
	c.mates, c.record = len(c.record.Mates), nil
	return c, 0
}

func (v *verifier) check(ctx context.Context, r *record.Record) error {
	if want := v.expected; want != (record.Field{}) && (r.Field.Polynomial != want.Polynomial || r.Field.IsAny() != want.IsAny()) {
		return fmt.Errorf("its field is %s, not that of --field", record.AppendJSON(nil, r.Field))
	}
	if r.Status == record.Error && len(r.Mates) == 0 {
		return nil
	}
	field, err := v.fieldOf(ctx, r.Field.Polynomial)
	if err != nil {
		return err
	}
	x, err := r.Matrix.Parse()
	if err != nil {
		return fmt.Errorf("matrix: %w", err)
	}
	mates := make([]algorithm.Mate, len(r.Mates))
	for i, mate := range r.Mates {
		if mate.Q == nil && !r.Field.IsAny() {
			return fmt.Errorf("mate %d has no q", i+1)
		}
		if mates[i], err = mate.Parse(); err != nil {
			return fmt.Errorf("mate %d: %w", i+1, err)
		}
	}
	if err := algorithm.Verify(x, field, mates); err != nil {
		return err
	}
	for i, mate := range mates {
		if err := v.checkRadicand(ctx, x, mate); err != nil {
			return fmt.Errorf("mate %d: %w", i+1, err)
		}
	}
	return checkClaims(r, mates)
}

// checkRadicand asks the pair test, since the record holds no conjugator over Q(√d).
func (v *verifier) checkRadicand(ctx context.Context, x *algorithm.Matrix, mate algorithm.Mate) (err error) {
	if mate.Radicand == nil {
		return nil
	}
	var field *algorithm.Field
	if d := mate.Radicand.String(); d != "1" {
		if field, err = v.fieldOf(ctx, "a^2 - ("+d+")"); err != nil {
			return errors.New("radicand: " + err.Error()) // a wrong record, not a usageError
		}
	}
	c, err := algorithm.Compare(ctx, x, mate.Y, field)
	if err == nil && c.OverField != nil && !*c.OverField {
		return fmt.Errorf("it is not cospectral over the field of its radicand %v", mate.Radicand)
	}
	return err
}

// fieldOf sets each field up once, however the records are mixed.
func (v *verifier) fieldOf(ctx context.Context, polynomial string) (*algorithm.Field, error) {
	const mostKept = 256
	v.mu.Lock()
	defer v.mu.Unlock()
	if field, ok := v.fields[polynomial]; ok {
		return field, nil
	}
	field, err := parseField(ctx, polynomial, v.field.maxDegree)
	if err != nil {
		return nil, fmt.Errorf("field: %w", err)
	}
	if len(v.fields) == mostKept {
		clear(v.fields)
	}
	v.fields[polynomial] = field
	return field, nil
}

func (t *verification) add(c recheck) {
	if errors.As(c.fault, new(usageError)) {
		t.Unreadable++
		return
	}
	t.Records++
	if c.fault != nil {
		t.Wrong++
	}
	t.Mates += int64(c.mates)
}

// print writes the verdict, and returns the exit status that goes with it.
func (t verification) print(out io.Writer, format string) error {
	verdict, status := "all right", error(nil)
	if t.Wrong > 0 {
		verdict, status = fmt.Sprintf("%d wrong", t.Wrong), exitFailure
	}
	if t.Unreadable > 0 {
		verdict += "; " + text.Count(t.Unreadable, "other line") + " could not be checked"
		status = cmp.Or(status, error(exitBadInput))
	}
	line := fmt.Appendf(nil, "Rechecked %s with %s: %s. Completeness is not rechecked.",
		text.Count(t.Records, "record"), text.Count(t.Mates, "mate"), verdict)
	if format == formatJSON {
		line = record.AppendJSON(nil, t)
	}
	_, err := out.Write(append(line, '\n'))
	return cmp.Or(err, status)
}
